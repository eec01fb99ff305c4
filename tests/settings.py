"""The real settings, with a scratch data folder and quick password hashing."""

import atexit
import os
import shutil
import tempfile

os.environ["FAIRCHORES_DATA_DIR"] = _scratch = tempfile.mkdtemp(prefix="fairchores-")
atexit.register(shutil.rmtree, _scratch, ignore_errors=True)
# DATABASE_URL stays: it is how the tests are pointed at PostgreSQL.
for _name in list(os.environ):
    if _name.startswith(("FAIRCHORES_", "EMAIL_URL")) and _name != "FAIRCHORES_DATA_DIR":
        del os.environ[_name]

from chores_site.settings import *  # noqa: E402, F403
from chores_site.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise every test client would list the static files anew.
WHITENOISE_AUTOREFRESH = True
# On disk, so that threads in a test lock the database as they do in use.
if "sqlite" in DATABASES["default"]["ENGINE"]:
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    # This database need not outlive a power cut.
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
else:
    DATABASES["default"]["TEST"] = {"NAME": f"test_fairchores_{os.getpid()}"}
# Tests send the outbox themselves: a thread could outlive its test.
OUTBOX_HURRIES = False

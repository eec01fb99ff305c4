"""A PostgreSQL cluster that lasts for one `with` block."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.load.processes import free_port, running

MISSING = "PostgreSQL is not installed: apt-get install postgresql"


def programs() -> Path | None:
    """Return the folder with the server's programs. Debian keeps it off the PATH."""
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None
    )
    return Path(found).resolve().parent if found else None


@dataclass
class Cluster:
    programs: Path
    port: int

    def create(self, name: str) -> str:
        """Create a database, and return its DATABASE_URL."""
        where = ["--host=127.0.0.1", f"--port={self.port}", "--username=chores"]
        subprocess.run([self.programs / "createdb", *where, name], check=True)
        return f"postgres://chores@127.0.0.1:{self.port}/{name}"


@contextmanager
def cluster(folder: Path) -> Iterator[Cluster]:
    with tempfile.TemporaryDirectory(prefix="fairchores-postgres-") as scratch:
        options: dict[str, Any] = {"cwd": scratch}
        if os.geteuid() == 0:
            # PostgreSQL refuses to run as root.
            shutil.chown(scratch, "nobody")
            options["user"] = "nobody"
        init = ["--auth=trust", "--username=chores", "--encoding=UTF8", "--no-locale", "--no-sync"]
        subprocess.run(
            [folder / "initdb", *init, "data"], check=True, stdout=subprocess.DEVNULL, **options
        )
        port = free_port()
        command = [folder / "postgres", "-D", "data", "-h", "127.0.0.1", "-p", port, "-k", ""]
        with running(command, Path(scratch, "log"), **options) as server:
            server.wait_until(lambda: "ready to accept connections" in server.log)
            yield Cluster(folder, port)

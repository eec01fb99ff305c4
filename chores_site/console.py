"""The `fairchores` command."""

import os
import sqlite3
import sys
import tempfile
from importlib.metadata import version

from django.conf import settings
from django.core.management import execute_from_command_line
from django.db import DatabaseError

from chores_site.hosting import diagnosis, disk
from chores_site.hosting.errors import HostingError

USAGE = """\
usage: fairchores COMMAND [--help]

  serve                    run the site
  demo                     make an example household with a split
  split FILE               split a sheet of marks and explain the result
  read FILE                print how a sheet is understood
  tick                     start the rounds and send the messages that are due
  backup FILE              copy the data, even while the site runs
  restore FILE             put a backup into the data folder
  changepassword USERNAME  reset a password without e-mail
  createsuperuser          make an operator's account, for /admin/
  help                     list these and Django's other commands
"""
# These commands work on a file alone, whatever the state of the site's settings.
STANDALONE = ("read", "split")


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in ([], ["-h"], ["--help"]):
        sys.stdout.write(USAGE)
    elif arguments in (["version"], ["--version"]):
        print(version("fairchores"))
    elif arguments[0] in STANDALONE:
        settings.configure(INSTALLED_APPS=["allocator"], LANGUAGE_CODE="en-gb", TIME_ZONE="UTC")
        _execute(arguments)
    elif arguments[0] == "help" or {"-h", "--help"} & set(arguments):
        # Loading the settings makes a data folder, and asking for help should leave none.
        with tempfile.TemporaryDirectory() as scratch:
            os.environ["FAIRCHORES_DATA_DIR"] = scratch
            _execute(arguments)
    else:
        _execute(arguments)


def _execute(arguments: list[str]) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "chores_site.settings"
    try:
        execute_from_command_line(["fairchores", *arguments])
    except (HostingError, DatabaseError, sqlite3.Error, OSError) as error:
        if "--traceback" in arguments or arguments[0] in STANDALONE:
            raise
        sys.exit(str(_with_a_hint(error)))
    except KeyboardInterrupt:
        sys.exit(130)


def _with_a_hint(error: Exception) -> HostingError:
    if isinstance(error, HostingError):
        return error
    if found := disk.trouble():
        return found
    if isinstance(error, OSError):
        return HostingError(f"{error}.", "Add --traceback to see where that happened.")
    return diagnosis.explain(error)

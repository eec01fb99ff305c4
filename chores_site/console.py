"""The `fairchores` command."""

import os
import sys

from django.core.management import execute_from_command_line


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "chores_site.settings"
    execute_from_command_line(["fairchores", *sys.argv[1:]])

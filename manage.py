#!/usr/bin/env python
"""The `fairchores` command, from a checkout."""

from chores_site.console import main

if __name__ == "__main__":
    main()

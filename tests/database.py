"""Keeps the migrated SQLite database in pytest's cache, as migrating takes seconds in each process.

`--create-db` migrates from nothing.
"""

import hashlib
import os
import shutil
import sqlite3
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

import pytest
from django.db import connection

ROOT = Path(__file__).parents[1]
LIBRARIES_WITH_TABLES = ("django", "django-allauth")


@pytest.fixture(scope="session")
def cached_database(pytestconfig):
    """Return the file for today's migrations, which may not exist yet, or None for no cache."""
    is_turned_off = not hasattr(pytestconfig, "cache") or pytestconfig.option.nomigrations
    if connection.vendor != "sqlite" or is_turned_off or pytestconfig.option.create_db:
        return None
    # Some of allauth's migrations read the settings.
    digest = hashlib.sha256((ROOT / "chores_site/settings.py").read_bytes())
    for library in LIBRARIES_WITH_TABLES:
        digest.update(version(library).encode())
    for package in ("allocator", "chores_site"):
        for migration in sorted((ROOT / package).rglob("migrations/*.py")):
            digest.update(migration.name.encode() + migration.read_bytes())
    return pytestconfig.cache.mkdir("databases") / f"{digest.hexdigest()[:16]}.sqlite3"


@pytest.fixture(scope="session")
def django_db_keepdb(django_db_keepdb, django_db_modify_db_settings, cached_database):
    """Put the cached database in place, and have Django keep it."""
    if cached_database and cached_database.exists():
        shutil.copy(cached_database, connection.settings_dict["TEST"]["NAME"])
        return True
    return django_db_keepdb


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, cached_database):
    """Cache the database once it is migrated, before any test has written to it."""
    migrated = Path(connection.settings_dict["TEST"]["NAME"])
    if not cached_database or cached_database.exists() or not migrated.exists():
        return
    # Another process may be reading the cache, or filling it too.
    draft = cached_database.with_suffix(f".{os.getpid()}")
    with closing(sqlite3.connect(migrated)) as source, closing(sqlite3.connect(draft)) as target:
        source.backup(target)
    draft.replace(cached_database)

"""A lost database, a lost key, a kill during an upgrade, and a disk that takes no more."""

import shutil
import subprocess
from contextlib import suppress
from types import SimpleNamespace

import pytest

from benchmarks.load.visitor import Visitor
from chores_site.hosting import backups
from tests.chores_site.hosting.steps import query, refusal

COUNT = "SELECT count(*) FROM rounds_turn"
KILLED_BEFORE_THE_RECORD = """
import os, sys
from django.db.migrations.recorder import MigrationRecorder
from chores_site.console import main
MigrationRecorder.record_applied = lambda *args: os._exit(9)
sys.argv = ["fairchores", "migrate"]
main()
"""


@pytest.mark.parametrize("from_an_earlier_release", [False, True])
def test_a_lost_database_is_not_taken_for_a_new_site(site, from_an_earlier_release):
    backup, turns = site.data / "backups" / "daily-2020-01-01.zip", query(site, COUNT)
    backup.parent.mkdir(exist_ok=True)
    site.output("backup", backup)
    (site.data / "db.sqlite3").unlink()
    if from_an_earlier_release:
        (site.data / "last_database").unlink()
    said = refusal(site.run("serve", "--port", 0))
    assert f"fairchores restore {backup}" in said
    assert "--afresh" in said
    site.output("restore", backup)
    assert query(site, COUNT) == turns


def test_beginning_afresh_keeps_the_old_sites_backups(site):
    (site.data / "backups").mkdir(exist_ok=True)
    (site.data / "backups" / "daily-2020-01-01.zip").write_text("the last")
    (site.data / "db.sqlite3").unlink()
    site.output("migrate", "--afresh")
    assert query(site, COUNT) == [(0,)]
    [kept] = site.data.glob("backups/earlier-site-*/daily-2020-01-01.zip")
    assert kept.read_text() == "the last"


def test_an_empty_site_makes_no_daily_backup(db, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    backups.keep_daily()
    assert list(tmp_path.iterdir()) == []


def test_a_new_key_beside_old_data_is_announced(site, empty_site):
    (site.data / "secret_key").unlink()
    assert "signs everybody out" in site.run("check").stderr
    assert empty_site.run("check").stderr == ""


def test_a_kill_during_an_upgrade_leaves_the_database_as_it_was(site):
    query(site, "DROP TABLE django_session")
    query(site, "DELETE FROM django_migrations WHERE app = 'sessions'")
    assert site.run_program("python", "-c", KILLED_BEFORE_THE_RECORD).returncode == 9
    assert query(site, "SELECT name FROM sqlite_master WHERE name = 'django_session'") == []
    site.output("migrate")
    assert query(site, "SELECT count(*) FROM django_session") == [(0,)]
    assert not list(site.data.glob("*.upgrading*"))


@pytest.fixture
def small_disk(site):
    """The site's data folder is a disk of its own, in memory."""
    original = site.data.rename(site.home / "original")
    site.data.mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=8m", "tmpfs", site.data]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("Needs the right to mount a tmpfs")
    shutil.copytree(original, site.data, dirs_exist_ok=True)
    yield site.data
    subprocess.run(["umount", site.data], check=True)


def fill(disk):
    with suppress(OSError):
        (disk / "filler").write_bytes(bytes(9 * 1024 * 1024))


def make_read_only(disk):
    subprocess.run(["mount", "-o", "remount,ro", disk], check=True)


@pytest.mark.parametrize(("spoil", "cause"), [(fill, "is full"), (make_read_only, "is read-only")])
def test_a_bad_disk_is_named_and_can_be_backed_up(site, empty_site, small_disk, spoil, cause):
    turns, backup = query(site, COUNT), site.home / "backup.zip"
    spoil(small_disk)
    assert cause in refusal(site.run("serve", "--port", 0))
    assert cause in refusal(site.run("tick"))
    site.output("backup", backup)
    empty_site.output("restore", backup)
    assert query(empty_site, COUNT) == turns


def test_a_disk_that_fills_up_under_a_running_site(site, small_disk, demo):
    with site.serve() as server:
        visitor = Visitor(server.port)
        assert visitor.get("/healthz").status == 200
        # The day's backup gives its scratch space back when it is done.
        server.wait_until(lambda: [file.suffix for file in site.data.glob("backups/*")] == [".zip"])
        fill(small_disk)
        assert visitor.get("/healthz").status == 503
        # The log may have some room left.
        fields = {"people": "Ada, Ben", "items": "Mop"}
        replies = (visitor.post("/quick/keep/", fields) for _ in range(30))
        assert "disk is full" in next(reply for reply in replies if reply.status == 503).text


@pytest.mark.parametrize(("vendor", "status"), [("sqlite", 503), ("postgresql", 200)])
def test_a_read_only_data_folder_matters_only_on_sqlite(db, client, monkeypatch, vendor, status):
    monkeypatch.setattr("chores_site.hosting.disk.connection", SimpleNamespace(vendor=vendor))
    monkeypatch.setattr(
        "chores_site.hosting.disk.os", SimpleNamespace(access=lambda *_: False, W_OK=2)
    )
    assert client.get("/healthz").status_code == status

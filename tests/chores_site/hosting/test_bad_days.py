"""A lost database, a lost key, a kill during an upgrade, and a disk that takes no more."""

import os
import re
import shutil
import subprocess
from contextlib import suppress
from types import SimpleNamespace

import pytest

from benchmarks.load.processes import ROOT
from benchmarks.load.visitor import Visitor
from chores_site.hosting import backups, serving
from tests.chores_site.hosting.steps import count_kept, keep_a_split, query, refusal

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


@pytest.mark.parametrize("bytes_left", [0, 50, 4096, 200_000])
def test_a_truncated_database_is_told_to_restore(site, bytes_left):
    backup, turns = site.data / "backups" / "daily-2020-01-01.zip", query(site, COUNT)
    backup.parent.mkdir(exist_ok=True)
    site.output("backup", backup)
    os.truncate(site.data / "db.sqlite3", bytes_left)
    for command in (["tick"], ["serve", "--port", 0]):
        said = refusal(site.run(*command))
        assert f"fairchores restore {backup}" in said
    advice = re.search(r"`fairchores (restore .*?)`", said)[1]
    site.output(*advice.split())
    assert query(site, COUNT) == turns


def test_damage_deep_in_the_database_is_neither_served_nor_backed_up(site):
    [(page,)] = query(site, "SELECT rootpage FROM sqlite_master WHERE name = 'rounds_version'")
    [(page_size,)] = query(site, "PRAGMA page_size")
    with (site.data / "db.sqlite3").open("rb+") as database:
        database.seek((page - 1) * page_size)
        database.write(bytes(page_size))
    assert "damaged" in refusal(site.run("backup", "chores.zip"))
    assert not (site.home / "chores.zip").exists()
    assert "fairchores restore FILE --force" in refusal(site.run("serve", "--port", 0))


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
        replies = (keep_a_split(visitor) for _ in range(30))
        assert "disk is full" in next(reply for reply in replies if reply.status == 503).text


def test_a_daily_backup_that_fails_on_a_full_disk_costs_no_later_write(site, small_disk):
    with site.serve("--settings=tests.chores_site.hosting.eager", "--pythonpath", ROOT) as server:
        server.wait_until(lambda: list(site.data.glob("backups/daily-*.zip")))
        [daily] = site.data.glob("backups/daily-*.zip")
        visitor = Visitor(server.port)
        # So that the thread which takes the write has its connection open already.
        for _request in range(3 * serving.THREADS):
            visitor.get("/healthz")
        fill(small_disk)
        # The room that the backup took is filled too, before the site can miss it.
        daily.write_bytes(b"")
        fill(small_disk)
        daily.unlink()
        server.wait_until(lambda: "could not be made" in server.log)
        (small_disk / "filler").unlink()
        # If the site had lost its locks, this would delete its log on closing.
        before = count_kept(site)
        assert keep_a_split(visitor).status == 302
        server.kill()
    assert count_kept(site) == before + 1
    assert "opened outside SQLite" not in server.log


@pytest.mark.parametrize(("vendor", "status"), [("sqlite", 503), ("postgresql", 200)])
def test_a_read_only_data_folder_matters_only_on_sqlite(db, client, monkeypatch, vendor, status):
    monkeypatch.setattr("chores_site.hosting.disk.connection", SimpleNamespace(vendor=vendor))
    monkeypatch.setattr(
        "chores_site.hosting.disk.os", SimpleNamespace(access=lambda *_: False, W_OK=2)
    )
    assert client.get("/healthz").status_code == status

import shutil
import stat
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest

from benchmarks.load import crowd
from benchmarks.load.processes import Site
from benchmarks.load.visitor import Visitor
from chores_site.hosting import backups, drafts
from chores_site.hosting.errors import HostingError
from tests.chores_site.hosting.steps import link_on, member, query, refusal, sign_in

CHANGES = "SELECT sum(revision) FROM households_household WHERE id > 1"
KILLED_WHILE_COPYING = """
import os, shutil
from chores_site.console import main
shutil.copyfileobj = lambda *files: os._exit(9)
main()
"""


@pytest.fixture
def backup(site, tmp_path, settings, monkeypatch):
    """A backup of the site. It also points this process at the site, to spare starting others."""
    settings.DATA_DIR, settings.SECRET_KEY = site.data, (site.data / "secret_key").read_text()
    monkeypatch.setattr(backups, "database_file", lambda: site.data / "db.sqlite3")
    backups.write(tmp_path / "chores.zip")
    return tmp_path / "chores.zip"


def test_a_backup_of_a_busy_site_brings_everything_back(site, empty_site, demo, people, tmp_path):
    file, before = tmp_path / "chores.zip", crowd.state(site, people)
    with site.serve() as server, ThreadPoolExecutor() as pool:
        invitation = link_on(
            member(server, people[0]).get(people[0]["pages"]["household"] + "links/"), "join"
        )
        # A new link ends the guest's old session, so they stay out of the crowd.
        personal = link_on(member(server, people[-1]).post("/accounts/link/", {}), "link")
        backing_up = pool.submit(site.output, "backup", file)
        records = crowd.swarm(server.port, people[:-1], lambda record: not backing_up.done())
        backing_up.result()
    after = crowd.state(site, people)
    assert [failure for record in records for failure in record.failures] == []
    assert crowd.lost_writes(records, before, after) == 0
    assert stat.S_IMODE(file.stat().st_mode) == 0o600

    empty_site.output("restore", file)
    assert before["changes"] < query(empty_site, CHANGES)[0][0] <= after["changes"]
    assert query(empty_site, "PRAGMA integrity_check") == [("ok",)]
    with empty_site.serve() as server:
        for link in (demo["share_url"], demo["calendar_url"], invitation, personal):
            assert Visitor(server.port).get(link).status == 200
        assert member(server, people[2]).get(people[2]["pages"]["marks"]).status == 200
        assert sign_in(Visitor(server.port), demo["username"], demo["password"]).status == 302


def test_restore_replaces_data_only_when_asked_and_keeps_it(site, backup):
    names = "SELECT DISTINCT name FROM households_household"
    query(site, "UPDATE households_household SET name = 'Newer'")
    assert "--force" in refusal(site.run("restore", backup))
    with site.serve():
        assert "The site is running" in refusal(site.run("restore", backup, "--force"))
    assert query(site, names) == [("Newer",)]

    site.output("restore", backup, "--force")
    assert ("Newer",) not in query(site, names)
    (site.data,) = site.data.glob("backups/replaced-*")
    assert query(site, names) == [("Newer",)]


def test_restore_can_replace_a_database_that_is_past_reading(site, backup):
    (site.data / "db.sqlite3").write_bytes(b"not a database" * 1000)
    backups.restore(backup, force=True)
    assert query(site, "SELECT count(*) FROM households_household") == [(3,)]


def test_restore_ignores_the_log_that_a_deleted_database_left(site, backup, people):
    changes = query(site, CHANGES)
    with site.serve() as server:
        crowd.swarm(server.port, people[:1], lambda record: len(record.seconds) < 40)
        assert query(site, CHANGES) != changes
        server.kill()
    (site.data / "db.sqlite3").unlink()
    backups.restore(backup, force=False)
    assert query(site, CHANGES) == changes


def test_a_bad_backup_changes_nothing(site, backup):
    key, whole = (site.data / "secret_key").read_text(), backup.read_bytes()
    backup.write_bytes(whole[: len(whole) // 2])
    with pytest.raises(HostingError, match="not a whole"):
        backups.restore(backup, force=True)
    with zipfile.ZipFile(backup, "w") as archive:
        archive.comment = backups.FORMAT
        archive.writestr("db.sqlite3", "not a database" * 1000)
        archive.writestr("secret_key", "x" * 60)
    with pytest.raises(HostingError, match="damaged"):
        backups.restore(backup, force=True)
    assert (site.data / "secret_key").read_text() == key
    assert query(site, "SELECT count(*) FROM households_household") == [(3,)]


def test_backup_replaces_an_older_backup_and_no_other_file(site, backup):
    older = backup.read_bytes()
    query(site, "UPDATE households_household SET name = 'Newer'")
    backups.write(backup)
    assert backup.read_bytes() != older
    with pytest.raises(HostingError, match="is not a backup"):
        backups.write(site.data / "db.sqlite3")
    with pytest.raises(HostingError, match="could not be made"):
        backups.write(site.home / "missing/chores.zip")


def test_a_folder_in_which_a_command_has_only_failed_is_still_empty(empty_site, backup):
    assert "fairchores migrate" in refusal(empty_site.run("tick"))
    assert "nothing to back up" in refusal(empty_site.run("backup", "chores.zip"))
    assert "Restored" in empty_site.output("restore", backup)


def test_serve_backs_up_before_it_migrates(site, empty_site):
    sessions = "SELECT count(*) FROM sqlite_master WHERE name = 'django_session'"
    assert not (site.data / "backups").exists()
    query(site, "DROP TABLE django_session")
    query(site, "DELETE FROM django_migrations WHERE app = 'sessions'")
    with site.serve() as server:
        (backup,) = site.data.glob("backups/before-upgrade-*.zip")
        assert str(backup) in server.log
    empty_site.output("restore", backup)
    assert (query(empty_site, sessions), query(site, sessions)) == ([(0,)], [(1,)])


def test_serve_refuses_the_database_of_a_newer_version(site):
    query(site, "INSERT INTO django_migrations VALUES (999, 'rounds', '0999_later', '2030-01-01')")
    assert "rounds.0999_later" in refusal(site.run("serve", "--port", 0))


def test_serve_keeps_a_week_of_daily_backups_and_touches_no_other(site, tmp_path_factory):
    place = site.data / "backups"
    place.mkdir(exist_ok=True)
    others = {"before-upgrade-2020-01-01-9.zip", "daily-mine.zip"}
    for name in {*others, *(f"daily-2020-01-{day:02}.zip" for day in range(1, 10))}:
        (place / name).write_text("old")
    with site.serve() as server:
        server.wait_until(
            lambda: (
                not (place / "daily-2020-01-03.zip").exists()
                and len(list(place.glob("daily-2*"))) == 7
            )
        )
    *old, today = sorted(place.glob("daily-2*"))
    assert [file.stem[-2:] for file in old] == ["04", "05", "06", "07", "08", "09"]
    assert others <= {file.name for file in place.iterdir()}
    restored = Site(tmp_path_factory.mktemp("restored"))
    restored.output("restore", today)
    assert query(restored, "SELECT count(*) FROM rounds_turn") == query(
        site, "SELECT count(*) FROM rounds_turn"
    )


def hidden_files(place):
    return sorted(place.rglob(".*"))


def test_serve_clears_up_after_killed_backups_and_restores(site, backup):
    daily = site.data / "backups" / f"daily-{datetime.now(UTC):%Y-%m-%d}.zip"
    daily.parent.mkdir(exist_ok=True)
    shutil.copy(backup, daily)
    for command in (["backup", daily], ["restore", backup, "--force"]):
        assert site.run_program("python", "-c", KILLED_WHILE_COPYING, *command).returncode == 9
    assert {file.parent for file in hidden_files(site.data)} == {site.data, daily.parent}
    # As 0.3.0 left them.
    (daily.parent / ".backup-k3j4h5g6").mkdir()
    (daily.parent / ".backup-k3j4h5g6" / "db.sqlite3").write_text("half")
    (daily.parent / ".daily-2020-01-01.zip.a1b2c3d4").write_text("half")
    with site.serve() as server:
        server.wait_until(lambda: not hidden_files(site.data))
    assert query(site, "SELECT count(*) FROM households_household") == [(3,)]


def test_a_backup_clears_up_after_a_killed_one_and_spares_other_files(site, backup, tmp_path):
    killed = site.run_program("python", "-c", KILLED_WHILE_COPYING, "backup", backup)
    assert (killed.returncode, bool(hidden_files(tmp_path))) == (9, True)
    (tmp_path / ".backup-of-mine").mkdir()
    with drafts.replacing(tmp_path / "under-way") as draft:
        draft.write_text("whole")
        site.output("backup", backup)
    assert (tmp_path / "under-way").read_text() == "whole"
    assert hidden_files(tmp_path) == [tmp_path / ".backup-of-mine"]

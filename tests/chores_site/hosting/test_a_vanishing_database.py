"""The database's files are deleted or replaced while the site runs."""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.load.processes import ROOT
from benchmarks.load.visitor import Visitor
from tests.chores_site.hosting.steps import count_kept, keep_a_split, query, refusal


@pytest.fixture
def backup(site):
    site.output("backup", site.home / "chores.zip")
    shutil.copy(site.data / "db.sqlite3", site.home / "older.sqlite3")
    return site.home / "chores.zip"


def delete_the_database(site):
    (site.data / "db.sqlite3").unlink()


def delete_its_log(site):
    (site.data / "db.sqlite3-wal").unlink()


def replace_the_database(site):
    (site.home / "older.sqlite3").replace(site.data / "db.sqlite3")


def delete_the_data_folder(site):
    # In one step, so that the site cannot notice half-way.
    shutil.rmtree(site.data.rename(site.home / "deleted"))


def wait_for_the_daily_backup(site, server):
    server.wait_until(lambda: [file.suffix for file in site.data.glob("backups/*")] == [".zip"])


@pytest.mark.parametrize(
    "mishap", [delete_the_database, delete_its_log, replace_the_database, delete_the_data_folder]
)
def test_the_site_stops_taking_writes_and_rescues_those_that_it_took(site, backup, mishap):
    with site.serve() as server:
        visitor = Visitor(server.port)
        assert keep_a_split(visitor).status == 302
        wait_for_the_daily_backup(site, server)
        mishap(site)
        assert visitor.get("/healthz").status == 503
        refused = keep_a_split(visitor)
        assert (refused.status, "nothing can be saved" in refused.text) == (503, True)
        assert "The site is running" in refusal(site.run("restore", backup, "--force"))
        server.kill()
    [rescued] = site.data.glob("backups/rescued-*.zip")
    assert f"backups/{rescued.name} --force" in server.log
    site.output("restore", rescued, "--force")
    assert count_kept(site) == 1


def test_the_sites_log_is_not_replayed_into_a_database_that_took_its_place(site, backup):
    with site.serve() as server:
        assert keep_a_split(Visitor(server.port)).status == 302
        (site.data / "db.sqlite3").rename(site.home / "db.sqlite3")
        replace_the_database(site)
        # It notices with no request.
        server.wait_until(lambda: "deleted or replaced" in server.log)
        server.kill()
    assert count_kept(site) == 0
    assert query(site, "PRAGMA integrity_check") == [("ok",)]
    site.data = site.home
    assert count_kept(site) == 1


def test_an_emptied_database_is_noticed(site):
    with site.serve() as server:
        os.truncate(site.data / "db.sqlite3", 0)
        assert Visitor(server.port).get("/healthz").status == 503
        assert "deleted or replaced" in server.log


def test_a_write_that_was_under_way_is_not_acknowledged(site):
    with site.serve("--settings=tests.chores_site.hosting.pausing", "--pythonpath", ROOT) as server:
        with ThreadPoolExecutor() as pool:
            answer = pool.submit(keep_a_split, Visitor(server.port))
            server.wait_until(lambda: "paused" in server.log or answer.done())
            delete_the_database(site)
        assert answer.result().status == 503


@pytest.mark.parametrize("options", [[], ["--preload"]])
def test_gunicorn_on_sqlite_keeps_restore_out_and_notices_too(site, backup, options):
    with site.gunicorn(*options) as server:
        visitor = Visitor(server.port)
        assert keep_a_split(visitor).status == 302
        delete_the_database(site)
        assert "The site is running" in refusal(site.run("restore", backup))
        assert visitor.get("/healthz").status == 503
    [rescued] = site.data.glob("backups/rescued-*.zip")
    site.output("restore", rescued)
    assert count_kept(site) == 1

import json
import socket
import stat
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest

from benchmarks.load.visitor import Visitor
from chores_site.hosting import serving
from tests.chores_site.hosting.steps import PASSWORD, query, refusal, sign_in


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["read", "marks.csv"], "turns_per_week"),
        (["split", "marks.csv"], "Bins"),
        (["--help"], "backup FILE"),
        (["serve", "--help"], "--port"),
    ],
)
def test_sheets_and_help_need_no_data_folder(empty_site, arguments, expected):
    sheet = "Chore,Ada,Ben\nBins,easy,difficult\nCook,difficult,easy\n"
    (empty_site.home / "marks.csv").write_text(sheet)
    assert expected in empty_site.output(*arguments)
    assert not empty_site.data.exists()


def test_a_wrong_setting_stops_both_servers_with_a_hint(empty_site):
    empty_site.env["FAIRCHORES_URL"] = "chores.example.org"
    assert "FAIRCHORES_URL must begin" in refusal(empty_site.run("serve", "--port", 0))
    with empty_site.gunicorn() as server:
        assert server.process.wait(60) != 0
    assert "Hint: " in server.log
    assert not empty_site.data.exists()


def test_a_database_that_does_not_answer_is_reported(empty_site, closed_port):
    empty_site.env["DATABASE_URL"] = f"postgres://ada:hunter2@127.0.0.1:{closed_port}/chores"
    said = refusal(empty_site.run("serve", "--port", 0))
    assert "The database cannot be used" in said
    assert "hunter2" not in said


def test_a_busy_port_is_reported_before_any_migration(empty_site):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        said = refusal(empty_site.run("serve", "--port", port))
    assert f"Port {port} on 127.0.0.1 is in use" in said
    assert not (empty_site.data / "db.sqlite3").exists()


def test_the_deployment_check_is_clean_for_https(empty_site):
    empty_site.env["FAIRCHORES_URL"] = "https://chores.example.org"
    assert "no issues" in empty_site.output("check", "--deploy", "--fail-level", "WARNING")


def test_mail_without_an_address_is_warned_of(empty_site):
    empty_site.env["EMAIL_URL"] = "consolemail://"
    assert "Set FAIRCHORES_URL" in empty_site.run("check").stderr


def test_serve_and_demo_can_start_together_on_a_new_folder(empty_site):
    with ThreadPoolExecutor() as pool:
        early = pool.submit(empty_site.output, "demo", "--json")
        with empty_site.serve() as server:
            visitor = Visitor(server.port)
            assert "Ada" in visitor.get(json.loads(early.result())["share_url"]).text
            later = json.loads(empty_site.output("demo", "--json"))
            assert later["share_url"].startswith(visitor.origin + "/")
    assert server.process.returncode == 0
    assert stat.S_IMODE((empty_site.data / "db.sqlite3").stat().st_mode) == 0o600


def test_a_password_is_reset_without_mail(site, demo):
    done = site.run("changepassword", demo["username"], typed=f"{PASSWORD}\n{PASSWORD}\n")
    assert done.returncode == 0, done.stderr
    with site.serve() as server:
        assert sign_in(Visitor(server.port), demo["username"], demo["password"]).status == 200
        assert sign_in(Visitor(server.port), demo["username"], PASSWORD).status == 302


def test_serve_starts_a_round_that_is_due(site):
    query(site, "UPDATE households_household SET auto_start = 1 WHERE id = 1")
    # Rounds keep their weekday. With today's, the round after the due one is not due as well.
    start = datetime.now(UTC).date() - timedelta(weeks=100)
    end = start + timedelta(6)
    query(site, f"UPDATE rounds_round SET starts_on = '{start}', ends_on = '{end}'")
    # As time that had really passed would leave it.
    query(site, f"UPDATE households_household SET next_visit_at = '{end + timedelta(1)} 00:00:00'")
    with site.serve() as server:
        server.wait_until(lambda: query(site, "SELECT 1 FROM rounds_version WHERE cause = 'auto'"))
    starts = query(site, "SELECT starts_on FROM rounds_round WHERE household_id = 1 ORDER BY id")
    assert starts == [(str(start),), (str(start + timedelta(weeks=100)),)]


def test_periodic_work_goes_on_after_a_failure(caplog):
    stop, calls = threading.Event(), []

    def job():
        calls.append(1)
        if len(calls) == 1:
            raise OSError("disk full")
        stop.set()

    thread = threading.Thread(target=serving.repeat, args=(job, 0, stop))
    thread.start()
    thread.join()
    assert len(calls) == 2
    assert "disk full" in caplog.text

import json
import sqlite3
import subprocess
from contextlib import closing

import pytest

from benchmarks.load.visitor import Visitor
from tests.chores_site.hosting.freeze import OLD_SITES
from tests.chores_site.hosting.steps import query, sign_in, split_fields


def check_pages(visitor, pages):
    for path, words in pages.items():
        reply = visitor.get(path)
        assert (reply.status, [word for word in words if word not in reply.text]) == (200, []), path


def check_whole(site, facts):
    with site.serve() as server:
        visitor = Visitor(server.port)
        check_pages(visitor, facts["public"])
        assert sign_in(visitor, facts["username"], facts["password"]).status == 302
        check_pages(visitor, facts["signed_in"])
        path = "/h/1/rounds/new/"
        assert (
            visitor.post(path, split_fields(visitor, path)).headers["Location"] == "/h/1/rounds/2/"
        )
        if token := facts.get("token"):
            visitor.headers["Authorization"] = f"Bearer {token}"
            check_pages(visitor, {"/api/v1/me": ["Ada"]})


@pytest.mark.parametrize("backup", sorted(OLD_SITES.glob("*.zip")), ids=lambda file: file.stem)
def test_the_backup_of_an_earlier_version_opens_and_can_be_split_again(empty_site, backup):
    empty_site.output("restore", backup)
    check_whole(empty_site, json.loads(backup.with_suffix(".json").read_text("utf-8")))


@pytest.mark.parametrize("dump", sorted(OLD_SITES.glob("*.dump")), ids=lambda file: file.stem)
def test_so_does_its_postgres_database(cluster, postgres_site, dump):
    facts = json.loads(dump.with_suffix(".json").read_text("utf-8"))
    restore_dump(cluster, postgres_site, dump, facts)
    check_whole(postgres_site, facts)


def restore_dump(cluster, postgres_site, dump, facts):
    restore = [cluster.programs / "pg_restore", "--no-owner", "--exit-on-error", dump]
    subprocess.run([*restore, "--dbname", postgres_site.env["DATABASE_URL"]], check=True)
    postgres_site.data.mkdir()
    (postgres_site.data / "secret_key").write_text(facts["secret_key"])
    postgres_site.output("migrate")


# It has a trade, hand-overs, gifts, misses, a leaver and favours that are partly paid back.
FAVOURS = OLD_SITES / "favours"
BALANCES_BEFORE_AND_AFTER = """
import json
from chores_site.rounds.balance import queries
from chores_site.rounds.balance.services import recording
from chores_site.rounds.models import Entry, Round
rounds, stored = Round.objects.all(), Entry.objects.count()
for _again in range(2):
    print(json.dumps({b.member.pk: b.minutes for b in queries.balances(rounds[0].household)}))
    for round in rounds:
        recording.bring_in_line(round)
assert Entry.objects.count() == stored
"""


def check_balances(site, facts):
    printed = site.output("shell", "--verbosity", "0", "--command", BALANCES_BEFORE_AND_AFTER)
    assert list(map(json.loads, printed.splitlines())) == [facts["balances"]] * 2


def test_favours_that_were_half_paid_back_give_the_same_balances(empty_site):
    empty_site.output("restore", FAVOURS / "0.2.0.zip")
    empty_site.output("migrate")
    check_balances(empty_site, json.loads((FAVOURS / "0.2.0.json").read_text("utf-8")))


def test_so_they_do_on_postgres(cluster, postgres_site):
    facts = json.loads((FAVOURS / "0.2.0-postgres.json").read_text("utf-8"))
    restore_dump(cluster, postgres_site, FAVOURS / "0.2.0-postgres.dump", facts)
    check_balances(postgres_site, facts)


REPAIR_ON_THE_FIRST_DAY = """
import time_machine
from chores_site.rounds.models import Round, Turn
from chores_site.rounds.splitting.services.repairing import repair
round = Round.objects.get()
before = list(Turn.objects.values())
with time_machine.travel(round.latest().created_at):
    print(len(repair(round.household_id).changes), list(Turn.objects.values()) == before)
"""


def test_a_repair_moves_nothing_in_a_round_of_an_earlier_version_that_breaks_no_rule(empty_site):
    empty_site.output("restore", OLD_SITES / "0.3.0.zip")
    empty_site.output("migrate")
    printed = empty_site.output("shell", "--verbosity", "0", "--command", REPAIR_ON_THE_FIRST_DAY)
    assert printed.split() == ["0", "True"]


def test_an_address_from_before_confirming_keeps_working(empty_site):
    empty_site.output("migrate", "households", "0001")
    with closing(sqlite3.connect(empty_site.data / "db.sqlite3")) as database, database:
        database.executescript(
            "INSERT INTO households_household VALUES (1, 'Elm', 'UTC', 3, 1, 0, 'rotate', '', '',"
            " 0, '2027-01-01');"
            "INSERT INTO households_member (name_key, name, is_admin, colour, link_from,"
            " rate_sealed, share_percent, joined_on, calendar_token, email, household_id)"
            " VALUES ('ada', 'Ada', 1, 0, '', 0, 100, '2027-01-01', '', 'ada@example.org', 1)"
        )
    empty_site.output("migrate")
    assert query(empty_site, "SELECT confirmed_email FROM households_member") == [
        ("ada@example.org",)
    ]


def test_a_household_from_before_minutes_counts_every_turn_the_same_until_asked(empty_site):
    facts = json.loads((OLD_SITES / "0.1.0.json").read_text("utf-8"))
    empty_site.output("restore", OLD_SITES / "0.1.0.zip")
    with empty_site.serve() as server:
        visitor, path = Visitor(server.port), "/h/1/rounds/new/"
        sign_in(visitor, facts["username"], facts["password"])
        visitor.post(path, split_fields(visitor, path))
        check_pages(
            visitor,
            {
                "/h/1/": ["Count how long chores take?"],
                "/h/1/rounds/2/": ["an easy turn counts 1 point"],
                "/h/1/chores/times/": ['name="minutes-1" value="20"', "Use these durations"],
            },
        )

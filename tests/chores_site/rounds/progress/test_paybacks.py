"""The balance on Progress: its lines, and whether what it says of paying back comes true."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from allocator.frequency import Frequency
from chores_site.households.services import households
from tests.chores_site.builders import make_household, split_round
from tests.chores_site.reading import at
from tests.chores_site.rounds.living import day, do_for, figures, go_away, live_until
from tests.chores_site.rounds.progress.steps import live, read

pytestmark = pytest.mark.usefixtures("db", "clock")


def make_home():
    """Each has seven turns of 20 minutes."""
    people = dict.fromkeys(["Ada", "Ben", "Sam"], "e")
    everyone = make_household(people, {"Cook": Frequency(21)}, minutes=[20], auto_start=True)
    split_round(everyone[0])
    return everyone


@pytest.fixture
def home(built_once):
    return built_once(make_home)


def test_like_entries_are_one_line(home, as_member):
    ada, ben, sam = home
    for turn in (*ben.turns.all()[:3], sam.turns.first()):
        do_for(ada, turn)
    page = read(as_member, ben)
    assert "Ada 1 h 20 ahead Ada did “Cook” for Sam. Mon 1 Mar +20 min" in page
    assert "Ben 1 h behind Ada did “Cook” for Ben. × 3 −1 h" in page


def test_a_favour_is_paid_back_by_the_split_that_the_page_names(home, clock, as_member):
    ada, ben, _sam = home
    do_for(ada, ben.turns.first())
    assert "The split from 8 Mar pays back what is owed" in read(as_member, ada)
    live_until(clock, 5)
    page = read(as_member, ada)
    assert "The split from 8 Mar already pays back 20 min, so that is left out below." in page
    assert figures(ada) == [0, 0, 0]


def test_a_saturdays_favour_skips_the_week_that_is_split_already(home, clock, as_member):
    ada, ben, _sam = home
    live_until(clock, 5)
    do_for(ada, ben.turns.first())
    said = "The turns from 8 Mar are split already. The split from 15 Mar pays back what is owed"
    assert said in read(as_member, ben)
    live_until(clock, 12)
    paying = ada.household.rounds.filter(paybacks__isnull=False)
    assert [round.starts_on for round in paying] == [day(14)]


def test_with_no_running_round_the_next_split_has_no_day(home, clock, as_member):
    ada, ben, _sam = home
    households.change({"auto_start": False}, by=ada)
    do_for(ada, ben.turns.first())
    live_until(clock, 9)
    assert "The next split pays back what is owed" in read(as_member, ada)


def test_an_entry_waits_for_a_member_who_is_away_for_the_whole_round(home, clock, as_member):
    ada, ben, sam = home
    do_for(ada, ben.turns.first())
    go_away(ben, 7, 13)
    page = read(as_member, ada)
    assert "Entries with Ben wait, as they are away for all of the next split." in page
    assert "The split from" not in page
    do_for(ada, sam.turns.first())
    assert "The split from 8 Mar pays back the rest" in read(as_member, ada)
    live_until(clock, 5)
    assert figures(ada) == [20, -20, 0]


def test_the_debt_of_a_member_who_leaves_their_turns_waits(home, clock, as_member):
    ada, ben, sam = home
    do_for(ada, ben.turns.first())
    live(clock, 3, ada, sam)
    page = read(as_member, ada)
    assert "What Ben would pay back waits until they tick off half of a round’s turns." in page
    assert "The split from" not in page
    live(clock, 5, ada, sam)
    assert figures(ada) == [20, -20, 0]


def test_a_missed_turn_links_to_its_turn(home, clock, as_member):
    ada, ben, sam = home
    households.change({"counts_missed_since": day(0)}, by=ada)
    live(clock, 2, ada, sam)
    missed = ben.turns.filter(last_day__lt=day(2))
    page = as_member(sam).get(at(sam, "progress")).text
    links = [at(sam, "turn_sheet", turn.pk) for turn in missed]
    assert len(links) == 2
    assert all(link in page for link in links)
    assert "I did this" in as_member(sam).get(links[0]).text


def test_the_queries_do_not_grow_with_the_weeks_and_the_entries(home, clock, as_member):
    ada, ben, sam = home
    households.change({"counts_missed_since": day(0)}, by=ada)

    def count_queries():
        client = as_member(ada)
        with CaptureQueriesContext(connection) as queries:
            for name in ("progress", "board", "chores"):
                assert client.get(at(ada, name)).status_code == 200
        return len(queries)

    live(clock, 9, ada, sam)
    do_for(ada, ben.turns.get(day=day(7)))
    before = count_queries()
    live(clock, 23, ada, sam)
    for turn in ben.turns.filter(day__gte=day(18)):
        do_for(sam, turn)
    assert count_queries() == before

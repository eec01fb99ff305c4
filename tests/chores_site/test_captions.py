"""The captions that pages take from the `wording` modules."""

import pytest
from django.utils import translation

from chores_site.households.wording import about_chore
from chores_site.rounds.daily.services import turns
from chores_site.rounds.daily.wording import tick_announcement, turn_details
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.rounds.living import day

pytestmark = pytest.mark.usefixtures("db", "clock")

NOTHING_MORE = {"rules": "", "last_done": None, "next_due": None, "cannot": None}


def household_with_one_chore(*, minutes=None):
    """Return Ada, a member whose name looks like HTML, and their chore."""
    ada, ben = make_household({"Ada": "e", "<b>Ben": "e"}, {"Wash up": DAILY}, minutes=minutes)
    return ada, ben, ada.household.chores.get()


def test_a_chore_has_no_time_where_every_turn_counts_the_same():
    _ada, _ben, chore = household_with_one_chore()
    assert about_chore(chore, **NOTHING_MORE) == "daily"


def test_a_guessed_time_stands_out():
    _ada, _ben, chore = household_with_one_chore(minutes=[20])
    chore.minutes_guessed = True
    expected = 'daily · <span class="guess">20 min (a guess)</span>'
    assert about_chore(chore, **NOTHING_MORE) == expected


def test_everything_about_a_chore_comes_in_order_and_escaped():
    ada, ben, chore = household_with_one_chore(minutes=[20])
    chore.pinned_to = ben
    text = about_chore(chore, rules="<i>", last_done=day(0), next_due=day(1), cannot=[ada, ben])
    assert text.split(" · ") == [
        "daily",
        "<span>20 min</span>",
        "<bdi>&lt;i&gt;</bdi>",
        "last done Mon 1 Mar",
        "next due 2 Mar 2027",
        "pinned to &lt;b&gt;Ben",
        "Ada and &lt;b&gt;Ben can’t do it",
    ]


def test_all_who_cannot_do_a_chore_are_named():
    members = make_household(dict.fromkeys("ABCDEF", "e"), {"Wash up": DAILY})
    chore = members[0].household.chores.get()
    text = about_chore(chore, **NOTHING_MORE | {"cannot": members[1:]})
    assert text == "daily · B, C, D, E and F can’t do it"


def test_the_holder_of_an_untimed_turn_reads_only_its_day():
    ada, _ben, _chore = household_with_one_chore()
    turn = split_round(ada).round.turns.get(day=day(1))
    assert turn_details(turn, reader=turn.holder, last_done=None) == "Tuesday 2 March"


def test_another_member_reads_whose_turn_it_is():
    ada, ben, _chore = household_with_one_chore(minutes=[20])
    turn = split_round(ada).round.turns.get(day=day(1))
    turn.holder = ben
    turn.chore.times_of_day = ["evening"]
    assert turn_details(turn, reader=ada, last_done=day(0)).split(" · ") == [
        "<bdi>&lt;b&gt;Ben</bdi>",
        "Tuesday 2 March",
        "evening",
        "20 min",
        "last done Mon 1 Mar",
    ]


def test_a_tick_and_its_undoing_are_announced():
    ada, _ben, _chore = household_with_one_chore()
    turn = split_round(ada).round.turns.get(day=day(0))
    assert tick_announcement(turn) == f"Open again: {turn}"

    turns.set_done(turn, True, by=turn.holder)
    turn.refresh_from_db()
    assert tick_announcement(turn) == f"Done: {turn}"
    with translation.override("de"):
        assert tick_announcement(turn) == f"Erledigt: {turn}"

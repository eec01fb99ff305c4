"""The day of a chore, its time of day, and what it counts from."""

import pytest

from allocator.frequency import Frequency
from allocator.sheets import read_sheet
from allocator.sheets.words.typed import read_typed
from chores_site.households.errors import RefusedError
from chores_site.households.models import Chore
from chores_site.households.services import importing
from chores_site.rounds.models import Turn
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import (
    DAILY,
    QUARTERLY,
    WEEKLY,
    make_household,
    split_round,
)
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import (
    add_chore,
    change_chore,
    day,
    live_until,
    move,
    my_turns,
    set_done,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def pair():
    listed = {
        "Cook": DAILY,
        "Shop": WEEKLY,
        "Vacuum": Frequency(2),
        "Bins": Frequency(1, 1, "week", (3,)),
    }
    return make_household({"Ada": "", "Ben": ""}, listed, minutes=[30, 60, 20, 5], auto_start=True)


def turns_of(name):
    return Turn.objects.filter(chore__name=name)


def weekdays(name):
    return [turn.day.weekday() for turn in turns_of(name)]


def another_day(turn):
    return day(6 if turn.day != day(6) else 5)


def test_chores_keep_their_day_whoever_has_them_and_after_a_move_just_this_once(pair, clock):
    split_round(pair[0])
    live_until(clock, 7, step=7)
    second = turns_of("Shop").last()
    usual = second.day.weekday()
    move(second, day(13 if usual != 6 else 12), by=pair[0])
    live_until(clock, 28, step=7)
    assert [weekday == usual for weekday in weekdays("Shop")] == [True, False, True, True, True]
    assert weekdays("Vacuum") == weekdays("Vacuum")[:2] * 5


def test_a_move_from_now_on_reaches_the_round_that_was_split_ahead(pair, clock, as_member):
    ada, _ben = pair
    for _round in range(2):
        split_round(ada)
    turn = turns_of("Shop").first()
    to, holder = another_day(turn), as_member(turn.holder)
    assert "Just this once From now on" in text(holder.get(at(ada, "turn_sheet", turn.pk)))
    holder.post(at(ada, "tick", turn.pk), {"day": str(to), "from_now_on": ""})
    live_until(clock, 21, step=7)
    assert weekdays("Shop") == [to.weekday()] * 4


def test_set_weekdays_change_from_now_on_for_an_admin_alone(pair, clock):
    ada, ben = pair
    change_chore(ada.household, "Bins", pinned_to=ben)
    split_round(ada)
    with pytest.raises(RefusedError, match="just this once"):
        move(turns_of("Bins").get(), day(4), by=ben, from_now_on=True)
    move(turns_of("Bins").get(), day(4), by=ada, from_now_on=True)
    live_until(clock, 7, step=7)
    assert weekdays("Bins") == [4, 4]


def test_each_half_of_the_week_has_its_own_usual_day(pair, clock):
    ada, _ben = pair
    split_round(ada)
    first, second = turns_of("Vacuum")
    with pytest.raises(RefusedError, match="has no other turn"):
        move(first, second.day, by=ada, from_now_on=True)
    for turn, number in ((first, 2), (second, 3)):
        move(Turn.objects.get(pk=turn.pk), day(number), by=ada, from_now_on=True)
    live_until(clock, 7, step=7)
    assert weekdays("Vacuum") == [2, 3, 2, 3]


def test_today_is_in_the_order_of_the_day_and_two_turns_can_be_told_apart(as_member):
    [ada] = make_household({"Ada": ""}, {})
    for name in (
        "Cook, every evening",
        "Dust, daily",
        "Feed the cat, morning and evening",
        "Walk, twice a day",
    ):
        as_member(ada).post(at(ada, "chores"), {"name": name, "how_often": "weekly"})
    split_round(ada)
    assert [(turn.chore.name, turn.when) for turn in my_turns(ada).today] == [
        ("Feed the cat", "morning"),
        ("Cook", "evening"),
        ("Feed the cat", "evening"),
        ("Dust", ""),
        ("Walk", "1 of 2"),
        ("Walk", "2 of 2"),
    ]
    assert [t["time_of_day"] for t in Caller(ada).items("turns/due")][:3] == [
        "morning",
        "evening",
        "evening",
    ]


@pytest.mark.parametrize(
    ("line", "frequency", "times"),
    [
        ("Bins, weekly, evening", WEEKLY, ("evening",)),
        ("Bins (Thursday morning)", Frequency(1, 1, "week", (3,)), ("morning",)),
        ("Katze füttern, morgens und abends", Frequency(2, 1, "day"), ("morning", "evening")),
        ("Vaisselle, chaque après-midi", DAILY, ("afternoon",)),
        ("Fregar, cada noche", DAILY, ("evening",)),
        ("Morning walk, daily", DAILY, ()),
    ],
)
def test_the_time_of_day_is_read_when_typed(line, frequency, times):
    typed = read_typed(line)
    assert (typed.reading.frequency, typed.details.times_of_day, typed.note) == (
        frequency,
        times,
        "",
    )


@pytest.mark.parametrize(("by_calendar", "expected"), [(False, "2027-04-21"), (True, "2027-04-01")])
def test_a_rare_chore_counts_from_when_it_was_last_done(pair, clock, by_calendar, expected):
    ada, _ben = pair
    monthly = Frequency(1, 1, "month")
    oven = add_chore(ada.household, "Oven", monthly, first_due=day(0), by_calendar=by_calendar)
    split_round(ada)
    live_until(clock, 20, step=7)
    set_done(oven.turns.get(), True, by=ada)
    live_until(clock, 56, step=7)
    assert str(oven.turns.all()[1].falls_on) == expected


def test_an_undo_puts_the_next_turn_back_and_no_tick_keeps_the_rhythm(pair, clock):
    ada, _ben = pair
    beds = add_chore(ada.household, "Beds", Frequency(1, 2), first_due=day(0), by_calendar=False)
    split_round(ada)
    live_until(clock, 13)
    first, second = beds.turns.all()
    set_done(first, True, by=ada)
    assert beds.turns.count() == 1
    set_done(first, False, by=ada)
    assert beds.turns.last().falls_on == second.falls_on == day(14)


def test_a_job_for_two_counts_from_when_both_have_done_their_part(pair, clock):
    ada, _ben = pair
    oven = add_chore(
        ada.household, "Oven", QUARTERLY, first_due=day(0), by_calendar=False, people=2
    )
    split_round(ada)
    clock.set(day(2))
    set_done(oven.turns.first(), True, by=ada)
    assert (oven.turns.count(), Chore.objects.get(pk=oven.pk).last_done_on) == (2, None)
    set_done(oven.turns.last(), True, by=ada)
    assert (oven.turns.count(), Chore.objects.get(pk=oven.pk).last_done_on) == (2, day(2))


@pytest.mark.parametrize(
    ("frequency", "expected"),
    [("every 3 months", True), ("weekly", False), ("monthly on the 5th", False), ("once", False)],
)
def test_that_is_the_default_for_a_rare_chore_with_no_date(pair, frequency, expected):
    made = Caller(pair[0])("POST", "chores", {"name": "Oven", "frequency": frequency}, status=201)
    assert made["from_last_done"] == expected


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_whatever_a_chore_has_gained_is_in_the_api_and_survives_export(pair, as_member, extension):
    ada, _ben = pair
    gained = {
        "times_of_day": ["evening"],
        "usual_days": ["wed", "sat"],
        "in_turns": True,
    }
    gained |= {"from_last_done": False}
    api = Caller(ada)
    made = api("POST", "chores", {"name": "Oven", "frequency": "monthly", **gained}, status=201)
    assert gained.items() <= api("PATCH", f"chores/{made['id']}", {"note": "Gently"}).items()
    tidy = {"name": "Tidy", "frequency": "twice a day", "times_of_day": ["morning", "afternoon"]}
    api("POST", "chores", tidy, status=201)
    [kim] = make_household({"Kim": ""}, {})
    importing.apply(read_sheet(as_member(ada).get(at(ada, "chore_sheet", extension)).content), kim)
    theirs, ours = ([c | {"id": 0} for c in Caller(m).items("chores")] for m in (kim, ada))
    assert theirs == ours

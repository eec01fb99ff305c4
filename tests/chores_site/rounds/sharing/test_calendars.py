from datetime import UTC, date, timedelta

import pytest
from icalendar import Calendar

from allocator.frequency import Frequency
from chores_site.households.models import Chore, Household
from chores_site.news.services import telling
from chores_site.rounds.daily.services import moving, turns
from chores_site.rounds.sharing import calendars
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.rounds.living import adjust, change_chore, day, go_away, tick_off

pytestmark = pytest.mark.usefixtures("db", "clock")

URL = "https://chores.example.org/h/1/turns/"


@pytest.fixture
def home():
    """Ada cooks every day, and Ben has the bins."""
    ada, ben = make_household({"Ada": "eD", "Ben": "xe"}, {"Cook": DAILY, "Bins": WEEKLY})
    return ada, ben, split_round(ada).round


def events(member):
    return Calendar.from_ical(calendars.feed(member, URL)).walk("VEVENT")


def uids(member):
    return {str(event["uid"]): event.start for event in events(member)}


def lines(member):
    return calendars.feed(member, URL).decode().replace("\r\n ", "").split("\r\n")


def test_each_of_a_members_turns_is_an_all_day_event(home):
    ada, _ben, _round = home
    found = [(str(event["summary"]), event.start, event.end) for event in events(ada)]
    assert found == [("Cook", day(n), day(n + 1)) for n in range(7)]
    assert {"DTSTART;VALUE=DATE:20270301", "DTEND;VALUE=DATE:20270302"} <= set(lines(ada))
    assert {"VERSION:2.0", "DTSTAMP:20270301T120000Z", f"URL:{URL}"} <= set(lines(ada))


@pytest.mark.parametrize("zone", ["Pacific/Auckland", "America/New_York"])
def test_days_are_the_households_own_across_a_change_of_the_clocks(clock, zone):
    clock.set(date(2027, 3, 12), "23:30", zone)
    (ada,) = make_household({"Ada": "e"}, {"Cook": DAILY}, time_zone=zone, round_weeks=4)
    split_round(ada)
    assert list(uids(ada).values()) == [date(2027, 3, 12) + timedelta(n) for n in range(28)]


def test_future_turns_are_in_it_and_old_ones_drop_out(home, clock):
    ada, _ben, _round = home
    split_round(ada)
    assert list(uids(ada).values()) == [day(n) for n in range(14)]
    clock.set(day(100))
    assert list(uids(ada).values()) == [day(n) for n in range(10, 14)]


def test_ids_outlast_ticks_renames_and_new_splits(home, clock):
    ada, _ben, round = home
    before = uids(ada)
    tick_off(ada.turns.first())
    change_chore(ada.household, "Cook", name="Dinner")
    clock.set(day(2))
    split_round(ada, round)
    assert uids(ada) == before
    assert len(before) == 7
    assert [str(event["summary"]) for event in events(ada)[:2]] == ["✓ Dinner", "Dinner"]


def test_a_turn_keeps_its_id_on_another_day_and_leaves_with_a_hand_over(home):
    ada, ben, round = home
    change_chore(ada.household, "Bins", pinned_to=ben)
    ((uid, planned),) = uids(ben).items()
    go_away(ben, 0, 5)
    assert uids(ben) == {uid: day(6)} != {uid: planned}
    change_chore(ada.household, "Bins", pinned_to=None)
    adjust(ada, round, {ben.turns.get().ref: ada.pk})
    assert (events(ben), uid in uids(ada)) == ([], True)


def test_the_description_has_the_note_and_the_last_day(home):
    ada, ben, _round = home
    change_chore(ada.household, "Bins", note="Blue lid")
    assert str(events(ben)[0]["description"]) == "Blue lid\nDue by Sunday 7 March."


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("=SUM(A1) <b>", "=SUM(A1) <b>"),
        ("a,b;c\\d", r"a\,b\;c\\d"),
        ("x\r\nEND:VEVENT\rBEGIN:VEVENT\n", r"x\nEND:VEVENT\nBEGIN:VEVENT\n"),
        (r"Tidy C:\New", "Tidy C:\\\\\u2060New"),
        ("🧹" * 60, "🧹" * 60),
    ],
)
def test_names_stay_text(home, name, written):
    _ada, ben, _round = home
    Chore.objects.filter(name="Bins").update(name=name)
    Household.objects.update(name=name)
    ben.household.refresh_from_db()
    expected = {f"SUMMARY:{written}", f"NAME:Chores: {written}", f"X-WR-CALNAME:Chores: {written}"}
    assert expected <= set(lines(ben))
    assert len(events(ben)) == 1
    assert max(map(len, calendars.feed(ben, URL).split(b"\r\n"))) <= 75


def test_a_feed_with_no_turns_still_has_a_component():
    [ada] = make_household({"Ada": ""}, {})
    assert [part.name for part in Calendar.from_ical(calendars.feed(ada, URL)).subcomponents] == [
        "VTIMEZONE"
    ]


def test_an_event_says_when_it_changed_and_counts_its_moves(home, clock):
    ada, _ben, round = home
    assert {"X-PUBLISHED-TTL:PT6H", "REFRESH-INTERVAL;VALUE=DURATION:PT6H"} <= set(lines(ada))
    change_chore(ada.household, "Cook", frequency=Frequency(1, 1, "week", (6,)))
    turn = ada.turns.last()

    def state():
        [event] = (event for event in events(ada) if event["uid"] == str(turn.uid))
        return event["sequence"], event["last-modified"].dt.hour

    assert state() == (0, 12)
    for hour, change, expected in [
        (13, lambda: moving.move(turn, day(5), by=ada), (1, 13)),
        (14, lambda: split_round(ada, round), (1, 13)),
        (15, lambda: turns.set_done(turn, True, by=ada), (1, 15)),
        (16, lambda: change_chore(ada.household, "Cook", name="Bake"), (1, 16)),
    ]:
        clock.set(day(0), f"{hour}:00")
        change()
        assert state() == expected


def test_an_event_names_its_time_of_day(home):
    ada, _ben, _round = home
    change_chore(ada.household, "Cook", times_of_day=["evening"])
    assert str(events(ada)[0]["summary"]) == "Cook · evening"


def test_only_a_turn_that_is_still_to_come_has_an_alarm(home, clock):
    ada, _ben, _round = home
    clock.set(day(2))
    tick_off(ada.turns.get(day=day(3)))
    assert [len(event.walk("VALARM")) for event in events(ada)] == [0, 0, 1, 0, 1, 1, 1]
    assert {"ACTION:DISPLAY", "DESCRIPTION:Cook", "TRIGGER:PT8H"} <= set(lines(ada))


def test_alarms_follow_the_hour_of_reminders_and_their_events_say_so(home, clock):
    ada, _ben, _round = home
    clock.set(day(0), "13:00")
    telling.set_wishes(ada, {"reminder_hour": 18})
    for event in events(ada):
        [alarm] = event.walk("VALARM")
        assert alarm["trigger"].dt == timedelta(hours=18)
        assert event["last-modified"].dt.hour == 13


def test_a_clock_time_is_the_households_own_across_a_change_of_the_clocks(clock):
    zone = "America/New_York"
    clock.set(date(2027, 3, 13), "06:00", zone)
    (ada,) = make_household({"Ada": "e"}, {"Nursery": DAILY}, time_zone=zone, minutes=[40])
    change_chore(ada.household, "Nursery", times_of_day=["08:15"])
    split_round(ada)
    first, second, *_later = events(ada)
    assert (str(first["summary"]), first.end - first.start) == ("Nursery", timedelta(minutes=40))
    assert [f"{event.start.astimezone(UTC):%R}" for event in (first, second)] == ["13:15", "12:15"]
    assert first.walk("VALARM")[0]["trigger"].dt == timedelta(minutes=-30)
    assert {f"DTSTART;TZID={zone}:20270313T081500", f"TZID:{zone}"} <= set(lines(ada))

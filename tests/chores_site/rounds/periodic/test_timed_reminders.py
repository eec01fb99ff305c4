"""A turn with a clock time has a reminder before it."""

from datetime import UTC, datetime, timedelta

import pytest

from chores_site.outbox.models import Message
from chores_site.rounds.daily.letters import write_timed_reminder
from chores_site.rounds.daily.services import reminders
from chores_site.rounds.daily.timed import TimedTurn
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.rounds.living import change_chore, day, hand_over, on, opt_in, tick_off


@pytest.mark.parametrize(
    ("starts", "reminded"),
    [
        ("02 08:15", "02 07:45"),
        ("02 07:15", "02 07:00"),
        ("02 07:00", "01 21:30"),
        ("02 00:10", "01 21:30"),
        ("02 22:00", "02 21:30"),
        ("02 23:00", "02 21:30"),
    ],
)
def test_it_comes_half_an_hour_before_and_never_at_night(starts, reminded):
    starts_at = datetime.fromisoformat(f"2027-03-{starts}").replace(tzinfo=UTC)
    assert f"{TimedTurn(None, starts_at).remind_at:%d %R}" == reminded


@pytest.fixture
def ada(db, clock, settings):
    settings.EMAIL_ENABLED, settings.SITE_URL = True, "https://chores.example.org"
    clock.set(day(0), "07:00")
    (ada,) = make_household({"Ada": "e"}, {"Dog": DAILY})
    change_chore(ada.household, "Dog", times_of_day=["08:15"])
    ada.devices.create(endpoint="https://push.invalid/1", sign_in=ada.user.sign_in)
    split_round(ada)
    return ada


def queued_until(clock, last):
    """Run the queueing every five minutes, and return the timed reminders by when they came."""
    now, found, seen = datetime.now(UTC), [], set(Message.objects.values_list("pk", flat=True))
    while f"{now:%R}" <= last:
        clock.set(now.date(), f"{now:%R}")
        reminders.queue_due()
        for message in Message.objects.exclude(pk__in=seen):
            seen.add(message.pk)
            if message.writer == "timed":
                found.append((f"{now:%R}", message.about))
        now += timedelta(minutes=5)
    return found


def test_it_goes_once_and_not_for_a_turn_that_is_done_meanwhile(ada, clock):
    ((when, about),) = queued_until(clock, "08:10")
    assert when == "07:45"
    body = write_timed_reminder(about)["message"]["body"]
    assert body.startswith("Coming up: Dog · ")
    assert "8:15" in body
    tick_off(on(ada, 0))
    assert write_timed_reminder(about) is None


@pytest.mark.parametrize(("hour", "outlets"), [(7, ["push"]), (8, ["mail", "push"])])
def test_an_e_mail_goes_only_if_the_days_would_be_later(ada, clock, hour, outlets):
    opt_in(ada)
    ada.household.members.update(reminder_hour=hour)
    assert sorted(about["outlet"] for _when, about in queued_until(clock, "09:00")) == outlets


def test_no_push_goes_to_a_member_who_wants_none_of_todays_turns(ada, clock):
    ada.household.members.update(push_today=False)
    assert queued_until(clock, "09:00") == []


def test_the_api_gives_a_turns_time(ada):
    assert {turn["time"] for turn in Caller(ada).items("turns")} == {"08:15"}
    change_chore(ada.household, "Dog", times_of_day=["morning"])
    assert {turn["time"] for turn in Caller(ada).items("turns")} == {None}


def test_a_time_that_is_set_within_the_hour_has_its_reminder(ada, clock):
    clock.set(day(0), "18:00")
    assert queued_until(clock, "18:05") == []
    change_chore(ada.household, "Dog", times_of_day=["18:45"])
    assert [when for when, _about in queued_until(clock, "19:00")] == ["18:15"]


def test_so_has_a_turn_that_is_taken_over_within_the_hour(db, clock):
    ada, ben = make_household({"Ada": "e", "Ben": "e"}, {"Dog": DAILY})
    change_chore(ada.household, "Dog", times_of_day=["18:45"])
    turn = split_round(ada).round.turns.first()
    taker = ben if turn.holder == ada else ada
    taker.devices.create(endpoint="https://push.invalid/1", sign_in=taker.user.sign_in)
    clock.set(day(0), "18:00")
    assert queued_until(clock, "18:05") == []
    hand_over(turn, taker)
    assert [when for when, _about in queued_until(clock, "19:00")] == ["18:15"]

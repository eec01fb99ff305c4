from datetime import date, timedelta
from io import StringIO
from threading import Semaphore

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from allocator.frequency import Frequency
from chores_site.households.models import Household
from chores_site.households.services import households, marks
from chores_site.rounds.models import Round
from chores_site.rounds.periodic import sharing_out
from chores_site.rounds.periodic.services import Outcome, run_periodic
from chores_site.rounds.planning import plan
from chores_site.rounds.queries import around_today
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.rounds.living import day, days_of, go_away, lists, meanwhile, opt_in

pytestmark = pytest.mark.usefixtures("db", "clock")

TWO = {"Ada": "ee", "Ben": "ee"}


def running(chore_list=None, auto_start=True, **settings):
    """The admin of a household with a round from today."""
    chore_list = chore_list or {"Wash up": DAILY, "Bins": WEEKLY}
    ada, _ben = make_household(TWO, chore_list, auto_start=auto_start, **settings)
    split_round(ada)
    return ada


def spans(ada):
    return list(ada.household.rounds.order_by("starts_on").values_list("starts_on", "ends_on"))


def test_the_next_round_starts_once_and_undone_turns_do_not_stall_it(clock):
    ada = running()
    first = Round.objects.get()
    undone = lists(first)
    clock.set(day(7))
    assert [run_periodic(), run_periodic()] == [Outcome(rounds=1), Outcome()]
    assert spans(ada) == [(day(0), day(6)), (day(7), day(13))]
    assert str(ada.household.rounds.first().latest()) == "Split automatically"
    assert lists(first, done_at=None) == undone


def test_no_round_starts_unasked_or_before_an_admins_first_split(clock):
    running(auto_start=False)
    make_household(auto_start=True)
    clock.set(day(7))
    assert run_periodic() == Outcome()


def test_a_round_that_was_split_ahead_is_left_alone(clock):
    split_round(running())
    clock.set(day(7))
    assert run_periodic() == Outcome()


@pytest.mark.parametrize(
    ("zone", "last_day"),
    [
        ("America/New_York", date(2027, 6, 6)),
        ("Pacific/Auckland", date(2027, 6, 6)),
        ("Pacific/Kiritimati", date(2027, 6, 6)),
        ("Pacific/Pago_Pago", date(2027, 6, 6)),
        # The clocks change on these days.
        ("America/New_York", date(2027, 3, 14)),
        ("America/New_York", date(2027, 11, 7)),
        ("Pacific/Auckland", date(2027, 4, 4)),
        ("Pacific/Auckland", date(2027, 9, 26)),
        # Here the next day has no midnight.
        ("America/Havana", date(2027, 3, 13)),
        ("Europe/London", date(2027, 12, 28)),
        ("Pacific/Auckland", date(2027, 12, 31)),
        ("America/New_York", date(2028, 2, 28)),
    ],
)
def test_a_round_ends_at_the_households_midnight(clock, zone, last_day):
    clock.set(last_day - timedelta(6), "23:30", zone)
    ada = running(time_zone=zone)
    clock.set(last_day, "23:30", zone)
    assert run_periodic() == Outcome(rounds=1)
    second, first = ada.household.rounds.all()
    assert around_today(ada.household).current == first
    clock.set(last_day + timedelta(1), "00:00", zone)
    assert (run_periodic(), around_today(ada.household).current) == (Outcome(), second)
    fortnight = [last_day + timedelta(n) for n in range(-6, 8)]
    assert days_of(first, "Wash up") + days_of(second, "Wash up") == fortnight


def test_the_31st_falls_on_29_february_in_a_leap_year(clock):
    clock.set(date(2028, 2, 21))
    ada = running({"Meter": Frequency(1, 1, "month", day_of_month=31), "Bins": WEEKLY})
    clock.set(date(2028, 2, 28))
    run_periodic()
    days = [days_of(round, "Meter") for round in ada.household.rounds.all()]
    assert days == [[date(2028, 2, 29)], []]


def test_a_round_across_new_year_names_both_years():
    round = Round(starts_on=date(2027, 12, 27), ends_on=date(2028, 1, 2))
    assert str(round) == "27 Dec 2027 to 2 Jan 2028"


@pytest.mark.parametrize(("weeks", "start"), [(1, 35), (2, 28), (4, 28)])
def test_after_a_month_of_downtime_only_the_current_round_is_made(clock, weeks, start):
    ada = running(round_weeks=weeks)
    clock.set(day(37))
    assert [run_periodic(), run_periodic()] == [Outcome(rounds=1), Outcome()]
    assert spans(ada)[1:] == [(day(start), day(start + 7 * weeks - 1))]
    assert ada.household.rounds.first().turns.first().day == day(37)


def test_a_new_length_applies_from_the_next_round(clock):
    ada = running()
    Household.objects.update(round_weeks=2)
    clock.set(day(7))
    run_periodic()
    assert spans(ada) == [(day(0), day(6)), (day(7), day(20))]


def test_rounds_keep_their_rhythm_over_a_holiday(clock):
    ada = running()
    go_away(ada, 7, 15, everybody=True)
    clock.set(day(7))
    assert run_periodic() == Outcome()
    clock.set(day(14))
    assert run_periodic() == Outcome(rounds=1)
    assert spans(ada)[1:] == [(day(14), day(20))]


def test_a_chore_that_nobody_can_do_does_not_stall_the_round(clock):
    ada = running()
    for member in ada.household.members.all():
        marks.save(member, {ada.household.chores.get(name="Bins").pk: "cannot"}, by=member)
    clock.set(day(7))
    assert run_periodic() == Outcome(rounds=1)
    assert ada.household.rounds.first().latest().split.problem.left_out == ("Bins",)


def test_a_household_that_is_deleted_meanwhile_is_no_failure(clock, monkeypatch):
    running()
    clock.set(day(7))
    meanwhile(monkeypatch, lambda: households.erase(Household.objects.get()))
    assert run_periodic() == Outcome()


def test_one_households_failure_is_reported_and_holds_up_no_other(clock, monkeypatch, caplog):
    broken, sound, searched = running(), running(), plan.search_plan

    def failing(draft, past, method):
        if broken.pk in draft.facts.members:
            raise MemoryError
        return searched(draft, past, method)

    monkeypatch.setattr(plan, "search_plan", failing)
    clock.set(day(7))
    out = StringIO()
    with pytest.raises(CommandError, match="could not be started: 1"):
        call_command("tick", stdout=out)
    assert out.getvalue() == "Rounds started: 1. E-mails sent: 0.\n"
    assert (len(spans(broken)), len(spans(sound))) == (1, 2)
    assert f"household {broken.household_id}" in caplog.text


def test_days_away_during_downtime_shrink_no_share(clock):
    ada = running()
    go_away(ada, 7, 9)
    clock.set(day(10))
    run_periodic()
    round = ada.household.rounds.first()
    assert round.latest().split.problem.equal_shares
    clock.set(day(11))
    assert split_round(ada, round).split.problem.equal_shares


@pytest.mark.django_db(transaction=True)
def test_a_slow_household_holds_up_no_other(clock, monkeypatch):
    monkeypatch.setattr(sharing_out, "PATIENCE", 0.05)
    slow, *others = (make_household()[0].household_id for _ in range(3))
    others_done = Semaphore(0)

    def job(household):
        if household.pk == slow:
            return all(others_done.acquire(timeout=30) for _other in others)
        others_done.release()
        return True

    assert sharing_out.share_out([slow, *others], job) == [True] * 3


def test_a_household_that_another_process_has_is_left_to_it_until_that_one_dies(clock):
    ids = [make_household()[0].household_id for _ in range(2)]
    second = []
    first = sharing_out.share_out(
        ids[:1], lambda h: second.extend(sharing_out.share_out(ids, lambda h: h.pk))
    )
    assert (len(first), second) == (1, ids[1:])
    Household.objects.update(busy_until=timezone.now() + sharing_out.LEASE)
    assert sharing_out.share_out(ids, str) == []
    clock.set(day(0), "12:06")
    assert len(sharing_out.share_out(ids, str)) == 2


def test_an_idle_run_looks_at_no_household(clock):
    for _ in range(3):
        opt_in(running())
    clock.set(day(1), "09:00")
    run_periodic()
    clock.set(day(1), "09:30")
    with CaptureQueriesContext(connection) as queries:
        run_periodic()
    asked = " ".join(query["sql"] for query in queries)
    assert not [
        table for table in ("rounds_turn", "rounds_round", "rounds_absence") if table in asked
    ]


def test_turning_automatic_rounds_on_starts_one_that_is_due(clock):
    ada = running()
    households.change({"auto_start": False}, by=ada)
    clock.set(day(8))
    assert run_periodic().rounds == 0
    households.change({"auto_start": True}, by=ada)
    clock.set(day(8), "12:01")
    assert run_periodic().rounds == 1


def test_a_clock_that_was_two_days_ahead_holds_up_no_visit_and_no_reminder(clock):
    ada = running()
    opt_in(ada)
    for today in (2, 0):
        clock.set(day(today), "09:10")
        run_periodic()
    ada.refresh_from_db()
    assert ada.household.next_visit_at == ada.household.end_of(day(0))
    assert (ada.remind_at.date(), ada.remind_at.hour) == (day(0), 10)


def test_the_operator_turning_automatic_rounds_on_starts_one_too(clock, admin_client):
    home = running(auto_start=False).household
    clock.set(day(8))
    assert run_periodic().rounds == 0
    no_members = {"members-TOTAL_FORMS": 0, "members-INITIAL_FORMS": 0}
    form = {"name": home.name, "auto_start": "on", **no_members}
    admin_client.post(f"/admin/households/household/{home.pk}/change/", form)
    clock.set(day(8), "12:01")
    assert run_periodic().rounds == 1

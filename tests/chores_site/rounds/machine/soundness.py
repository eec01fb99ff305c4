"""What holds after every step: the site agrees with the model, and its rota makes sense."""

from collections import Counter, defaultdict
from datetime import date, datetime, timedelta
from itertools import pairwise

import pytest
from icalendar import Calendar

from allocator.explanation.explain import explain
from chores_site.rounds.balance import months
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.daily import lists
from chores_site.rounds.daily.board import load_board
from chores_site.rounds.models import Turn
from chores_site.rounds.planning.check import check_plan
from chores_site.rounds.progress import work
from chores_site.rounds.queries import around_today
from chores_site.rounds.sharing import calendars
from chores_site.rounds.state import offers
from chores_site.rounds.state.loading import load_facts
from tests.chores_site.rounds.machine.records import OPEN


def check(home):
    model, household = home.model, home.household
    turns = Turn.objects.with_life().in_bulk()
    found = {(pk, t.state_on(model.today), t.holder_id, t.day) for pk, t in turns.items()}
    expected = {(pk, model.state(job), job.holder, job.day) for pk, job in model.jobs.items()}
    assert found == expected, (found - expected, expected - found)
    _check_lists(model)
    _check_balance(model)
    _check_progress(model)
    assert {swap.pk for swap in offers.waiting(household)} == model.offers.keys()
    assert not household.repairs_asked
    rounds = list(household.rounds.all())
    assert all(earlier.ends_on < later.starts_on for later, earlier in pairwise(rounds))
    for round in rounds:
        if round.ends_on >= model.today:
            _check_round(home, round, [t for t in turns.values() if t.round_id == round.pk])
    _check_late_turns(model, turns)
    # These are slow, and seldom differ.
    if len(home.log) % 10 == 0:
        _check_calendars(model, turns)
        _check_pages(model, rounds[0])
        _check_earlier_turns(model)


def _check_lists(model):
    household = model.household
    found = lists.turns_by_member(household, household.current_members(), around_today(household))
    listed = {
        turn.pk: (member.pk, state)
        for member, own in found.items()
        for state, turns in (
            ("overdue", own.overdue),
            ("due", own.today),
            ("coming", own.later + own.next_round),
        )
        for turn in turns
        if not turn.closed_at
    }
    jobs = [job for job in model.in_state(*OPEN) if job.holder in model.members]
    assert listed == {job.pk: (job.holder, model.state(job)) for job in jobs}


def _check_balance(model):
    found = {row.member.pk: row.minutes for row in balance.balances(model.household)}
    assert {pk: found[pk] for pk in found.keys() - model.leavers} == model.balances()
    tally = months.tally_of(model.household, before=date.max).envy.between
    assert tally == pytest.approx({pair: float(envy) for pair, envy in model.tally().items()})


def _check_progress(model):
    """Planned work is its holder's, on its day. Done work is that of whoever did it, if anybody."""
    week = work.Period(model.today - timedelta(6), model.today)
    planned, planned_this_week, done = defaultdict(list), defaultdict(list), defaultdict(list)
    same_as = dict(model.household.members.filter(is_recognised=True).values_list("pk", "back_as"))

    def add(to, member, minutes):
        to[same_as.get(member, member)].append(minutes)

    for job in model.jobs.values():
        if job.end == "done":
            add(done, job.doer or job.holder, job.minutes)
        if job.end in ("", "done"):
            add(planned, job.holder, job.minutes)
            if week.first <= job.day <= week.last:
                add(planned_this_week, job.holder, job.minutes)
    for extra in model.work.values():
        add(done, extra.member, extra.minutes)

    def amounts(lists):
        return {pk: work.Amount(len(lists[pk]), sum(lists[pk])) for pk in model.members}

    ever = work.work_by_member(model.household, work.Period(date.min, date.max))
    assert {row.member.pk: row.total.planned for row in ever} == amounts(planned)
    assert {row.member.pk: row.total.done for row in ever} == amounts(done)
    lately = work.work_by_member(model.household, week)
    assert {row.member.pk: row.total.planned for row in lately} == amounts(planned_this_week)


def _check_round(home, round, turns):
    model, version = home.model, round.latest()
    split, by_ref = version.split, {turn.ref: turn for turn in turns}
    for stored, owner in zip(split.problem.turns, split.owners, strict=True):
        assert by_ref[stored.ref].planned_for_id == split.problem.people[owner].ref
        assert owner not in split.problem.unable(stored)
    if not model.leavers:
        favours = [work.size for work in split.problem.carried if work.cause == "favour"]
        assert sum(favours) == 0
    planned = [t for t in turns if model.state(model.jobs[t.pk]) in ("coming", "due")]
    for turn in planned:
        chore = model.chores[turn.chore_id]
        assert round.starts_on <= turn.first_day <= turn.day <= turn.last_day <= round.ends_on
        assert turn.holder_id in model.members
        assert not chore.removed_at
        assert not chore.paused
        assert turn.day < model.today or not model.is_away(turn.holder_id, turn.day)
        assert turn.own or not model.is_unable(turn.holder_id, model.jobs[turn.pk])
    _check_plan(round)
    _check_busy_days(home, round, planned, split.problem)
    parts = Counter((turn.occurrence, turn.holder_id) for turn in planned if not turn.own)
    assert set(parts.values()) <= {1}
    _check_set_days(home, round, turns, version)


def _check_plan(round):
    facts = load_facts(round)
    assert [violation for violation in check_plan(facts, facts.slots) if violation.avoidable] == []


def _check_busy_days(home, round, planned, problem):
    """Only an agreement, an admin or a lack of hands puts a turn on a busy day."""
    model = home.model
    for turn in planned:
        chore = model.chores[turn.chore_id]
        is_chosen = any(t.agreed or t.adjusted for t in planned if t.occurrence == turn.occurrence)
        if turn.day > model.today and model.is_busy(turn.holder_id, turn.day) and not is_chosen:
            able = [turn.holder_id] if turn.own else _able(model, problem, chore, turn.day)
            free = [member for member in able if not model.is_busy(member, turn.day)]
            assert len(free) < chore.people or round.latest().outdated, turn


def _check_set_days(home, round, turns, version):
    """A chore that is tied to days has its turn on each, once, if anybody can do it."""
    model, problem = home.model, version.split.problem
    for chore in model.chores.values():
        if (
            (chore.planned_from or date.max) > round.starts_on
            or chore.every > 1
            or chore.kind not in ("shared", "kept")
        ):
            continue
        weekdays = range(7) if chore.unit == "day" else chore.frequency.weekdays
        own = [turn for turn in turns if turn.chore_id == chore.pk and not turn.withdrawn_at]
        # One that has passed, from before the chore got these days, stands for the nearest.
        passed = [t.falls_on or t.day for t in own if t.day < model.today]
        has_stray = any(day.weekday() not in weekdays for day in passed)
        stands_in = has_stray or any(t.closed_at or t.agreed for t in own)
        for day in (day for day in round.days if day > model.today and day.weekday() in weekdays):
            found = [turn for turn in own if turn.falls_on == day and not turn.one_off]
            free = [t for t in found if not (t.closed_at or t.agreed or t.own)]
            assert len(free) <= chore.people * chore.times
            is_due = day >= (chore.first_due or day) and model.is_on(chore, day)
            if is_due and _able(model, problem, chore, day):
                assert found or stands_in or chore.name in problem.left_out, (chore, day)


def _able(model, problem, chore, day):
    people = [person.ref for person in problem.people if person.ref in model.members]
    return [m for m in people if not model.is_away(m, day) and (m, chore.pk) not in model.cannot]


def _check_late_turns(model, turns):
    """A turn that waits is on one list at most, and one that was withdrawn is not forgotten."""
    waiting = Counter(turns[job.pk].ref for job in model.in_state(*OPEN) if job.sort == "waits")
    assert set(waiting.values()) <= {1}
    if (round := around_today(model.household).current) is None:
        return
    version = round.latest()
    for job in model.in_state("withdrawn"):
        chore = model.chores[job.chore_id]
        is_wanted = model.is_on(chore, model.today) and chore.kind == "shared" and not chore.season
        if (
            job.one_off_due != (chore.first_due,)
            or chore.unit != "once"
            or job.own
            or not is_wanted
        ):
            continue
        if chore.people == 1 and _able(model, version.split.problem, chore, model.today):
            others = (j for j in model.jobs.values() if j.end != "withdrawn")
            is_dealt = any(j.chore_id == job.chore_id for j in others)
            assert is_dealt or version.outdated, job


def _check_calendars(model, turns):
    for member in model.household.current_members():
        feed = Calendar.from_ical(calendars.feed(member, "http://testserver/"))
        jobs = [j for j in model.in_state(*OPEN, "lapsed", "done") if j.holder == member.pk]
        recent = [job for job in jobs if job.day >= model.today - timedelta(90)]
        assert {str(event["uid"]): _day_of(event) for event in feed.events} == {
            str(turns[job.pk].uid): job.day for job in recent
        }


def _day_of(event):
    return event.start.date() if isinstance(event.start, datetime) else event.start


def _check_pages(model, round):
    explain(round.latest().split)
    cells = ((day, cell) for day, cells in load_board(round).rows for cell in cells)
    jobs = (job for job in model.jobs.values() if job.round_id == round.pk)
    back_as = dict(model.household.members.values_list("pk", "back_as"))
    assert {turn.pk: (cell.member.pk, day) for day, cell in cells for turn in cell.turns} == {
        job.pk: (back_as[job.holder] or job.holder, job.day)
        for job in jobs
        if job.end != "withdrawn"
    }


def _check_earlier_turns(model):
    """The current board has every open turn of the rounds before it."""
    round = around_today(model.household).nearest
    row = load_board(round, with_earlier=True).earlier
    shown = {turn.pk for cell in row for turn in cell.turns if not turn.closed_at}
    assert shown == {job.pk for job in model.in_state(*OPEN) if job.round_ends < round.starts_on}

"""What holds for a household after every step, worked out from its rows and without the planner."""

from collections import Counter
from itertools import pairwise

from icalendar import Calendar

from allocator.explanation.explain import explain
from allocator.minutes import GUESSED_MINUTES
from chores_site.households.models import Mark
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.daily.board import load_board
from chores_site.rounds.models import Turn
from chores_site.rounds.sharing import calendars
from tests.chores_site.rounds.living import my_turns


class Snapshot:
    def __init__(self, household):
        household.refresh_from_db()
        self.household, self.today = household, household.today()
        self.rounds = list(household.rounds.all())
        self.turns = list(Turn.objects.select_related("chore", "member", "round"))
        self.members = list(household.current_members())
        self.absences = list(household.absences.all())
        self.cannot = set(Mark.objects.filter(value="cannot").values_list("member", "chore"))

    def is_away(self, member_id, day):
        return any(
            a.member_id in (None, member_id) and a.first_day <= day <= a.last_day
            for a in self.absences
        )

    def came_home(self, version):
        """Days away that were removed bring no turn back until the next split, as the page says."""
        return version.outdated and self.household.has_come_home

    def is_open(self, turn):
        return not turn.closed_at and turn.last_day >= self.today


def check(household):
    now = Snapshot(household)
    assert all(earlier.ends_on < later.starts_on for later, earlier in pairwise(now.rounds))
    lists = {member.pk: my_turns(member) for member in now.members}
    for round in now.rounds:
        if round.ends_on >= now.today:
            _check_round(now, round, [turn for turn in now.turns if turn.round == round], lists)
    _check_late_turns(now, lists)
    _check_balance(now)
    for member in now.members:
        feed = Calendar.from_ical(calendars.feed(member, "http://testserver/"))
        events = {
            str(e["uid"]): e["dtstart"].dt for e in feed.events if e["dtstart"].dt >= now.today
        }
        own = (
            t for t in now.turns if t.member == member and t.day >= now.today and not t.skipped_at
        )
        assert {str(turn.uid): turn.day for turn in own}.items() <= events.items()


def _check_round(now, round, turns, lists):
    version = round.latest()
    split, by_ref = version.split, {turn.ref: turn for turn in turns}
    explain(split)
    for stored, owner in zip(split.problem.turns, split.owners, strict=True):
        turn = by_ref[stored.ref]
        assert (turn.planned_for_id or turn.member_id) == split.problem.people[owner].ref
        assert owner not in split.problem.unable(stored)
    board = {
        t.pk: (c.member.pk, day)
        for day, cells in load_board(round).rows
        for c in cells
        for t in c.turns
    }
    assert board == {turn.pk: (turn.member_id, turn.day) for turn in turns}
    for turn in filter(now.is_open, turns):
        assert round.starts_on <= turn.first_day <= turn.day <= turn.last_day <= round.ends_on
        assert not turn.member.removed_at
        assert not turn.chore.removed_at
        assert not turn.chore.paused
        assert turn.day < now.today or not now.is_away(turn.member_id, turn.day)
        # A "can't" that came after the split is pointed out, and the split shows as outdated.
        assert (
            (turn.member_id, turn.chore_id) not in now.cannot
            or version.outdated
            or turn.own
            or turn.agreed
            or turn.ref in _pinned(split)
        )
        listed = lists[turn.member_id]
        assert turn in (listed.today if turn.day <= now.today else listed.later + listed.next_round)
    parts = Counter(
        ("-".join(t.ref.split("-")[:3]), t.member_id) for t in turns if now.is_open(t) and not t.own
    )
    assert set(parts.values()) <= {1}
    _check_set_days(now, round, turns, version)


def _pinned(split):
    return {turn.ref for turn in split.problem.turns if turn.pin}


def _check_set_days(now, round, turns, version):
    """A chore that is tied to days has its turn on each, once, if anybody can do it."""
    people = [person.ref for person in version.split.problem.people]
    for chore in now.household.current_chores().filter(
        was_split=True, paused=False, every=1, kind__in=["shared", "kept"]
    ):
        weekdays = range(7) if chore.unit == "day" else chore.frequency.weekdays
        for day in (day for day in round.days if day > now.today and day.weekday() in weekdays):
            found = [t for t in turns if t.chore == chore and t.falls_on == day and not t.one_off]
            assert (
                len([t for t in found if now.is_open(t) and not t.agreed and not t.own])
                <= chore.people
            )
            able = [
                m for m in people if not now.is_away(m, day) and (m, chore.pk) not in now.cannot
            ]
            due = day >= (chore.first_due or day) and (
                not chore.season or chore.season.covers(day.month)
            )
            stands_in = any(t.chore == chore and (t.closed_at or t.agreed) for t in turns)
            told = chore.name in version.split.problem.left_out or now.came_home(version)
            assert found or not (able and due) or stands_in or told, (chore, day)


def _check_late_turns(now, lists):
    """A rare chore that was not done is on exactly one list, until it is dealt again."""
    late = Counter(
        t.ref
        for listed in lists.values()
        for t in listed.overdue + listed.today + listed.later + listed.next_round
        if t.chore.waits and not t.closed_at
    )
    assert set(late.values()) <= {1}
    for chore in now.household.current_chores().filter(paused=False):
        own = [turn for turn in now.turns if turn.chore == chore and not turn.own]
        last = max(own, key=lambda turn: (turn.last_day, turn.pk), default=None)
        if not (chore.waits and last) or last.closed_at or last.member.removed_at:
            continue
        is_current = last.one_off == (chore.unit == "once") and (
            not last.one_off or last.falls_on == chore.first_due
        )
        assert (
            late[last.ref] == 1
            or not is_current
            or any(t.own for t in now.turns if t.chore == chore)
        ), last


def _check_balance(now):
    """The entries say what the turns say, and add up to the balance less what splits carried."""
    entries = list(now.household.entries.prefetch_related("paybacks"))
    standing = [entry for entry in entries if not entry.undone_at]
    for turn in (turn for turn in now.turns if not turn.own):
        own = [entry for entry in standing if entry.turn_id == turn.pk]
        ticks = [(e.member_id, e.other_id) for e in own if e.kind == "done_for"]
        assert ticks == ([(turn.done_by_id, turn.member_id)] if turn.done_by_id else [])
        assert sum(e.kind == "missed" for e in own) <= (
            not turn.closed_at and turn.last_day < now.today
        )
        assert (turn.agreed and not turn.skipped_at) or not any(e.kind == "taken_over" for e in own)
    assert all(entry.turn_id or entry.kind in ("extra", "missed") for entry in standing)
    expected, carried = Counter(), Counter()
    for entry in entries:
        paybacks = list(entry.paybacks.all())
        for member_id, sign in ((entry.member_id, 1), (entry.other_id, -1)):
            if not entry.evened:
                expected[member_id] += sign * (
                    entry.minutes * entry.counts - sum(p.minutes for p in paybacks)
                )
            for payback in paybacks:
                carried[payback.round_id, member_id] += sign * payback.minutes
    assert {b.member.pk: b.minutes for b in balance.balances(now.household)} == {
        m.pk: expected[m.pk] for m in now.members
    }
    for round in now.rounds[:2]:
        problem = round.latest().split.problem
        unit = 1 if now.household.counts_minutes else GUESSED_MINUTES
        for person, size in zip(problem.people, problem.carried_sizes, strict=True):
            assert size * unit == carried[round.pk, person.ref]


def promises(household):
    """The turns that are done, skipped or agreed, with their members and days."""
    return {
        t.uid: (t.member_id, t.day, t.closed_at)
        for t in Turn.objects.all()
        if t.closed_at or t.agreed
    }


def check_promises(household, before, touched):
    """Only the step's own turns may change, and an agreement whose member can no longer keep it."""
    now, exempt = Snapshot(household), {turn.uid for turn in touched}
    turns, here = {turn.uid: turn for turn in now.turns}, {member.pk for member in now.members}
    for uid, (member_id, day, closed_at) in before.items():
        turn = turns.get(uid)
        if uid in exempt or (
            turn and (turn.member_id, turn.day, turn.closed_at) == (member_id, day, closed_at)
        ):
            continue
        assert not closed_at
        gone = member_id not in here or now.is_away(member_id, max(day, now.today))
        assert gone or any(member == member_id for member, _chore in now.cannot)

"""Members' lists of turns, sorted by their states, in a number of queries that does not grow."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import groupby
from typing import NamedTuple

from django.db.models import Q, QuerySet

from chores_site.households.models import Household, Member
from chores_site.rounds import life
from chores_site.rounds.life import State
from chores_site.rounds.models import Entry, Turn
from chores_site.rounds.queries import Rounds, around_today, outlasts_its_round

# After this long nobody remembers whether a turn happened. It can still be ticked from the board.
ASKED_ABOUT_FOR = timedelta(7)
OTHER_WORK_LISTED = 10


@dataclass(frozen=True)
class MyTurns:
    """A member's turns, in the sections of their page.

    A turn that is closed today stays in its section, so that undoing is one tap too.
    """

    overdue: list[Turn] = field(default_factory=list)
    today: list[Turn] = field(default_factory=list)
    later: list[Turn] = field(default_factory=list)
    next_round: list[Turn] = field(default_factory=list)
    done: list[Turn] = field(default_factory=list)
    lapsed: list[Turn] = field(default_factory=list)

    @property
    def now(self) -> list[Turn]:
        return self.today + self.overdue


@dataclass(frozen=True)
class LeftToday:
    ids: list[int]
    count: int
    # 0 where every turn counts the same.
    minutes: int

    @classmethod
    def of(cls, turns: Iterable[Turn]) -> "LeftToday":
        turns = list(turns)
        left = [turn for turn in turns if not turn.closed_at]
        minutes = sum(turn.minutes for turn in left if turn.minutes)
        return cls([turn.pk for turn in turns], len(left), minutes)


class Day(NamedTuple):
    day: date
    turns: list[Turn]
    minutes: int


def by_day(turns: Iterable[Turn]) -> list[Day]:
    days = []
    for day, group in groupby(turns, lambda turn: turn.day):
        of_day = list(group)
        days.append(Day(day, of_day, LeftToday.of(of_day).minutes))
    return days


def my_turns(member: Member, rounds: Rounds) -> MyTurns:
    return turns_by_member(member.household, [member], rounds)[member]


def turns_by_member(
    household: Household, members: Sequence[Member], rounds: Rounds
) -> dict[Member, MyTurns]:
    today = household.today()
    near = [round for round in (rounds.previous, rounds.current, rounds.upcoming) if round]
    # What was closed yesterday is listed however old it is, in case that was a mistake.
    since = household.end_of(today - timedelta(2))
    closed_lately = Q(done_at__gte=since) | Q(ticked_at__gte=since) | Q(skipped_at__gte=since)
    turns = _turns(household).filter(
        Q(round__in=near) | outlasts_its_round(today) | closed_lately, holder__in=members
    )
    lists = {member.pk: MyTurns() for member in members}
    for turn in _with_partners(in_order(turns.select_related("chore").prefetch_related("done_by"))):
        if section := _find_section(turn, household, rounds):
            getattr(lists[turn.holder_id], section).append(turn)
    for own in lists.values():
        # Ignore the day: a due turn that was planned for an earlier day sorts among today's.
        own.today.sort(key=lambda turn: turn.place_in_the_day[1:])
    return {member: lists[member.pk] for member in members}


def in_order(turns: Iterable[Turn]) -> list[Turn]:
    return sorted(turns, key=lambda turn: turn.place_in_the_day)


def due(household: Household) -> list[Turn]:
    """Return every member's turns that are due today or overdue."""
    members = list(household.current_members())
    today = household.today()
    found = []
    for own in turns_by_member(household, members, around_today(household)).values():
        found += [turn for turn in own.now if turn.state_on(today) in life.ON_A_DUE_LIST]
    return in_order(found)


def _turns(household: Household) -> QuerySet[Turn]:
    return Turn.objects.not_withdrawn().with_life().filter(round__household=household)


def _find_section(turn: Turn, household: Household, rounds: Rounds) -> str | None:
    today = household.today()
    closed_on = household.local(turn.closed_at).date() if turn.closed_at else None
    if closed_on and closed_on < today:
        is_recent = turn.round_ends_on >= today or closed_on == today - timedelta(1)
        return "done" if is_recent else None
    match life.state_if_left(turn, today):
        case State.OVERDUE:
            return "overdue"
        case State.DUE:
            return "today"
        case State.COMING:
            if rounds.upcoming and turn.round_id == rounds.upcoming.pk:
                return "next_round"
            return "later"
        case _:
            if closed_on:
                return "lapsed"
            has_stopped = turn.chore.removed_at or turn.chore.paused
            if has_stopped or turn.excused or turn.last_day < today - ASKED_ABOUT_FOR:
                return None
            return "lapsed"


def _with_partners(turns: Iterable[Turn]) -> list[Turn]:
    """Set each turn's `partners` to the others who have a part in the same occurrence."""
    turns = list(turns)
    shared = [turn for turn in turns if turn.chore.people > 1 and not turn.own]
    if not shared:
        return turns
    together = defaultdict(list)
    rows = Turn.objects.not_withdrawn().filter(
        round__in={t.round_id for t in shared}, occurrence__in={t.occurrence for t in shared}
    )
    for row in rows.select_related("holder"):
        together[row.round_id, row.occurrence].append(row.holder)
    for turn in shared:
        members = together[turn.round_id, turn.occurrence]
        turn.partners = [member for member in members if member.pk != turn.holder_id]
    return turns


def other_work(member: Member) -> QuerySet[Entry]:
    """Return the other work that the member has recorded last, unless it was called even."""
    entries = member.household.entries.filter(kind=Entry.Kind.EXTRA, chore=None, member=member)
    return entries.filter(undone_at=None, evened=False)[:OTHER_WORK_LISTED]

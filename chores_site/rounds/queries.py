"""Reading rounds, in a number of queries that does not grow with them."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from django.db.models import Q

from chores_site.households.models import Household, Member
from chores_site.rounds.loading import load_days_away
from chores_site.rounds.models import Round, Turn


@dataclass(frozen=True)
class Rounds:
    """The rounds around today. Any of them may be missing."""

    previous: Round | None
    current: Round | None
    upcoming: Round | None

    @property
    def nearest(self) -> Round | None:
        return self.current or self.upcoming or self.previous


@dataclass(frozen=True)
class MyTurns:
    overdue: list[Turn]
    today: list[Turn]
    later: list[Turn]
    next_round: list[Turn]
    done: list[Turn]
    left_over: list[Turn]


@dataclass(frozen=True)
class Cell:
    member: Member
    turns: list[Turn]
    away: bool


@dataclass(frozen=True)
class Column:
    member: Member
    done: int
    total: int
    # 0 where every turn counts the same.
    minutes: int


@dataclass(frozen=True)
class Board:
    columns: list[Column]
    rows: list[tuple[date, list[Cell]]]


def around_today(household: Household) -> Rounds:
    # At most one round is split ahead.
    today, rounds = household.today(), list(household.rounds.all()[:3])
    return Rounds(
        previous=next((r for r in rounds if r.ends_on < today), None),
        current=next((r for r in rounds if r.starts_on <= today <= r.ends_on), None),
        upcoming=next((r for r in rounds if r.starts_on > today), None),
    )


def my_turns(member: Member, rounds: Rounds) -> MyTurns:
    """A turn that is ticked today stays in its place, so that undoing is one tap too."""
    now = member.household.now()
    today, midnight = now.date(), now.replace(hour=0, minute=0, second=0, microsecond=0)
    near = Q(round__in=[r for r in (rounds.previous, rounds.current, rounds.upcoming) if r])
    # A one-off never comes round again, so it waits until it is done.
    one_off = Q(one_off=True, chore__unit="once", chore__removed_at=None) & ~Q(done_at__lt=midnight)
    found = MyTurns([], [], [], [], [], [])
    for turn in member.turns.filter(near | one_off).select_related("chore", "round"):
        if turn.done_at and turn.done_at < midnight:
            if turn.round.ends_on >= today:
                found.done.append(turn)
        elif turn.round.ends_on < today and not (turn.one_off and turn.chore.unit == "once"):
            found.left_over.append(turn)
        elif turn.last_day < today:
            found.overdue.append(turn)
        elif turn.day <= today:
            found.today.append(turn)
        else:
            (found.next_round if turn.round == rounds.upcoming else found.later).append(turn)
    return found


def board(round: Round) -> Board:
    cells: dict[tuple[int, date], list[Turn]] = defaultdict(list)
    own: dict[int, list[Turn]] = defaultdict(list)
    for turn in round.turns.select_related("chore"):
        cells[turn.member_id, turn.day].append(turn)
        own[turn.member_id].append(turn)
    members = [
        member
        for member in round.household.members.all()
        if own[member.pk] or (not member.removed_at and member.joined_on <= round.ends_on)
    ]
    days_away = load_days_away(round)

    def cell(member: Member, day: date) -> Cell:
        away = any(days.covers(member.pk, day) for days in days_away)
        return Cell(member, cells[member.pk, day], away)

    def column(member: Member, turns: list[Turn]) -> Column:
        done, minutes = sum(bool(t.done_at) for t in turns), sum(t.minutes or 0 for t in turns)
        return Column(member, done, len(turns), minutes)

    return Board(
        [column(member, own[member.pk]) for member in members],
        [(day, [cell(member, day) for member in members]) for day in round.days],
    )

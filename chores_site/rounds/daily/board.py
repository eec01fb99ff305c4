"""The board: a round's turns by day and member."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from chores_site.households.models import Member
from chores_site.households.queries import listed_members
from chores_site.rounds.daily.lists import in_order
from chores_site.rounds.models import Round, Turn
from chores_site.rounds.state.loading import load_days_away, load_turns

# In turns.
LARGE_BOARD = 150
# In turns side by side. The style sheet has a class for each width.
NARROWEST, WIDEST = 2, 6


@dataclass(frozen=True)
class Cell:
    member: Member
    turns: list[Turn]
    away: bool
    busy: bool
    width: int


@dataclass(frozen=True)
class Column:
    member: Member
    done: int
    total: int
    # 0 where every turn counts the same.
    minutes: int
    # On a wide screen a column gets room by its fullest day, so that a day fits one line.
    width: int


@dataclass(frozen=True)
class Day:
    day: date
    cells: list[Cell]
    is_loaded: bool


@dataclass(frozen=True)
class Board:
    columns: list[Column]
    rows: list[tuple[date, list[Cell]]]
    today: date
    # The day that the reader has asked for.
    chosen: date | None = None

    @property
    def shown(self) -> list[object]:
        """All that a page of it shows, to tell whether that has changed."""
        members = [(c.member.name, c.member.removed_at, c.minutes) for c in self.columns]
        turns = (turn for _day, cells in self.rows for cell in cells for turn in cell.turns)
        return [self.today, members, [as_shown(turn, self.today) for turn in turns]]

    @property
    def days(self) -> Iterator[Day]:
        """A large board shows one day, and loads each other when it is asked for."""
        large = sum(column.total for column in self.columns) > LARGE_BOARD
        dates = [day for day, _cells in self.rows]
        first = self.today if self.today in dates else dates[0]
        for day, cells in self.rows:
            yield Day(day, cells, is_loaded=not large or day == (self.chosen or first))


def as_shown(turn: Turn, today: date) -> tuple[object, ...]:
    chore = turn.chore.name, turn.chore.emoji, turn.when
    return turn.pk, chore, turn.holder_id, turn.day, turn.state_on(today), turn.done_by_id


def load_board(round: Round, chosen: date | None = None) -> Board:
    cells: dict[tuple[int, date], list[Turn]] = defaultdict(list)
    own: dict[int, list[Turn]] = defaultdict(list)
    listed_as = listed_members(round.household)
    for turn in in_order(load_turns(round).select_related("chore").prefetch_related("done_by")):
        cells[listed_as[turn.holder_id].pk, turn.day].append(turn)
        own[listed_as[turn.holder_id].pk].append(turn)
    members = [
        member
        for member in sorted(set(listed_as.values()), key=lambda member: member.pk)
        if own[member.pk] or (not member.removed_at and member.joined_on <= round.ends_on)
    ]
    days_away = load_days_away(round)
    widths = {member.pk: _width(own[member.pk]) for member in members}

    def cell(member: Member, day: date) -> Cell:
        away = any(days.covers(member.pk, day) for days in days_away)
        return Cell(member, cells[member.pk, day], away, member.is_busy_on(day), widths[member.pk])

    def column(member: Member, turns: list[Turn]) -> Column:
        turns = [turn for turn in turns if not turn.skipped_at]
        done, minutes = sum(bool(t.done_at) for t in turns), sum(t.minutes or 0 for t in turns)
        return Column(member, done, len(turns), minutes, widths[member.pk])

    return Board(
        [column(member, own[member.pk]) for member in members],
        [(day, [cell(member, day) for member in members]) for day in round.days],
        round.household.today(),
        chosen,
    )


def _width(turns: list[Turn]) -> int:
    fullest_day = max(Counter(turn.day for turn in turns).values(), default=0)
    return min(max(fullest_day, NARROWEST), WIDEST)

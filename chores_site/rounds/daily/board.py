"""The board: a round's turns by day and member."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from chores_site.households.models import Member
from chores_site.rounds.models import Round, Turn
from chores_site.rounds.splitting.loading import load_days_away

# In turns.
LARGE_BOARD = 150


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
class Day:
    day: date
    cells: list[Cell]
    overdue: int
    is_open: bool
    is_loaded: bool


@dataclass(frozen=True)
class Board:
    columns: list[Column]
    rows: list[tuple[date, list[Cell]]]
    today: date
    # The day that the reader has asked for.
    chosen: date | None = None

    @property
    def days(self) -> Iterator[Day]:
        """Past days are folded. On a large board so are all but one, and they load when opened."""
        large = sum(column.total for column in self.columns) > LARGE_BOARD
        dates = [day for day, _cells in self.rows]
        first = self.today if self.today in dates else dates[0]
        for day, cells in self.rows:
            turns = (turn for cell in cells for turn in cell.turns)
            overdue = sum(not turn.closed_at and turn.last_day < self.today for turn in turns)
            is_open = day == (self.chosen or first) or (not large and day >= first)
            yield Day(day, cells, overdue, is_open, is_loaded=is_open or not large)


def load_board(round: Round, chosen: date | None = None) -> Board:
    cells: dict[tuple[int, date], list[Turn]] = defaultdict(list)
    own: dict[int, list[Turn]] = defaultdict(list)
    for turn in round.turns.select_related("chore", "done_by"):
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
        turns = [turn for turn in turns if not turn.skipped_at]
        done, minutes = sum(bool(t.done_at) for t in turns), sum(t.minutes or 0 for t in turns)
        return Column(member, done, len(turns), minutes)

    return Board(
        [column(member, own[member.pk]) for member in members],
        [(day, [cell(member, day) for member in members]) for day in round.days],
        round.household.today(),
        chosen,
    )

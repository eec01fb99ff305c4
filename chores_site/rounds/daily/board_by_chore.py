"""The board by chore: a table for each week, with a row a chore and a column a day."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from chores_site.households.days import span
from chores_site.households.models import Chore
from chores_site.rounds.daily.board import LARGE_BOARD, Board, Column, Day, Held, held_in
from chores_site.rounds.life import State

DAYS_A_TABLE = 7


@dataclass(frozen=True)
class ChoreRow:
    """A chore's turns at one time of day, with a cell for each day that is shown."""

    chore: Chore
    when: str
    cells: dict[date, list[Held]]


@dataclass(frozen=True)
class Week:
    days: list[Day]

    def __str__(self) -> str:
        return span(self.first_day, self.days[-1].day)

    @property
    def first_day(self) -> date:
        return self.days[0].day

    @property
    def left(self) -> int:
        return sum(day.left for day in self.days)


@dataclass(frozen=True)
class ChoreTable:
    """The week of a round that a screen shows."""

    weeks: list[Week]
    week: Week
    # The only day that has its turns, if the week has too many to show them all.
    one_day: date | None
    days: list[Day]
    rows: list[ChoreRow]
    # Who is away, for each day that is shown. Empty if nobody is.
    away: list[list[Column]]
    # What is overdue from earlier rounds, and from this round's earlier weeks.
    earlier: list[Held]


def chore_table(board: Board) -> ChoreTable:
    """Return the week with the day that the board opens on. That day's chores come first."""
    weeks = weeks_of(board)
    week = next(week for week in weeks if week.days[-1].day >= board.opens_on)
    days = week.days
    one_day = None
    if sum(day.turn_count for day in days) > LARGE_BOARD:
        one_day = board.opens_on
        days = [day for day in days if day.day == one_day]
    rows = chore_rows(days)
    todays_chores = {row.chore.pk for row in rows if row.cells.get(board.today)}
    rows.sort(key=lambda row: row.chore.pk not in todays_chores)
    earlier = board.earlier_turns
    if week.first_day <= board.today:
        earlier += _overdue_before(board, week.first_day)
    return ChoreTable(weeks, week, one_day, days, rows, away_on(days), earlier)


def weeks_of(board: Board) -> list[Week]:
    starts = range(0, len(board.days), DAYS_A_TABLE)
    return [Week(board.days[start : start + DAYS_A_TABLE]) for start in starts]


def chore_rows(days: Sequence[Day]) -> list[ChoreRow]:
    """Return a row for each chore and time of day, with the most frequent chores first."""
    rows: dict[tuple[int, str], ChoreRow] = {}
    days_of_chore: dict[int, set[date]] = defaultdict(set)
    place_of_row = {}
    for day in days:
        for held in held_in(day.cells):
            turn = held.turn
            key = turn.chore_id, turn.when
            if key not in rows:
                rows[key] = ChoreRow(turn.chore, key[1], {shown.day: [] for shown in days})
                place_of_row[key] = turn.place_in_the_day[1:]
            rows[key].cells[day.day].append(held)
            days_of_chore[turn.chore_id].add(day.day)

    def row_order(key: tuple[int, str]) -> tuple[object, ...]:
        chore_id = key[0]
        return -len(days_of_chore[chore_id]), chore_id, place_of_row[key]

    return [rows[key] for key in sorted(rows, key=row_order)]


def away_on(days: Sequence[Day]) -> list[list[Column]]:
    """Return who is away on each day, or an empty list if nobody is on any."""
    away = []
    for day in days:
        away.append([cell.column for cell in day.cells if cell.away])
    return away if any(away) else []


def _overdue_before(board: Board, first_day: date) -> list[Held]:
    found = []
    for day in board.days:
        if day.day < first_day and day.left:
            found += held_in(day.cells)
    return [held for held in found if held.turn.state_on(board.today) == State.OVERDUE]

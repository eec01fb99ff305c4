"""The board: a round's turns by day and member."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.explanation import words
from chores_site.households.models import Member
from chores_site.households.queries import listed_members
from chores_site.rounds import life
from chores_site.rounds.daily.lists import in_order
from chores_site.rounds.daily.short_names import short_names
from chores_site.rounds.models import Round, Turn
from chores_site.rounds.queries import outlasts_its_round, turns_of
from chores_site.rounds.state.loading import load_days_away, load_turns

# A board with more turns than this is large, and shows one day's turns at a time.
LARGE_BOARD = 150
# A column's width, in turns side by side. The style sheet has a class for each width.
NARROWEST, WIDEST = 2, 6


@dataclass(frozen=True)
class Column:
    member: Member
    short_name: str
    # The turns that they hold, less the skipped ones, and who did how many of them.
    total: int
    done: int
    done_by_others: int
    # The turns on this board that they did for others.
    done_for_others: int
    # False if any of their turns needs no tick.
    expects_ticks: bool
    # 0 where every turn counts the same.
    minutes: int
    # On a wide screen a column gets room by its fullest day, so that a day fits one line.
    width: int


@dataclass(frozen=True)
class Cell:
    column: Column
    turns: list[Turn]
    away: bool = False
    busy: bool = False

    @property
    def member(self) -> Member:
        return self.column.member


class Held(NamedTuple):
    """A turn that is shown outside its holder's column."""

    turn: Turn
    holder: Column


@dataclass(frozen=True)
class Day:
    day: date
    cells: list[Cell]
    # False where a large board by member loads the day only when it is asked for.
    is_loaded: bool
    # How many of its turns were left undone.
    left: int

    @property
    def turn_count(self) -> int:
        return sum(len(cell.turns) for cell in self.cells)


@dataclass(frozen=True)
class Board:
    columns: list[Column]
    rows: list[tuple[date, list[Cell]]]
    today: date
    # The day that the reader has asked for.
    chosen: date | None = None
    # A row with the overdue turns of earlier rounds, if there are any.
    earlier: Sequence[Cell] = ()

    @property
    def has_favour(self) -> bool:
        return any(column.done_by_others for column in self.columns)

    @property
    def shown(self) -> list[object]:
        """Return everything that the board's page shows, to detect when that has changed."""
        members = [(c.member.name, c.member.removed_at, about_column(c)) for c in self.columns]
        cells = []
        for _day, row in self.rows:
            cells += row
        cells += self.earlier
        turns = []
        for cell in cells:
            turns += [as_shown(turn, self.today) for turn in cell.turns]
        return [self.today, members, turns]

    @property
    def has_today(self) -> bool:
        return self.rows[0][0] <= self.today <= self.rows[-1][0]

    @property
    def opens_on(self) -> date:
        if self.chosen:
            return self.chosen
        return self.today if self.has_today else self.rows[0][0]

    @cached_property
    def days(self) -> list[Day]:
        is_large = sum(column.total for column in self.columns) > LARGE_BOARD
        days = []
        for day, cells in self.rows:
            is_loaded = not is_large or day == self.opens_on
            days.append(Day(day, cells, is_loaded, _count_left(cells, self.today)))
        return days

    @property
    def past_days(self) -> list[Day]:
        """Return the days that are listed last, so that a running round begins with today."""
        if not self.has_today:
            return []
        return [day for day in self.days if day.day < self.today]

    @property
    def leading_days(self) -> list[Day]:
        return self.days[len(self.past_days) :]

    @property
    def left(self) -> int:
        return sum(day.left for day in self.days)

    @property
    def earlier_turns(self) -> list[Held]:
        return held_in(self.earlier)


def held_in(cells: Sequence[Cell]) -> list[Held]:
    """Return the turns in a row of cells, each with its holder's column."""
    found = []
    for cell in cells:
        found += [Held(turn, cell.column) for turn in cell.turns]
    return found


def _count_left(cells: list[Cell], today: date) -> int:
    left = 0
    for cell in cells:
        for turn in cell.turns:
            if turn.state_on(today) in (life.State.OVERDUE, life.State.LAPSED) and not turn.excused:
                left += 1
    return left


def as_shown(turn: Turn, today: date) -> tuple[object, ...]:
    chore = turn.chore.name, turn.chore.emoji, turn.when
    return turn.pk, chore, turn.holder_id, turn.day, turn.state_on(today), turn.done_by_id


def about_column(column: Column) -> list[str]:
    """Return the figures under a member's name. A turn counts as done only for whoever did it."""
    if column.expects_ticks:
        parts = [_("%(done)s of %(total)s done") % {"done": column.done, "total": column.total}]
    else:
        parts = [words.turns(column.total)]
    if column.minutes:
        parts.append(words.duration(column.minutes))
    if count := column.done_by_others:
        parts.append(ngettext("%d done by another", "%d done by others", count) % count)
    if count := column.done_for_others:
        parts.append(ngettext("%d done for another", "%d done for others", count) % count)
    if column.member.removed_at:
        parts.append(_("has left"))
    return parts


def load_board(round: Round, chosen: date | None = None, *, with_earlier: bool = False) -> Board:
    """Return the round's board. `with_earlier` adds what is overdue from the rounds before it."""
    cells: dict[tuple[int, date], list[Turn]] = defaultdict(list)
    own: dict[int, list[Turn]] = defaultdict(list)
    favours: Counter[int] = Counter()
    listed_as = listed_members(round.household)
    for turn in in_order(load_turns(round).select_related("chore").prefetch_related("done_by")):
        cells[listed_as[turn.holder_id].pk, turn.day].append(turn)
        own[listed_as[turn.holder_id].pk].append(turn)
        if turn.done_by_id:
            favours[listed_as[turn.done_by_id].pk] += 1
    earlier: dict[int, list[Turn]] = defaultdict(list)
    if with_earlier:
        for turn in _load_earlier(round):
            earlier[listed_as[turn.holder_id].pk].append(turn)
    members = []
    for member in sorted(set(listed_as.values()), key=lambda member: member.pk):
        has_turns = bool(own[member.pk] or earlier[member.pk])
        belongs_to_round = not member.removed_at and member.joined_on <= round.ends_on
        if has_turns or belongs_to_round:
            members.append(member)
    days_away = load_days_away(round)
    columns = []
    for member, short_name in zip(members, short_names([m.name for m in members]), strict=True):
        columns.append(_column(member, short_name, own[member.pk], favours[member.pk]))

    def cell(column: Column, day: date) -> Cell:
        member = column.member
        away = any(days.covers(member.pk, day) for days in days_away)
        return Cell(column, cells[member.pk, day], away, member.is_busy_on(day))

    rows = []
    for day in round.days:
        rows.append((day, [cell(column, day) for column in columns]))
    earlier_row = []
    if any(earlier.values()):
        earlier_row = [Cell(column, earlier[column.member.pk]) for column in columns]
    return Board(columns, rows, round.household.today(), chosen, earlier_row)


def _column(member: Member, short_name: str, held: list[Turn], done_for_others: int) -> Column:
    turns = [turn for turn in held if not turn.skipped_at]
    ticked = [turn for turn in turns if turn.done_at]
    done_by_others = sum(1 for turn in ticked if turn.done_by_id)
    has_excused = any(turn.excused and not turn.done_at for turn in turns)
    return Column(
        member=member,
        short_name=short_name,
        total=len(turns),
        done=len(ticked) - done_by_others,
        done_by_others=done_by_others,
        done_for_others=done_for_others,
        expects_ticks=member.ticking != Member.Ticking.NEVER and not has_excused,
        minutes=sum(turn.minutes for turn in turns if turn.minutes),
        width=_width(held),
    )


def _load_earlier(round: Round) -> list[Turn]:
    """Return the overdue turns of earlier rounds. One closed today stays, so it can be undone."""
    household = round.household
    today = household.today()
    midnight = household.end_of(today - timedelta(1))
    closed_today = Q(done_at__gte=midnight) | Q(skipped_at__gte=midnight)
    turns = turns_of(household).not_withdrawn().with_life().select_related("chore", "done_by")
    found = turns.filter(
        outlasts_its_round(today) | closed_today, round__starts_on__lt=round.starts_on
    )
    return in_order(turn for turn in found if life.state_if_left(turn, today) == life.State.OVERDUE)


def _width(turns: list[Turn]) -> int:
    fullest_day = max(Counter(turn.day for turn in turns).values(), default=0)
    return min(max(fullest_day, NARROWEST), WIDEST)

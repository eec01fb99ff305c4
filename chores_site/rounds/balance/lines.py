"""What one turn adds to the balance, as a function of its facts.

Its work counts for whoever did it or holds it, and was planned for whom the split names. Each step
from the one to the other is a line, so that a gift or a trade can be left out.

Say that a turn was planned for Ada, that Ben took it over, and that Sam then did it. The first line
puts Ben ahead and Ada behind, and the second puts Sam ahead and Ben behind. Ben comes out even. Had
he taken it as a gift, Ada would come out even instead.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from chores_site.rounds import life
from chores_site.rounds.models import CountedDays, Entry, HandOver, Turn


class Line(NamedTuple):
    kind: Entry.Kind
    ahead_id: int | None
    behind_id: int
    hand_over_id: int | None = None
    is_gift: bool = False


def lines_of(turn: Turn, favours: Sequence[HandOver], counted: Sequence[CountedDays]) -> list[Line]:
    """Return the turn's lines. `favours` are its hand-overs, less those in a trade that stands.

    A member's own turn is outside the split, and has no lines.
    """
    if turn.own or has_left_the_plan(turn):
        return []
    lines = [Line(Entry.Kind.TAKEN_OVER, h.taker_id, h.giver_id, h.pk, h.is_gift) for h in favours]
    if turn.done_by_id:
        lines.append(Line(Entry.Kind.DONE_FOR, turn.done_by_id, turn.holder_id, None, turn.is_gift))
    elif _is_missed(turn, counted):
        lines.append(Line(Entry.Kind.MISSED, None, turn.holder_id))
    return lines


def involves_a_helper(turn: Turn, line: Line, helper_ids: Collection[int]) -> bool:
    return not {turn.planned_for_id, line.ahead_id, line.behind_id}.isdisjoint(helper_ids)


def has_left_the_plan(turn: Turn) -> bool:
    return bool(turn.skipped_at or turn.withdrawn_at)


def _is_missed(turn: Turn, counted: Sequence[CountedDays]) -> bool:
    if turn.done_at or turn.excused or not life.can_be_missed(turn.lasts):
        return False
    return any(days.saw_the_end_of(turn.last_day) for days in counted)

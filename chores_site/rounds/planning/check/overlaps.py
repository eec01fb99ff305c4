"""Rule 10: a member has no two turns at the same time.

A turn lasts from its clock time for as many minutes as the split counts. Morning, afternoon and
evening are no clock times, and overlap with nothing.
"""

from collections.abc import Iterator, Mapping
from itertools import chain

from chores_site.rounds.planning.check.findings import Finding
from chores_site.rounds.planning.check.judged import JudgedPlan, by_holder_and_day
from chores_site.rounds.planning.check.violations import Cause, Rule
from chores_site.rounds.planning.slot import Slot


def overlaps(plan: JudgedPlan, timed_chores: Mapping[int, list[Slot]]) -> Iterator[Finding]:
    """Yield a finding for each turn that overlaps another turn of its holder.

    `timed_chores` has the turns of all chores with a clock time, by chore.
    """
    for slots in by_holder_and_day(chain(*timed_chores.values())).values():
        if len(slots) < 2 or slots[0].decided_day < plan.facts.today:
            continue
        # A turn that has just come to this list is the first to leave it.
        for slot in sorted(slots, key=plan.is_as_stored):
            others = [other for other in slots if other.team != slot.team]
            count = sum(plan.facts.overlap(slot, other) for other in others)
            if count:
                about = (slot.chore_id, slot.ref, [slot], slot.holder_id)
                yield Finding(Rule.OVERLAPS, Cause.AT_THE_SAME_TIME, *about, excess=count)

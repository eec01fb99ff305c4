"""Plans: an audited split of a round with a day for each turn, ready to be saved."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from allocator.engine.results import Method
from allocator.split import Origin, Split
from allocator.splitting import choose_owners, judge
from chores_site.rounds.planning import days, memory
from chores_site.rounds.planning.draft import Draft
from chores_site.rounds.planning.slots import Slot


@dataclass(frozen=True)
class Plan:
    draft: Draft
    split: Split
    slots: list[Slot]


def searched(draft: Draft, method: Method = "best") -> Plan:
    """Let the engine decide every undecided turn."""
    owners, origin = choose_owners(
        draft.problem,
        method=method,
        seed=new_seed(),
        history=memory.history(draft),
        repeat="keep" if draft.round.household.repeat == "keep" else "rotate",
        held=draft.held,
    )
    # Holding open turns narrows the search, so the method's guarantee does not cover the result.
    narrowed = any(slot.member_id and not slot.settled for slot in draft.slots)
    usual = memory.usual(draft)
    dealt = days.interleaved(draft, owners, usual)
    return given(draft, dealt, replace(origin, altered=narrowed), usual)


def given(
    draft: Draft,
    owners: Sequence[int],
    origin: Origin,
    usual: Mapping[int, days.Habit] | None = None,
) -> Plan:
    split = judge(draft.problem, owners, origin)
    return Plan(draft, split, days.placed(draft, owners, usual or {}) + draft.aside)


def new_seed() -> int:
    return secrets.randbelow(10**9)

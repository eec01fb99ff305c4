"""Plans: an audited split of a round with a day for each turn, ready to be saved."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from allocator.engine.results import Method
from allocator.split import Origin, Split
from allocator.splitting import choose_owners, judge
from chores_site.rounds.planning import days, memory, tally
from chores_site.rounds.planning.draft import Draft
from chores_site.rounds.planning.facts import Past, Slot


@dataclass(frozen=True)
class Plan:
    draft: Draft
    split: Split
    slots: list[Slot]


def search_plan(draft: Draft, past: Past, method: Method = "best") -> Plan:
    """Let the engine decide every undecided turn."""
    owners, origin = choose_owners(
        draft.problem,
        method=method,
        seed=new_seed(),
        history=memory.tabulate_history(draft, past),
        repeat="keep" if past.keep else "rotate",
        held=draft.held,
        tally=tally.for_the_engine(past.tally, draft.problem, spared=draft.facts.habits.neglecting),
    )
    # Holding open turns narrows the search, so the method's guarantee does not cover the result.
    narrowed = any(
        slot.planned_for_id and not (slot.settled or slot.agreed) for slot in draft.slots
    )
    earlier = memory.match_earlier_turns(draft, past)
    interleaved = days.interleave_owners(draft, owners, earlier)
    return make_plan(draft, interleaved, replace(origin, altered=narrowed), earlier)


def make_plan(
    draft: Draft, owners: Sequence[int], origin: Origin, earlier: Mapping[int, Slot] | None = None
) -> Plan:
    """Audit these owners, and give each turn a day."""
    split = judge(draft.problem, owners, origin)
    return Plan(draft, split, days.assign_days(draft, owners, earlier or {}))


def new_seed() -> int:
    return secrets.randbelow(10**9)

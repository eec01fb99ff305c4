"""Plans: an audited split of a round with a day for each turn, ready to be saved."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from allocator.engine.results import Method
from allocator.split import Origin, Split
from allocator.splitting import choose_owners, judge
from chores_site.rounds.planning import days, memory, remainders
from chores_site.rounds.planning.draft import Draft
from chores_site.rounds.planning.facts import Past, Slot


@dataclass(frozen=True)
class Plan:
    draft: Draft
    split: Split
    slots: list[Slot]


def search_plan(draft: Draft, past: Past, method: Method = "best") -> Plan:
    """Let the engine decide every undecided turn."""
    plain = _search(draft, past, method)
    if plain.split.verdicts.ef.holds or not past.remainders or method != "best":
        return plain
    # Somebody has to be envious. It should not be the same member again, if that costs no verdict.
    leaning = _search(draft, past, method, remainders.lean(draft.problem, past.remainders))
    before, after = plain.split.verdicts, leaning.split.verdicts
    pairs = ((before.ef1, after.ef1), (before.mms, after.mms), (before.pareto, after.pareto))
    as_fair = after.ef1.holds and all(new.holds or not old.holds for old, new in pairs)
    return leaning if as_fair else plain


def _search(draft: Draft, past: Past, method: Method, lean: list[list[int]] | None = None) -> Plan:
    owners, origin = choose_owners(
        draft.problem,
        method=method,
        seed=new_seed(),
        history=memory.tabulate_history(draft, past),
        repeat="keep" if past.keep else "rotate",
        held=draft.held,
        lean=lean,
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

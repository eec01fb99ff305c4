"""Plans: an audited split of a round with a day for each turn, ready to be saved."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from allocator.engine.results import Method
from allocator.split import Origin, Split
from allocator.splitting import choose_owners, judge
from chores_site.rounds.planning import days, memory, tally
from chores_site.rounds.planning.draft import Draft
from chores_site.rounds.planning.facts import Past
from chores_site.rounds.planning.finishing import finish
from chores_site.rounds.planning.slot import Slot


@dataclass(frozen=True)
class Plan:
    draft: Draft
    split: Split
    slots: list[Slot]


def search_plan(
    draft: Draft, past: Past, method: Method = "best", debtors: Mapping[str, int] | None = None
) -> Plan:
    """Let the engine decide every undecided turn, and return a plan that passes the plan check.

    `debtors` names, by ref, the members who owe a turn to whoever it goes to.
    """
    found, origin = _search(draft, past, method)
    finished = finish(draft.facts, found, debtors or {})
    if not debtors and method == "best":
        wanted = _to_search_again(draft, found, finished)
        if wanted:
            draft = draft.with_slots(wanted)
            found, origin = _search(draft, past, method)
            finished = finish(draft.facts, found, {})
    # Somebody who might have been needed on a busy day, and was not, sits the round out.
    has_its_people = draft.index_of.keys() <= draft.facts.shares(finished).keys()
    if finished == found and has_its_people:
        return make_plan(draft, found, origin)
    draft = draft.with_slots(finished)
    origin = replace(origin, altered=origin.altered or _any_changed_hands(found, finished))
    return make_plan(draft, [*draft.slots, *draft.unjudged], origin)


def _search(draft: Draft, past: Past, method: Method) -> tuple[list[Slot], Origin]:
    """Return every slot with a member and a day, in the draft's order, and the split's origin."""
    # Holding open turns narrows the search, so the method's guarantee does not cover the result.
    narrowed = any(draft.problem.turns[item].pinned_to is None for item in draft.held)
    if method == "best" and len(draft.held) == len(draft.slots):
        origin = Origin(method=method, seed=new_seed(), altered=narrowed)
        return days.assign_days(draft, list(draft.held.values()), {}), origin
    chosen, origin = choose_owners(
        draft.problem,
        method=method,
        seed=new_seed(),
        history=memory.tabulate_history(draft, past),
        repeat="keep" if past.keep else "rotate",
        held=draft.held,
        tally=tally.for_the_engine(past.tally, draft.problem, spared=draft.facts.habits.neglecting),
    )
    earlier = memory.match_earlier_turns(draft, past)
    owners = days.interleave_owners(draft, chosen, earlier)
    return days.assign_days(draft, owners, earlier), replace(origin, altered=narrowed)


def _any_changed_hands(before: list[Slot], after: list[Slot]) -> bool:
    return [slot.holder_id for slot in before] != [slot.holder_id for slot in after]


def _to_search_again(draft: Draft, found: list[Slot], finished: list[Slot]) -> list[Slot]:
    """Return the slots for a second search, which makes up for turns that have changed hands.

    The list is empty if none has, or if the search would have nothing to decide.
    """
    if not _any_changed_hands(found, finished):
        return []
    slots = []
    for item, turn in enumerate(draft.problem.turns):
        is_up_to_the_search = turn.pinned_to is None and turn.together is None
        is_unchanged = found[item] == finished[item]
        if is_up_to_the_search and is_unchanged:
            slots.append(draft.slots[item])
        else:
            slots.append(finished[item])
    if all(slot.planned_for_id is not None for slot in slots):
        return []
    unjudged = finished[len(slots) :]
    return slots + unjudged


def make_plan(draft: Draft, slots: Sequence[Slot], origin: Origin) -> Plan:
    """Audit the draft's turns with the members that `slots` gives them, in the draft's order."""
    index_of = draft.index_of
    owners = [index_of[slot.decided_planned_for_id] for slot in slots[: len(draft.slots)]]
    return Plan(draft, judge(draft.problem, owners, origin), list(slots))


def new_seed() -> int:
    return secrets.randbelow(10**9)

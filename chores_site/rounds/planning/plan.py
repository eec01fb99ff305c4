"""Plans: an audited split of a round with a day for each turn, ready to be saved."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, replace

from django.db.models import Count

from allocator.engine.results import Method
from allocator.split import Origin, Split
from allocator.splitting import History, choose_owners, judge
from chores_site.rounds.models import Turn
from chores_site.rounds.planning import days
from chores_site.rounds.planning.draft import Draft
from chores_site.rounds.planning.slots import Slot

ROUNDS_REMEMBERED = 12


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
        seed=secrets.randbelow(10**9),
        history=_history(draft),
        repeat="keep" if draft.round.household.repeat == "keep" else "rotate",
        held=draft.held,
    )
    # Holding open turns narrows the search, so the method's guarantee does not cover the result.
    narrowed = any(slot.member_id and not slot.settled for slot in draft.slots)
    return given(draft, days.interleaved(draft, owners), replace(origin, altered=narrowed))


def given(draft: Draft, owners: Sequence[int], origin: Origin) -> Plan:
    split = judge(draft.problem, owners, origin)
    return Plan(draft, split, days.placed(draft, owners) + draft.aside)


def _history(draft: Draft) -> History:
    """Earlier rounds as they were lived. To keep things as they are, this round counts too."""
    round, problem = draft.round, draft.problem
    rounds = round.household.rounds.filter(starts_on__lte=round.starts_on)
    if round.household.repeat != "keep":
        rounds = rounds.exclude(pk=round.pk)
    ids = list(rounds.values_list("pk", flat=True)[:ROUNDS_REMEMBERED])
    turns = Turn.objects.filter(round__in=ids).order_by()
    rows = turns.values_list("round", "member", "chore").annotate(count=Count("pk"))
    counts = {(round_id, member, chore): count for round_id, member, chore, count in rows}
    return [
        [
            [counts.get((pk, p.ref, chore.ref), 0) for chore in problem.chores]
            for p in problem.people
        ]
        for pk in ids
    ]

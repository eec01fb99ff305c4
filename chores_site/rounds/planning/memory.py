"""What a new split takes from the ones before it."""

from collections import defaultdict
from datetime import date

from django.db.models import Count

from allocator.splitting import History
from chores_site.rounds.models import Turn
from chores_site.rounds.planning.days import Habit
from chores_site.rounds.planning.draft import Draft

# Enough weekly rounds to see who last had a quarterly chore.
ROUNDS_REMEMBERED = 14


def history(draft: Draft) -> History:
    """Earlier rounds as they were lived. To keep things as they are, this round counts too."""
    round, problem = draft.round, draft.problem
    rounds = round.household.rounds.filter(starts_on__lte=round.starts_on)
    if round.household.repeat != "keep":
        rounds = rounds.exclude(pk=round.pk)
    ids = list(rounds.values_list("pk", flat=True)[:ROUNDS_REMEMBERED])
    turns = Turn.objects.filter(round__in=ids).order_by()
    rows = turns.values_list("round", "member", "chore").annotate(count=Count("pk"))
    counts = {(round_id, member, chore): count for round_id, member, chore, count in rows}
    chores = [chore.ref for chore in problem.chores]
    # A chore with no turn in this round was work all the same.
    chores += sorted({chore for _round, _member, chore in counts}.difference(chores))
    return [
        [[counts.get((pk, person.ref, chore), 0) for chore in chores] for person in problem.people]
        for pk in ids
    ]


def usual(draft: Draft) -> dict[int, Habit]:
    """For each of the draft's turns, who has it now or, to keep things, who had it last round."""
    round = draft.round
    if round.pk:
        now = {turn.ref: Habit(turn.member_id, turn.day) for turn in round.turns.all()}
        return {item: now[slot.ref] for item, slot in enumerate(draft.slots) if slot.ref in now}
    last = round.household.rounds.first()
    if last is None or round.household.repeat != "keep":
        return {}
    shift = round.starts_on - last.starts_on
    habits: dict[tuple[int, date], list[Habit]] = defaultdict(list)
    for turn in last.turns.order_by("pk"):
        habits[turn.chore_id, turn.first_day + shift].append(
            Habit(turn.member_id, turn.day + shift)
        )
    return {
        item: same.pop(0)
        for item, slot in enumerate(draft.slots)
        if (same := habits[slot.chore_id, slot.first_day])
    }

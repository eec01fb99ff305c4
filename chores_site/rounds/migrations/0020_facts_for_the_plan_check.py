"""Work out from the stored rounds whom and what they took in, and which turns an admin adjusted."""

from datetime import date
from typing import Any
from zoneinfo import ZoneInfo

from django.db import migrations
from django.db.models import Min

# The running round, and the one that is split ahead. No earlier one is ever planned again.
ROUNDS_STILL_PLANNED = 2


def fill_in(apps: Any, schema_editor: Any) -> None:
    households = apps.get_model("households", "Household").objects
    households.filter(needs_mending=True).update(repairs_asked=1)
    for household in households.iterator():
        rounds = list(household.rounds.order_by("-starts_on")[:ROUNDS_STILL_PLANNED])
        for round in rounds:
            versions = list(round.versions.order_by("number"))
            if versions:
                note_members(household, round, versions)
                note_adjustments(round, versions)
        note_chores(household, rounds)


def note_members(household: Any, round: Any, versions: list[Any]) -> None:
    """A member is in a round if any split of it names them, or if they were away throughout."""
    named = {person["ref"] for version in versions for person in version.data["people"]}
    split_on = versions[0].created_at.astimezone(ZoneInfo(household.time_zone)).date()
    earlier = household.members.filter(joined_on__lt=split_on).values_list("pk", flat=True)
    round.member_ids = sorted(named.union(earlier))
    round.save(update_fields=["member_ids"])


def note_adjustments(round: Any, versions: list[Any]) -> None:
    adjusted: dict[str, int] = {}
    before: dict[str, int] = {}
    for version in versions:
        people, turns = version.data["people"], version.data["turns"]
        owners = zip(turns, version.data["owners"], strict=True)
        after = {turn["ref"]: people[owner]["ref"] for turn, owner in owners}
        if version.cause == "adjusted":
            adjusted.update(after.items() - before.items())
        elif version.cause in ("split", "restored"):
            adjusted = {}
        before = after
    for ref, member_id in adjusted.items():
        round.turns.filter(ref=ref, planned_for=member_id).update(adjusted=True)


def note_chores(household: Any, rounds: list[Any]) -> None:
    begun = [round.starts_on for round in rounds if not round.split_ahead]
    chores = household.chores.annotate(first_round=Min("turns__round__starts_on"))
    for chore in chores:
        if chore.was_split:
            chore.planned_from = chore.first_round or min(begun, default=date.min)
        # Planning chooses a first due day at a split, and only a given one clears the last tick.
        was_ticked = chore.turns.filter(lasts="longer", done_at__isnull=False).exists()
        was_given = not chore.was_split or (was_ticked and not chore.last_done_on)
        chore.first_due_given = bool(chore.first_due) and was_given
        chore.save(update_fields=["planned_from", "first_due_given"])


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0016_plan_check"),
        ("rounds", "0019_plan_check"),
    ]

    operations = [migrations.RunPython(fill_in, migrations.RunPython.noop)]

from typing import Any

from django.db import migrations

from allocator import stored
from chores_site.rounds.planning.tally import envy_in


def start_from_stored_splits(apps: Any, schema_editor: Any) -> None:
    Round, Event = apps.get_model("rounds", "Round"), apps.get_model("households", "Event")
    for round in Round.objects.iterator():
        split = stored.from_json(round.versions.latest("number").data)
        gone = round.turns.exclude(skipped_at=None, withdrawn_at=None).values_list("ref", flat=True)
        Round.objects.filter(pk=round.pk).update(envy=envy_in(split, set(gone)).to_json())
    for event in Event.objects.filter(kind="even"):
        begun = Round.objects.filter(household=event.household_id, starts_on__lte=event.day)
        begun.update(called_even=True)


class Migration(migrations.Migration):
    dependencies = [("households", "0011_ticking"), ("rounds", "0012_tally")]

    operations = [migrations.RunPython(start_from_stored_splits)]

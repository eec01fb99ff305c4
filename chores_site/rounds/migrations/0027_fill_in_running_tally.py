from typing import Any

from django.db import migrations

from chores_site.rounds.balance.months import Tally


def add_up_stored_rounds(apps: Any, schema_editor: Any) -> None:
    Household = apps.get_model("households", "Household")
    RunningTally = apps.get_model("rounds", "RunningTally")
    for household in Household.objects.iterator():
        joined = dict(household.members.filter(removed_at=None).values_list("pk", "joined_on"))
        tally = Tally()
        for round in household.rounds.filter(called_even=False).order_by("starts_on"):
            tally = tally.with_round(round, joined)
            RunningTally.objects.update_or_create(round=round, defaults={"data": tally.to_json()})


class Migration(migrations.Migration):
    dependencies = [("rounds", "0026_running_tally")]

    operations = [migrations.RunPython(add_up_stored_rounds, migrations.RunPython.noop)]

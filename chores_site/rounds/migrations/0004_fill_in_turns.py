from datetime import date
from typing import Any

from django.db import migrations


def fill_in(apps: Any, schema_editor: Any) -> None:
    """What planning used to work out from a turn's ref, and what accepted swaps had agreed."""
    Turn, Swap = (apps.get_model("rounds", name) for name in ("Turn", "Swap"))
    turns = Turn.objects.select_related("chore").order_by("pk")
    last = 0
    while batch := list(turns.filter(pk__gt=last)[:1000]):
        for turn in batch:
            day = date.fromisoformat(turn.ref.split("-")[1])
            turn.falls_on = turn.chore.first_due if turn.one_off else day
        Turn.objects.bulk_update(batch, ["falls_on"])
        last = batch[-1].pk
    for swap in Swap.objects.filter(state="accepted"):
        for ref, member in ((swap.given_ref, swap.taker_id), (swap.taken_ref, swap.giver_id)):
            Turn.objects.filter(round=swap.round_id, ref=ref, member=member).update(agreed=True)
    chores = apps.get_model("households", "Chore").objects
    chores.filter(pk__in=Turn.objects.values("chore")).update(was_split=True)


class Migration(migrations.Migration):
    dependencies = [("rounds", "0003_kinds_of_chore")]

    operations = [migrations.RunPython(fill_in, migrations.RunPython.noop)]

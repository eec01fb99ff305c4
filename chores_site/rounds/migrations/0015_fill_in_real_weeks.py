from typing import Any

from django.db import migrations
from django.db.models import Max


def fill_in(apps: Any, schema_editor: Any) -> None:
    Turn, Chore = apps.get_model("rounds", "Turn"), apps.get_model("households", "Chore")
    # Only new chores count from when they were last done.
    Chore.objects.update(by_calendar=True)
    ticked = Turn.objects.filter(lasts="longer", one_off=False, own=False).exclude(done_at=None)
    for chore_id, done_at in ticked.order_by().values_list("chore").annotate(Max("done_at")):
        Chore.objects.filter(pk=chore_id).update(last_done_on=done_at.date())
    later_that_day = Turn.objects.exclude(occurrence__endswith="-1").filter(one_off=False)
    for name in set(later_that_day.values_list("occurrence", flat=True)):
        chore_id, _day, number = name.split("-")
        later_that_day.filter(chore=chore_id, occurrence=name).update(number=int(number))


class Migration(migrations.Migration):
    dependencies = [("households", "0012_real_weeks"), ("rounds", "0014_real_weeks")]

    operations = [migrations.RunPython(fill_in)]

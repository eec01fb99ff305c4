from typing import Any

from django.db import migrations


def drop_leavers(apps: Any, schema_editor: Any) -> None:
    """An empty list stands for everybody, so a chore whose owners have all left is paused."""
    Chore, Member = (apps.get_model("households", name) for name in ("Chore", "Member"))
    for chore in Chore.objects.filter(kind="own"):
        staying = Member.objects.filter(pk__in=chore.own_for, removed_at=None).order_by("pk")
        if len(staying) < len(chore.own_for):
            Chore.objects.filter(pk=chore.pk).update(
                own_for=[member.pk for member in staying], paused=chore.paused or not staying
            )


class Migration(migrations.Migration):
    dependencies = [("households", "0009_life_of_a_turn")]

    operations = [migrations.RunPython(drop_leavers, migrations.RunPython.noop)]

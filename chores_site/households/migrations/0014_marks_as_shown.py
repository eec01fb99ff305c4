from typing import Any

from django.db import migrations
from django.db.models import F


def take_as_shown(apps: Any, schema_editor: Any) -> None:
    """Their values at the last split were not kept."""
    apps.get_model("households", "Mark").objects.filter(sealed=False).update(last_shown=F("value"))


class Migration(migrations.Migration):
    dependencies = [("households", "0013_leavers")]

    operations = [migrations.RunPython(take_as_shown, migrations.RunPython.noop)]

from typing import Any

from django.db import migrations, models


def confirm(apps: Any, schema_editor: Any) -> None:
    apps.get_model("households", "Member").objects.update(confirmed_email=models.F("email"))


class Migration(migrations.Migration):
    dependencies = [("households", "0005_outbox")]

    operations = [migrations.RunPython(confirm, migrations.RunPython.noop)]

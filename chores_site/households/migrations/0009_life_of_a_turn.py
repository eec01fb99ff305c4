import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("households", "0008_news")]

    operations = [
        migrations.AddField(
            "chore", "finished", models.BooleanField(default=False, editable=False)
        ),
        migrations.AddField(
            "household",
            "next_visit_at",
            models.DateTimeField(db_index=True, default=django.utils.timezone.now, editable=False),
        ),
    ]

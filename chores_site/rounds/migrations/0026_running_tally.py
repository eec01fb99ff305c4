import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("rounds", "0025_times_in_offers")]

    operations = [
        migrations.CreateModel(
            name="RunningTally",
            fields=[
                (
                    "round",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="running_tally",
                        serialize=False,
                        to="rounds.round",
                    ),
                ),
                ("data", models.JSONField()),
            ],
            options={"verbose_name_plural": "running tallies"},
        ),
        migrations.AddIndex(
            model_name="turn",
            index=models.Index(fields=["chore", "done_at", "last_day"], name="ticks_of_a_chore"),
        ),
    ]

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0002_minutes"),
    ]

    operations = [
        migrations.AddField(
            model_name="chore",
            name="kind",
            field=models.CharField(default="shared", max_length=6),
        ),
        migrations.AddField(
            model_name="chore",
            name="own_for",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="chore",
            name="paused",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="chore",
            name="people",
            field=models.PositiveSmallIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="chore",
            name="season_first",
            field=models.PositiveSmallIntegerField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="chore",
            name="season_last",
            field=models.PositiveSmallIntegerField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="chore",
            name="was_split",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.AddField(
            model_name="chore",
            name="week_of_month",
            field=models.SmallIntegerField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="household",
            name="needs_mending",
            field=models.BooleanField(db_index=True, default=False, editable=False),
        ),
        migrations.AddField(
            model_name="household",
            name="start_weekday",
            field=models.PositiveSmallIntegerField(
                blank=True,
                choices=[
                    (0, "Monday"),
                    (1, "Tuesday"),
                    (2, "Wednesday"),
                    (3, "Thursday"),
                    (4, "Friday"),
                    (5, "Saturday"),
                    (6, "Sunday"),
                ],
                null=True,
                verbose_name="rounds begin on",
            ),
        ),
    ]

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="chore",
            name="minutes",
            field=models.PositiveSmallIntegerField(default=15),
        ),
        migrations.AddField(
            model_name="chore",
            name="minutes_guessed",
            field=models.BooleanField(default=True),
        ),
        migrations.AddField(
            model_name="event",
            name="changes",
            field=models.JSONField(default=list),
        ),
        # A household that exists goes on counting every turn the same, and is asked for times.
        migrations.AddField(
            model_name="household", name="ask_for_times", field=models.BooleanField(default=True)
        ),
        migrations.AddField(
            model_name="household", name="counts_minutes", field=models.BooleanField(default=False)
        ),
        migrations.AlterField(
            model_name="household",
            name="ask_for_times",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.AlterField(
            model_name="household",
            name="counts_minutes",
            field=models.BooleanField(default=True, verbose_name="count how long each chore takes"),
        ),
    ]

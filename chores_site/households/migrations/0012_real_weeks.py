from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0011_ticking"),
    ]

    operations = [
        migrations.AddField(
            model_name="chore",
            name="by_calendar",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="chore",
            name="in_turns",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="chore",
            name="last_done_on",
            field=models.DateField(blank=True, editable=False, null=True),
        ),
        migrations.AddField(
            model_name="chore",
            name="times_of_day",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="chore",
            name="usual_days",
            field=models.CharField(blank=True, max_length=7),
        ),
        migrations.AddField(
            model_name="member",
            name="busy_days",
            field=models.CharField(blank=True, max_length=6),
        ),
    ]

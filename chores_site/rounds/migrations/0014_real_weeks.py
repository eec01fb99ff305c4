from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("rounds", "0013_start_the_tally"),
    ]

    operations = [
        migrations.AddField(
            model_name="absence",
            name="days_each_time",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="absence",
            name="every_weeks",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="turn",
            name="number",
            field=models.PositiveSmallIntegerField(default=1),
        ),
    ]

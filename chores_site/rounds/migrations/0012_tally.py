from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("rounds", "0011_what_a_turn_cannot_be"),
    ]

    operations = [
        migrations.RemoveField(
            model_name="round",
            name="remainders",
        ),
        migrations.AddField(
            model_name="round",
            name="called_even",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="round",
            name="envy",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="turn",
            name="excused",
            field=models.BooleanField(default=False),
        ),
    ]

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("rounds", "0018_pulse_before_jumps"),
    ]

    operations = [
        migrations.AddField(
            model_name="round", name="member_ids", field=models.JSONField(default=list)
        ),
        migrations.AddField(model_name="round", name="unmet", field=models.JSONField(default=list)),
        migrations.AddField(
            model_name="turn", name="adjusted", field=models.BooleanField(default=False)
        ),
        migrations.AddField(
            model_name="turn", name="covered", field=models.BooleanField(default=False)
        ),
        migrations.RemoveConstraint(model_name="turn", name="a_turn_changes_hands_by_agreement"),
        migrations.AddConstraint(
            model_name="turn",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("agreed", True),
                    ("covered", True),
                    ("holder", models.F("planned_for")),
                    _connector="OR",
                ),
                name="a_turn_changes_hands_by_agreement",
            ),
        ),
    ]

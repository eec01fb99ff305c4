import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0010_own_chores_of_leavers"),
        ("rounds", "0010_facts_of_turns"),
    ]

    operations = [
        migrations.AlterField(
            model_name="turn",
            name="planned_for",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="households.member",
            ),
        ),
        migrations.AddIndex(
            model_name="turn",
            index=models.Index(fields=["chore", "day"], name="turns_of_a_chore"),
        ),
        migrations.AddConstraint(
            model_name="turn",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("done_at", None), ("skipped_at", None)),
                    models.Q(("done_at", None), ("withdrawn_at", None)),
                    models.Q(("skipped_at", None), ("withdrawn_at", None)),
                    _connector="OR",
                ),
                name="a_turn_ends_in_one_way",
            ),
        ),
        migrations.AddConstraint(
            model_name="turn",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("done_by", None),
                    models.Q(
                        ("done_at__isnull", False),
                        models.Q(("done_by", models.F("holder")), _negated=True),
                    ),
                    _connector="OR",
                ),
                name="a_favour_is_done_by_another",
            ),
        ),
        migrations.AddConstraint(
            model_name="turn",
            constraint=models.CheckConstraint(
                condition=models.Q(("is_gift", False), ("done_by__isnull", False), _connector="OR"),
                name="a_gift_is_a_favour",
            ),
        ),
        migrations.AddConstraint(
            model_name="turn",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("day__lte", models.F("last_day")), ("first_day__lte", models.F("day"))
                ),
                name="a_turn_is_in_its_window",
            ),
        ),
        migrations.AddConstraint(
            model_name="turn",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("agreed", True), ("holder", models.F("planned_for")), _connector="OR"
                ),
                name="a_turn_changes_hands_by_agreement",
            ),
        ),
    ]

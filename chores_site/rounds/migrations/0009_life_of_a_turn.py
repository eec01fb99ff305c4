import django.db.models.deletion
from django.db import migrations, models

CASCADE = django.db.models.deletion.CASCADE


def own_id() -> "models.BigAutoField[int, int]":
    return models.BigAutoField(
        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
    )


class Migration(migrations.Migration):
    dependencies = [("households", "0009_life_of_a_turn"), ("rounds", "0008_news")]

    operations = [
        migrations.RenameField("turn", "member", "holder"),
        migrations.AddField(
            "turn",
            "occurrence",
            models.CharField(default="", max_length=48),
            preserve_default=False,
        ),
        migrations.AddField(
            "turn",
            "lasts",
            models.CharField(
                choices=[("day", "day"), ("round", "round"), ("longer", "longer")],
                default="round",
                max_length=6,
            ),
            preserve_default=False,
        ),
        migrations.AddField("turn", "next_day", models.DateField(blank=True, null=True)),
        migrations.AddField("turn", "is_gift", models.BooleanField(default=False)),
        migrations.AddField("turn", "withdrawn_at", models.DateTimeField(blank=True, null=True)),
        migrations.AlterField(
            "swap",
            "state",
            models.CharField(
                choices=[
                    (state, state)
                    for state in ("offered", "accepted", "declined", "withdrawn", "lapsed")
                ],
                default="offered",
                max_length=9,
            ),
        ),
        migrations.CreateModel(
            name="HandOver",
            fields=[
                ("id", own_id()),
                ("is_gift", models.BooleanField(default=False)),
                ("giver", models.ForeignKey("households.member", CASCADE, related_name="+")),
                ("taker", models.ForeignKey("households.member", CASCADE, related_name="+")),
                (
                    "trade",
                    models.ForeignKey(
                        "rounds.swap", CASCADE, blank=True, null=True, related_name="halves"
                    ),
                ),
                ("turn", models.ForeignKey("rounds.turn", CASCADE, related_name="hand_overs")),
            ],
            options={"ordering": ["pk"]},
        ),
        migrations.AddField(
            "entry",
            "hand_over",
            models.ForeignKey(
                "rounds.handover",
                django.db.models.deletion.SET_NULL,
                blank=True,
                null=True,
                related_name="+",
            ),
        ),
        migrations.CreateModel(
            name="CountedDays",
            fields=[
                ("id", own_id()),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
                (
                    "household",
                    models.ForeignKey("households.household", CASCADE, related_name="counted_days"),
                ),
            ],
            options={"ordering": ["last_day", "pk"], "verbose_name_plural": "counted days"},
        ),
    ]

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Household",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=60, verbose_name="name")),
                (
                    "time_zone",
                    models.CharField(default="UTC", max_length=64, verbose_name="time zone"),
                ),
                ("default_rate", models.PositiveSmallIntegerField(default=3)),
                (
                    "round_weeks",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "1 week"), (2, "2 weeks"), (4, "4 weeks")],
                        default=1,
                        verbose_name="length of a round",
                    ),
                ),
                (
                    "auto_start",
                    models.BooleanField(
                        default=False, verbose_name="start each new round automatically"
                    ),
                ),
                (
                    "repeat",
                    models.CharField(
                        choices=[("rotate", "Rotate"), ("keep", "Keep things as they are")],
                        default="rotate",
                        max_length=6,
                        verbose_name="from one round to the next",
                    ),
                ),
                (
                    "invitation_key",
                    models.CharField(blank=True, db_index=True, editable=False, max_length=32),
                ),
                (
                    "board_token",
                    models.CharField(blank=True, db_index=True, editable=False, max_length=32),
                ),
                ("revision", models.PositiveBigIntegerField(default=0, editable=False)),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=16)),
                ("actor", models.CharField(max_length=40)),
                ("subject", models.CharField(blank=True, max_length=80)),
                ("day", models.DateField()),
                (
                    "household",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="events",
                        to="households.household",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Chore",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name_key", models.TextField(editable=False)),
                ("removed_at", models.DateTimeField(blank=True, null=True)),
                ("name", models.CharField(max_length=80)),
                ("room", models.CharField(blank=True, max_length=40)),
                ("note", models.CharField(blank=True, max_length=300)),
                ("times", models.PositiveSmallIntegerField(default=1)),
                ("every", models.PositiveSmallIntegerField(default=1)),
                ("unit", models.CharField(default="week", max_length=5)),
                ("weekdays", models.CharField(blank=True, max_length=7)),
                ("day_of_month", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("first_due", models.DateField(blank=True, null=True)),
                (
                    "household",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="chores",
                        to="households.household",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name_key", models.TextField(editable=False)),
                ("removed_at", models.DateTimeField(blank=True, null=True)),
                ("name", models.CharField(max_length=40)),
                ("is_admin", models.BooleanField(default=False)),
                ("colour", models.PositiveSmallIntegerField(default=0)),
                ("rate", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("link_from", models.CharField(blank=True, editable=False, max_length=40)),
                ("rate_sealed", models.BooleanField(default=False, editable=False)),
                (
                    "share_percent",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (100, "A full share"),
                            (75, "Three quarters"),
                            (50, "Half"),
                            (25, "A quarter"),
                        ],
                        default=100,
                        verbose_name="share of the work",
                    ),
                ),
                ("joined_on", models.DateField()),
                (
                    "calendar_token",
                    models.CharField(blank=True, db_index=True, editable=False, max_length=32),
                ),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("email_since", models.DateTimeField(blank=True, null=True)),
                (
                    "household",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="members",
                        to="households.household",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="members",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Mark",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "value",
                    models.CharField(
                        choices=[("easy", "Easy"), ("difficult", "Difficult"), ("cannot", "Can’t")],
                        max_length=9,
                    ),
                ),
                ("sealed", models.BooleanField(default=False)),
                (
                    "chore",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="marks",
                        to="households.chore",
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="households.member",
                    ),
                ),
                (
                    "member",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="marks",
                        to="households.member",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="chore",
            name="pinned_to",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="households.member",
            ),
        ),
        migrations.AddConstraint(
            model_name="member",
            constraint=models.UniqueConstraint(
                condition=models.Q(("removed_at", None)),
                fields=("household", "name_key"),
                name="one_member_a_name",
            ),
        ),
        migrations.AddConstraint(
            model_name="member",
            constraint=models.UniqueConstraint(
                fields=("household", "user"), name="one_member_a_user"
            ),
        ),
        migrations.AddConstraint(
            model_name="mark",
            constraint=models.UniqueConstraint(fields=("member", "chore"), name="one_mark_a_chore"),
        ),
        migrations.AddConstraint(
            model_name="chore",
            constraint=models.UniqueConstraint(
                condition=models.Q(("removed_at", None)),
                fields=("household", "name_key"),
                name="one_chore_a_name",
            ),
        ),
    ]

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0003_kinds_of_chore"),
        ("rounds", "0002_minutes"),
    ]

    operations = [
        migrations.AddField(
            model_name="round",
            name="split_ahead",
            field=models.BooleanField(db_index=True, default=False),
        ),
        migrations.AddField(
            model_name="swap",
            name="given_day",
            field=models.DateField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="swap",
            name="taken_day",
            field=models.DateField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="turn",
            name="agreed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="turn",
            name="falls_on",
            field=models.DateField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="turn",
            name="own",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="turn",
            name="planned_for",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="households.member",
            ),
        ),
        migrations.AddField(
            model_name="turn",
            name="skipped_at",
            field=models.DateTimeField(blank=True, null=True),
        ),
    ]

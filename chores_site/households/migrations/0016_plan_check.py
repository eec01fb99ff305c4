from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0015_remind_at"),
    ]

    operations = [
        migrations.AddField(
            model_name="chore",
            name="planned_from",
            field=models.DateField(blank=True, editable=False, null=True),
        ),
        migrations.AddField(
            model_name="chore",
            name="first_due_given",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.AddField(
            model_name="household",
            name="repairs_asked",
            field=models.PositiveIntegerField(db_index=True, default=0, editable=False),
        ),
    ]

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0007_suggestions"),
    ]

    operations = [
        migrations.AddField(
            model_name="chore",
            name="emoji",
            field=models.CharField(blank=True, max_length=16),
        ),
        migrations.AddField(
            model_name="household",
            name="kitchen_token",
            field=models.CharField(blank=True, db_index=True, editable=False, max_length=32),
        ),
        migrations.AddField(
            model_name="member",
            name="push_news",
            field=models.BooleanField(default=True),
        ),
        migrations.AddField(
            model_name="member",
            name="push_overdue",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="member",
            name="push_today",
            field=models.BooleanField(default=True),
        ),
        migrations.AddField(
            model_name="member",
            name="reminder_hour",
            field=models.PositiveSmallIntegerField(default=8),
        ),
    ]

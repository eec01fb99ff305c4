from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("rounds", "0017_sent_reminder"),
    ]

    operations = [
        migrations.AddField(
            model_name="pulse",
            name="before_jumps",
            field=models.JSONField(blank=True, default=list),
        ),
    ]

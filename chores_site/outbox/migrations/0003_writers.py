from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("outbox", "0002_news"),
    ]

    operations = [
        migrations.AddField(
            model_name="message",
            name="about",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="message",
            name="writer",
            field=models.CharField(blank=True, max_length=8),
        ),
    ]

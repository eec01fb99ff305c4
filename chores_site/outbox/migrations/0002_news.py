from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("outbox", "0001_outbox"),
    ]

    operations = [
        migrations.AddField(
            model_name="message",
            name="server",
            field=models.CharField(blank=True, max_length=100),
        ),
    ]

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("rounds", "0006_outbox"),
    ]

    operations = [
        migrations.AddField(
            model_name="swap",
            name="message",
            field=models.CharField(blank=True, max_length=200),
        ),
    ]

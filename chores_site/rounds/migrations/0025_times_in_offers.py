from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("rounds", "0024_helpers"),
    ]

    operations = [
        migrations.AddField(
            model_name="swap",
            name="given_when",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="swap",
            name="taken_when",
            field=models.JSONField(blank=True, default=dict),
        ),
    ]

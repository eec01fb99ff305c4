from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0006_usage"),
    ]

    operations = [
        migrations.AddField(
            model_name="user",
            name="has_connected",
            field=models.BooleanField(default=False, editable=False),
        ),
    ]

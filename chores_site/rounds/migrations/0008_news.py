from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("rounds", "0007_suggestions"),
    ]

    operations = [
        migrations.RemoveField(
            model_name="version",
            name="affected",
        ),
    ]

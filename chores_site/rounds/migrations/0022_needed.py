from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("rounds", "0021_ticked_at"),
    ]

    operations = [
        migrations.AddField(
            model_name="entry", name="needed_since", field=models.DateField(blank=True, null=True)
        ),
    ]

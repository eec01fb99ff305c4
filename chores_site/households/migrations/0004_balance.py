from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0003_kinds_of_chore"),
    ]

    operations = [
        migrations.AddField(
            model_name="household",
            name="counts_missed_since",
            field=models.DateField(blank=True, editable=False, null=True),
        ),
    ]

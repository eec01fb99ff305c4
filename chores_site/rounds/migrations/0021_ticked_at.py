from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("rounds", "0020_facts_for_the_plan_check"),
    ]

    operations = [
        migrations.AddField(
            model_name="turn", name="ticked_at", field=models.DateTimeField(blank=True, null=True)
        ),
    ]

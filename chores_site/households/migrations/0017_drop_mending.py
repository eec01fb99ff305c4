from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0016_plan_check"),
        ("rounds", "0020_facts_for_the_plan_check"),
    ]

    operations = [
        migrations.RemoveField(model_name="chore", name="was_split"),
        migrations.RemoveField(model_name="household", name="needs_mending"),
    ]

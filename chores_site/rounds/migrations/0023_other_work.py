import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0018_needed"),
        ("rounds", "0022_needed"),
    ]

    operations = [
        migrations.AlterField(
            model_name="entry",
            name="chore",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="households.chore",
            ),
        ),
    ]

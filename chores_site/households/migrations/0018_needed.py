from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0017_drop_mending"),
    ]

    operations = [
        migrations.AddField(
            model_name="chore",
            name="needed_since",
            field=models.DateField(blank=True, editable=False, null=True),
        ),
    ]

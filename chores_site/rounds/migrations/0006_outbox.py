from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("rounds", "0005_balance"),
    ]

    operations = [
        migrations.AddField(
            model_name="turn",
            name="changed_at",
            field=models.DateTimeField(auto_now=True),
        ),
        migrations.AddField(
            model_name="turn",
            name="sequence",
            field=models.PositiveIntegerField(default=0),
        ),
    ]

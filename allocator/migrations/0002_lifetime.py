from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("allocator", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="keptsplit",
            name="visited_on",
            field=models.DateField(blank=True, db_index=True, null=True),
        ),
    ]

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("allocator", "0002_lifetime")]

    operations = [
        migrations.AddField(
            model_name="keptsplit", name="items", field=models.TextField(blank=True, default="")
        ),
    ]

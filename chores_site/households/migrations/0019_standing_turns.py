from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("households", "0018_needed")]

    operations = [
        migrations.AddField(
            model_name="chore",
            name="standing",
            field=models.JSONField(blank=True, default=list),
        ),
    ]

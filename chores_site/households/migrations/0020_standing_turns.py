from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("households", "0019_helpers")]

    operations = [
        migrations.AddField(
            model_name="chore",
            name="standing",
            field=models.JSONField(blank=True, default=list),
        ),
    ]

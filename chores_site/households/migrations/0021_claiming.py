from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("households", "0020_standing_turns")]

    operations = [
        migrations.AddField(
            model_name="member",
            name="is_claimable",
            field=models.BooleanField(default=False, editable=False),
        ),
    ]

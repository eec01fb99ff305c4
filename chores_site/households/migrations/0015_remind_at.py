import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0014_marks_as_shown"),
    ]

    operations = [
        migrations.AddField(
            model_name="member",
            name="remind_at",
            field=models.DateTimeField(default=django.utils.timezone.now, editable=False),
        ),
    ]

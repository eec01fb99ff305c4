import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0018_needed"),
        ("news", "0002_topics"),
    ]

    operations = [
        migrations.CreateModel(
            name="WelcomeAnswer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "member",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="welcome_answer",
                        to="households.member",
                    ),
                ),
            ],
        ),
    ]

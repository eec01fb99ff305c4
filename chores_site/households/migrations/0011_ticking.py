from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0010_own_chores_of_leavers"),
    ]

    operations = [
        migrations.AddField(
            model_name="member",
            name="ticking",
            field=models.CharField(
                choices=[
                    ("as_usual", "As Usual"),
                    ("asked", "Asked"),
                    ("answered", "Answered"),
                    ("never", "Never"),
                ],
                default="as_usual",
                editable=False,
                max_length=8,
            ),
        ),
    ]

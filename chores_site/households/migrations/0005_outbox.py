from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("households", "0004_balance"),
    ]

    operations = [
        migrations.AddField(
            model_name="chore",
            name="changed_at",
            field=models.DateTimeField(auto_now=True),
        ),
        migrations.AddField(
            model_name="household",
            name="busy_until",
            field=models.DateTimeField(blank=True, editable=False, null=True),
        ),
        migrations.AddField(
            model_name="member",
            name="confirmed_email",
            field=models.EmailField(blank=True, editable=False, max_length=254),
        ),
    ]

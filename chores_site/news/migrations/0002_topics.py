from django.db import migrations, models

import chores_site.news.vapid


class Migration(migrations.Migration):
    dependencies = [
        ("news", "0001_news"),
    ]

    operations = [
        migrations.AddField(
            model_name="device",
            name="channel",
            field=models.CharField(
                choices=[("push", "Push"), ("ntfy", "Ntfy")], default="push", max_length=4
            ),
        ),
        migrations.AddField(
            model_name="device",
            name="made_for",
            field=models.CharField(default=chores_site.news.vapid.public_key, max_length=300),
        ),
    ]

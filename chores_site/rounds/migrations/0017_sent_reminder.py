from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("rounds", "0016_pulse")]

    operations = [migrations.RenameModel("SentMail", "SentReminder")]

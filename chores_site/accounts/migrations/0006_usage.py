from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("accounts", "0005_language")]

    operations = [migrations.RenameModel("Tally", "Usage")]

"""Copies of the database's rows, so that many tests can start from a household built once."""

from copy import deepcopy

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, transaction

from chores_site.households.models import Household

# Django fills these itself, in every database.
FILLED_APPS = ("auth", "contenttypes")


def tables():
    models = apps.get_models(include_auto_created=True)
    return {model._meta.db_table for model in models if model._meta.app_label not in FILLED_APPS}


class Snapshot:
    """Every row of the database, with the objects that a builder returned for them."""

    def __init__(self, built):
        self.built = deepcopy(built)
        self.inserts = []
        quote = connection.ops.quote_name
        with connection.cursor() as cursor:
            for table in map(quote, tables()):
                cursor.execute(f"SELECT * FROM {table}")
                columns = [quote(column[0]) for column in cursor.description]
                places = ", ".join("%s" for _column in columns)
                if rows := cursor.fetchall():
                    sql = f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({places})"
                    self.inserts.append((sql, rows))

    def restore(self):
        """Insert the rows into an empty database, and return a copy of the objects."""
        # Foreign keys are checked at the commit, so the order of the tables does not matter.
        with transaction.atomic(), connection.cursor() as cursor:
            for sql, rows in self.inserts:
                cursor.executemany(sql, rows)
            # On PostgreSQL `households_count_from_one` may have set the next id back to a used one.
            for sql in connection.ops.sequence_reset_sql(no_style(), [Household]):
                cursor.execute(sql)
        return deepcopy(self.built)

from django.db import models


class Pulse(models.Model):
    """One row, by which the periodic work notices that the clock has jumped."""

    # The latest time at which it has run, to within an hour.
    ran_at = models.DateTimeField()
    # While a jump ahead is in doubt: the last time before it, and when the doubt ends.
    jumped_from = models.DateTimeField(null=True, blank=True)
    doubted_until = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"Ran at {self.ran_at}"

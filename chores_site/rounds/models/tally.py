"""The tally as it stands after each round. Only `services/tallying.py` writes it."""

from django.db import models

from chores_site.rounds.models.rounds import Round


class RunningTally(models.Model):
    """The sum of the rounds' `envy` up to this one, so that no page has to read them all.

    It has a table of its own because the daily pages load rounds, and have no use for it.
    """

    round = models.OneToOneField(
        Round, models.CASCADE, primary_key=True, related_name="running_tally"
    )
    # A `Tally` of `balance/months.py`. It means nothing once the round has been called even.
    data = models.JSONField()

    class Meta:
        verbose_name_plural = "running tallies"

    def __str__(self) -> str:
        return f"Tally after {self.round}"

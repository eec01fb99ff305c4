"""The rows that the balance is a sum of.

`balance/services/` writes them. So does `periodic/`, when it takes back what was stored while the
clock was ahead.
"""

from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from allocator.names import MAX_CHORE_NAME, MAX_PERSON_NAME, isolated
from chores_site.households.days import span
from chores_site.households.models import Chore, Household, Member
from chores_site.rounds.models.offers import HandOver
from chores_site.rounds.models.rounds import Round
from chores_site.rounds.models.turns import Turn


class Entry(models.Model):
    """Work that was done otherwise than planned. It keeps the names and minutes of its day.

    It puts `member` ahead and `other` behind, until splits have paid it back.
    """

    class Kind(models.TextChoices):
        # Two kinds of favour: a turn was ticked for its holder, or taken over from them.
        DONE_FOR = "done_for"
        TAKEN_OVER = "taken_over"
        # A chore for whoever gets to it, or other work. It has no `other`.
        EXTRA = "extra"
        # A turn that was not ticked in time. It has no `member`.
        MISSED = "missed"

    SENTENCES = {
        "done_for": _("%(member)s did “%(chore)s” for %(other)s."),
        "taken_over": _("%(member)s took over “%(chore)s” from %(other)s."),
        "extra": _("%(member)s did “%(chore)s”."),
        "missed": _("%(other)s’s turn of “%(chore)s” was not ticked."),
    }

    household = models.ForeignKey(Household, models.CASCADE, related_name="entries")
    kind = models.CharField(max_length=10, choices=Kind)
    member = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="+")
    member_name = models.CharField(max_length=MAX_PERSON_NAME, blank=True)
    other = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="+")
    other_name = models.CharField(max_length=MAX_PERSON_NAME, blank=True)
    # None for other work, which has only its name.
    chore = models.ForeignKey(Chore, models.CASCADE, null=True, blank=True, related_name="+")
    chore_name = models.CharField(max_length=MAX_CHORE_NAME)
    turn = models.ForeignKey(Turn, models.SET_NULL, null=True, blank=True, related_name="entries")
    hand_over = models.ForeignKey(
        HandOver, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    # Where every turn counts the same, each is `GUESSED_MINUTES`.
    minutes = models.PositiveSmallIntegerField()
    day = models.DateField()
    # If it met a need: the day since which its chore was needed, for an undo to put back.
    needed_since = models.DateField(null=True, blank=True)
    is_gift = models.BooleanField(default=False)
    # Set once the facts no longer support the entry. It is kept, as a round may have carried it.
    undone_at = models.DateTimeField(null=True, blank=True)
    # An admin has called it even, so whatever was left of it is gone, and its turn counts no more.
    evened = models.BooleanField(default=False)
    # A token from the form, so that the same tap makes one entry however often it is sent.
    token = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name_plural = "entries"

    def __str__(self) -> str:
        names = {"member": self.member_name, "other": self.other_name, "chore": self.chore_name}
        return self.SENTENCES[self.kind] % {key: isolated(name) for key, name in names.items()}

    @property
    def counts(self) -> bool:
        return not self.is_gift and not self.undone_at


class Payback(models.Model):
    """The minutes of an entry that a round's newest version carries. Below 0 to reverse one."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="paybacks")
    round = models.ForeignKey(Round, models.CASCADE, related_name="paybacks")
    minutes = models.SmallIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["entry", "round"], name="one_payback_a_round")
        ]

    def __str__(self) -> str:
        return f"{self.minutes} min"


class CountedDays(models.Model):
    """Days in a row on which the household counted missed turns, and the site was running."""

    household = models.ForeignKey(Household, models.CASCADE, related_name="counted_days")
    first_day = models.DateField()
    last_day = models.DateField()

    class Meta:
        ordering = ["last_day", "pk"]
        verbose_name_plural = "counted days"

    def __str__(self) -> str:
        return span(self.first_day, self.last_day)

    def saw_the_end_of(self, day: date) -> bool:
        """Return whether a turn that was due by that day could have been ticked until midnight."""
        return self.first_day <= day < self.last_day

"""Offers, and the turns that have changed hands by them."""

from datetime import date

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from chores_site.accounts.languages import in_active_language
from chores_site.households.days import on_day
from chores_site.households.models import Member
from chores_site.rounds.models.rounds import Round
from chores_site.rounds.models.turns import Turn


class Swap(models.Model):
    """An offer to hand a turn over, or to trade it for one of the taker's."""

    class State(models.TextChoices):
        OFFERED = "offered", _("offered")
        ACCEPTED = "accepted", _("accepted")
        DECLINED = "declined", _("declined")
        WITHDRAWN = "withdrawn", _("withdrawn")
        # It could no longer be taken, and does not come back if its turn does.
        LAPSED = "lapsed", _("lapsed")

    round = models.ForeignKey(Round, models.CASCADE, related_name="swaps")
    giver = models.ForeignKey(Member, models.CASCADE, related_name="offers_made")
    # None while it is offered to anyone.
    taker = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="+")
    # Turns are stored by ref and chore name, so that the record outlives a turn that is dropped.
    given_ref = models.CharField(max_length=48)
    given_label = models.TextField()
    taken_ref = models.CharField(max_length=48, blank=True)
    taken_label = models.TextField(blank=True)
    # Each turn's time of day by language code, if it has one.
    given_when = models.JSONField(default=dict, blank=True)
    taken_when = models.JSONField(default=dict, blank=True)
    message = models.CharField(max_length=200, blank=True)
    # The days that were offered. None in offers from 0.1.0, whose labels have the day in them.
    given_day = models.DateField(null=True, blank=True)
    taken_day = models.DateField(null=True, blank=True)
    state = models.CharField(max_length=9, choices=State, default=State.OFFERED)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        if self.taken_ref:
            text = gettext("%(giver)s offers %(given)s for %(taker)s’s %(taken)s")
        elif self.taker_id:
            text = gettext("%(giver)s asks %(taker)s to take %(given)s")
        else:
            text = gettext("%(giver)s asks if anyone can take %(given)s")
        people = {"giver": self.giver, "taker": self.taker}
        return text % {**people, "given": self.given, "taken": self.taken}

    @property
    def given(self) -> str:
        return _name_turn(self.given_label, self.given_day, self.given_when)

    @property
    def taken(self) -> str:
        return _name_turn(self.taken_label, self.taken_day, self.taken_when)

    @property
    def moves(self) -> dict[str, int]:
        """Return the new holder's id for each turn's ref."""
        moves = {self.given_ref: self.taker_id or self.giver_id}
        if self.taken_ref:
            moves[self.taken_ref] = self.giver_id
        return moves


def _name_turn(label: str, day: date | None, when: dict[str, str]) -> str:
    if day is None:
        return label
    return on_day(label, day, in_active_language(when))


class HandOver(models.Model):
    """A turn's passing from one holder to another by agreement.

    Dealing the turn again makes the hand-over void.
    """

    turn = models.ForeignKey(Turn, models.CASCADE, related_name="hand_overs")
    giver = models.ForeignKey(Member, models.CASCADE, related_name="+")
    taker = models.ForeignKey(Member, models.CASCADE, related_name="+")
    # The trade of which this is one half.
    trade = models.ForeignKey(Swap, models.CASCADE, null=True, blank=True, related_name="halves")
    is_gift = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Hand-over {self.pk}"

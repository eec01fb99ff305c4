"""Turns, and what members do about them: days away, swaps and reminders."""

import uuid
from collections.abc import Sequence
from datetime import datetime

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from chores_site.households.days import on_day, span
from chores_site.households.models import Chore, Household, Member
from chores_site.rounds.models.rounds import Round
from chores_site.rounds.planning.facts import DaysAway


class Turn(models.Model):
    """A turn as the latest version has it, with its day and whether it is done."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="turns")
    # Names this turn in every version of the round.
    ref = models.CharField(max_length=48)
    uid = models.UUIDField(default=uuid.uuid4)
    chore = models.ForeignKey(Chore, models.CASCADE, related_name="turns")
    member = models.ForeignKey(Member, models.CASCADE, related_name="turns")
    # Whom the split gives it to, if `member` has agreed to do it instead.
    planned_for = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="+")
    # Members have agreed on who does it or when, so no split changes either.
    agreed = models.BooleanField(default=False)
    # It is a member's own, and so outside the split.
    own = models.BooleanField(default=False)
    # The day that its chore's rhythm gives it. For a one-off, the chore's due day, if it had one.
    falls_on = models.DateField(null=True, blank=True)
    # It is planned for `day`, could have been on any from `first_day`, and is due by `last_day`.
    day = models.DateField()
    first_day = models.DateField()
    last_day = models.DateField()
    # Kept here because its chore may have repeated before, or may later.
    one_off = models.BooleanField(default=False)
    # As the split counted them. None where every turn counts the same.
    minutes = models.PositiveSmallIntegerField(null=True, blank=True)
    done_at = models.DateTimeField(null=True, blank=True)
    # For calendars: when it last changed, and how often its day has.
    changed_at = models.DateTimeField(auto_now=True)
    sequence = models.PositiveIntegerField(default=0)
    # Who did it, if that was not its member.
    done_by = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="+")
    # When it was skipped as not needed. It is never both done and skipped.
    skipped_at = models.DateTimeField(null=True, blank=True)

    # The others who have a part in its occurrence, where a query has looked them up.
    partners: Sequence[Member] = ()

    class Meta:
        ordering = ["day", "pk"]
        constraints = [models.UniqueConstraint(fields=["round", "ref"], name="one_turn_a_ref")]

    def __str__(self) -> str:
        return on_day(self.chore.name, self.day)

    @property
    def closed_at(self) -> datetime | None:
        return self.done_at or self.skipped_at


class Absence(models.Model):
    household = models.ForeignKey(Household, models.CASCADE, related_name="absences")
    # None when the whole household is away.
    member = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="+")
    first_day = models.DateField()
    last_day = models.DateField()

    class Meta:
        ordering = ["first_day", "pk"]

    def __str__(self) -> str:
        return span(self.first_day, self.last_day)

    @property
    def days_away(self) -> DaysAway:
        return DaysAway(self.member_id, self.first_day, self.last_day)


class Swap(models.Model):
    """An offer to hand a turn over, or to trade it for one of the taker's."""

    class State(models.TextChoices):
        OFFERED = "offered", _("offered")
        ACCEPTED = "accepted", _("accepted")
        DECLINED = "declined", _("declined")
        WITHDRAWN = "withdrawn", _("withdrawn")

    round = models.ForeignKey(Round, models.CASCADE, related_name="swaps")
    giver = models.ForeignKey(Member, models.CASCADE, related_name="+")
    # None while it is offered to anyone.
    taker = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="+")
    # Turns go by ref and their chore's name, so that the record outlives a turn that is dropped.
    given_ref = models.CharField(max_length=48)
    given_label = models.TextField()
    taken_ref = models.CharField(max_length=48, blank=True)
    taken_label = models.TextField(blank=True)
    message = models.CharField(max_length=200, blank=True)
    # The days that were offered. None in offers from 0.1.0, whose labels have the day in them.
    given_day = models.DateField(null=True, blank=True)
    taken_day = models.DateField(null=True, blank=True)
    state = models.CharField(max_length=9, choices=State, default=State.OFFERED)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        text = (
            gettext("%(giver)s offers %(given)s for %(taker)s’s %(taken)s")
            if self.taken_ref
            else gettext("%(giver)s asks %(taker)s to take %(given)s")
            if self.taker_id
            else gettext("%(giver)s asks if anyone can take %(given)s")
        )
        people = {"giver": self.giver, "taker": self.taker}
        return text % {**people, "given": self.given, "taken": self.taken}

    @property
    def given(self) -> str:
        return on_day(self.given_label, self.given_day) if self.given_day else self.given_label

    @property
    def taken(self) -> str:
        return on_day(self.taken_label, self.taken_day) if self.taken_day else self.taken_label

    @property
    def moves(self) -> dict[str, int]:
        """The new member's id for each turn's ref."""
        back = {self.taken_ref: self.giver_id} if self.taken_ref else {}
        return {self.given_ref: self.taker_id or self.giver_id, **back}


class SentMail(models.Model):
    """Written as a reminder is queued for e-mail or push, so that it is queued once."""

    member = models.ForeignKey(Member, models.CASCADE, related_name="+")
    key = models.CharField(max_length=40)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["member", "key"], name="one_mail_a_key")]

    def __str__(self) -> str:
        return self.key

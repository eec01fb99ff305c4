from datetime import date
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from allocator import names
from chores_site.households.models.household import Household

# In percent, the largest first. A member with a share of 0 is a helper.
SHARES = range(100, -1, -5)


class Named(models.Model):
    """A row whose name is unique in its household, ignoring case, until it is removed.

    Removing keeps the row, because turns and splits refer to it.
    """

    name: "models.CharField[str, str]"
    # Case folding can make a name many times longer.
    name_key = models.TextField(editable=False)
    removed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        abstract = True
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["household", "name_key"],
                condition=Q(removed_at=None),
                name="one_%(class)s_a_name",
            )
        ]

    def __str__(self) -> str:
        return names.isolated(self.name)

    def save(self, **kwargs: Any) -> None:
        self.name_key = names.name_key(self.name)
        super().save(**kwargs)


class Member(Named):
    class Ticking(models.TextChoices):
        AS_USUAL = "as_usual"
        ASKED = "asked"
        # The answer was that they sit out, or that nothing changes. They are not asked again until
        # they have ticked.
        ANSWERED = "answered"
        # They do their turns without ticking.
        NEVER = "never"

    household = models.ForeignKey(Household, models.CASCADE, related_name="members")
    # None for somebody with no device, and for a removed member.
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="members"
    )
    name = models.CharField(max_length=names.MAX_PERSON_NAME)
    # They have no user yet, and whoever has the invitation link may become them; see
    # `services/claiming.py`.
    is_claimable = models.BooleanField(default=False, editable=False)
    is_admin = models.BooleanField(default=False)
    colour = models.PositiveSmallIntegerField(default=0)
    rate = models.PositiveSmallIntegerField(null=True, blank=True)
    # The admin who has made them a sign-in link since the last split, and so may have used it.
    link_from = models.CharField(max_length=names.MAX_PERSON_NAME, blank=True, editable=False)
    # The rate is hidden until the next split; see `Mark.sealed`.
    rate_sealed = models.BooleanField(default=False, editable=False)
    share_percent = models.PositiveSmallIntegerField(
        _("share of the work"), default=100, choices=[(share, f"{share}%") for share in SHARES]
    )
    # For a member who goes two rounds without a tick; see `rounds/daily/services/quiet.py`.
    ticking = models.CharField(
        max_length=8, choices=Ticking, default=Ticking.AS_USUAL, editable=False
    )
    # The weekdays on which they get no turns, as digits with Monday as 0.
    busy_days = models.CharField(max_length=6, blank=True)
    joined_on = models.DateField()
    # These are for a leaver; see `services/returning.py`. A deleted account may not return.
    may_return = models.BooleanField(default=True, editable=False)
    former_user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, editable=False, related_name="+"
    )
    # The later member who seems to be them, and whether an admin has confirmed that.
    back_as = models.ForeignKey(
        "self", models.SET_NULL, null=True, editable=False, related_name="earlier"
    )
    is_recognised = models.BooleanField(default=False, editable=False)
    calendar_token = models.CharField(max_length=32, blank=True, db_index=True, editable=False)
    email = models.EmailField(blank=True)
    # The last address whose owner agreed to get mail. Nothing else goes to any other.
    confirmed_email = models.EmailField(blank=True, editable=False)
    # When they opted in to e-mail; None while they have not.
    email_since = models.DateTimeField(null=True, blank=True)
    # When the day's reminder comes, by e-mail or by push.
    reminder_hour = models.PositiveSmallIntegerField(default=8)
    # When the periodic work next looks whether they are due a reminder.
    remind_at = models.DateTimeField(default=timezone.now, editable=False)
    # What their devices are told.
    push_news = models.BooleanField(default=True)
    push_today = models.BooleanField(default=True)
    push_overdue = models.BooleanField(default=False)

    class Meta(Named.Meta):
        constraints = [
            *Named.Meta.constraints,
            models.UniqueConstraint(fields=["household", "user"], name="one_member_a_user"),
        ]

    def __str__(self) -> str:
        return super().__str__()

    @property
    def language(self) -> str:
        """Return the language of the member's mail, push messages and calendar.

        A member with no device gets an admin's language.
        """
        if self.user:
            return self.user.language or settings.LANGUAGE_CODE
        admins = self.household.members.filter(is_admin=True).exclude(user=None)
        return admins.values_list("user__language", flat=True).first() or settings.LANGUAGE_CODE

    @property
    def is_helper(self) -> bool:
        """Return whether the member has only their own chores and those pinned to them."""
        return self.share_percent == 0

    def is_busy_on(self, day: date) -> bool:
        return str(day.weekday()) in self.busy_days

    def own_ids(self) -> set[int]:
        """Return the member's id, and the ids that they had before they left and came back."""
        return {self.pk, *self.earlier.filter(is_recognised=True).values_list("pk", flat=True)}

    def is_signed_in(self, sign_in: str) -> bool:
        """Return whether a device or token made under this `User.sign_in` is still valid."""
        return bool(self.user and self.user.is_active and self.user.sign_in == sign_in)

    @property
    def gets_mail(self) -> bool:
        return bool(self.email_since and self.email and self.email == self.confirmed_email)

    @property
    def mail_topic(self) -> str:
        """Return the topic of the member's messages in the outbox."""
        return f"mail for {self.pk}"

    @property
    def shown_rate(self) -> int | None:
        return None if self.rate_sealed else self.rate

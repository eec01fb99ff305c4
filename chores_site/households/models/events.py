from collections.abc import Sequence

from django.db import models
from django.dispatch import Signal
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from allocator import names
from allocator.explanation.words import duration, listed
from chores_site.households.models.household import Household
from chores_site.households.models.members import Member

# Sent with the `event`, its `actor`, and the members that it is `for_`, or None for all.
recorded = Signal()


class Event(models.Model):
    """Something that one member did and that the whole household should be able to see."""

    SENTENCES = {
        "link": _("%(actor)s made a new sign-in link for %(subject)s."),
        "renamed": _("%(actor)s renamed a member to %(subject)s."),
        "removed": _("%(actor)s removed %(subject)s."),
        "claimed": _("%(actor)s joined by choosing their name on the invitation page."),
        "back": _("%(actor)s is back."),
        "left": _("%(actor)s left."),
        "unpinned": _("%(actor)s can’t do “%(subject)s”, so it is no longer pinned to them."),
        "accepted": _("%(actor)s accepted a suggestion for “%(subject)s”."),
        "declined": _("%(actor)s said no to a suggestion for “%(subject)s”."),
        "even": _("%(actor)s called the balance even."),
        "missed_on": _("%(actor)s chose to count turns that are not ticked as missed."),
        "missed_off": _("%(actor)s chose to count turns that are not ticked as done."),
        "no_ticks": _("%(actor)s noted that %(subject)s does their turns without ticking."),
        "sits_out": _("%(actor)s noted that %(subject)s sits out for now."),
        "times": _("%(actor)s changed the duration of %(changes)s."),
        "minutes_on": _(
            "%(actor)s added durations. The next split counts how long each chore takes."
        ),
        "minutes_off": _("%(actor)s chose to count every turn the same, from the next split on."),
    }

    household = models.ForeignKey(Household, models.CASCADE, related_name="events")
    kind = models.CharField(max_length=16)
    actor = models.CharField(max_length=names.MAX_PERSON_NAME)
    subject = models.CharField(max_length=names.MAX_CHORE_NAME, blank=True)
    # For "times": a chore's name with its minutes before and after, for each that changed.
    changes = models.JSONField(default=list)
    day = models.DateField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        values = {"actor": names.isolated(self.actor), "subject": names.isolated(self.subject)}
        change = gettext("“%(chore)s” from %(before)s to %(after)s")
        changes = []
        for name, old, new in self.changes:
            parts = {"chore": names.isolated(name), "before": duration(old), "after": duration(new)}
            changes.append(change % parts)
        return self.SENTENCES[self.kind] % {**values, "changes": listed(changes, most=12)}

    @classmethod
    def record(
        cls,
        kind: str,
        actor: Member,
        subject: str = "",
        changes: Sequence[tuple[str, int, int]] = (),
        for_: Sequence[Member] | None = None,
    ) -> None:
        household = actor.household
        event = household.events.create(
            kind=kind, actor=actor.name, subject=subject, changes=changes, day=household.today()
        )
        recorded.send(cls, event=event, actor=actor, for_=for_)

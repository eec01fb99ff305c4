"""Saving what a member says about the chores."""

from collections.abc import Mapping

from django.db import transaction

from chores_site.households.models import Event, Mark, Member


@transaction.atomic
def save(member: Member, values: Mapping[int, str], *, by: Member) -> None:
    """`values` maps ids of this household's chores to marks."""
    if not values:
        return
    member.household.touch()
    helper = None if by == member else by
    Mark.objects.bulk_create(
        [
            Mark(member=member, chore_id=chore, value=value, entered_by=helper)
            for chore, value in values.items()
        ],
        update_conflicts=True,
        unique_fields=["member", "chore"],
        update_fields=["value", "entered_by", "sealed"],
    )
    if cannot := [chore for chore, value in values.items() if value == "cannot"]:
        # Left in place, the pin would make every later split impossible.
        for chore in member.household.chores.filter(pk__in=cannot, pinned_to=member):
            chore.pinned_to = None
            chore.save()
            Event.record("unpinned", member, chore.name)


@transaction.atomic
def set_rate(member: Member, rate: int | None) -> None:
    if rate != member.rate:
        member.household.touch()
        Member.objects.filter(pk=member.pk).update(rate=rate)
        member.rate = rate

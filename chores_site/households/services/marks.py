"""Saving what a member says about the chores.

A tap on a mark is the site's most frequent write. Its statements are plain SQL, because building
them through the ORM took longer than running them.
"""

from collections.abc import Mapping

from django.db import connection, transaction

from chores_site.households.models import Event, Member

_STANDING = """
    SELECT chore.id, CASE WHEN mark.sealed THEN 'sealed' ELSE mark.value END
    FROM households_chore chore
    LEFT JOIN households_mark mark ON mark.chore_id = chore.id AND mark.member_id = %s
    WHERE chore.household_id = %s AND chore.removed_at IS NULL
"""
_SAVE = """
    INSERT INTO households_mark (member_id, chore_id, value, entered_by_id, sealed)
    VALUES (%s, %s, %s, %s, FALSE)
    ON CONFLICT (member_id, chore_id)
    DO UPDATE SET value = excluded.value, entered_by_id = excluded.entered_by_id, sealed = FALSE
"""


def save(member: Member, values: Mapping[int, str], *, by: Member) -> dict[int, bool]:
    """`values` maps chores' ids to marks; any that is not on the household's list is left out.

    Gives, for each chore on the list, whether it is marked now.
    """
    with connection.cursor() as cursor:
        cursor.execute(_STANDING, [member.pk, member.household_id])
        standing: dict[int, str | None] = dict(cursor.fetchall())
    changes = {c: value for c, value in values.items() if standing.get(c, value) != value}
    if changes:
        _write(member, changes, helper_id=None if by == member else by.pk)
    return {chore: bool(value) or chore in changes for chore, value in standing.items()}


@transaction.atomic
def _write(member: Member, values: Mapping[int, str], helper_id: int | None) -> None:
    member.household.touch()
    with connection.cursor() as cursor:
        for chore_id, value in values.items():
            cursor.execute(_SAVE, [member.pk, chore_id, value, helper_id])
    if cannot := [chore for chore, value in values.items() if value == "cannot"]:
        # Left in place, the pin would make every later split impossible.
        for chore in member.household.chores.filter(pk__in=cannot, pinned_to=member):
            chore.pinned_to = None
            chore.save()
            Event.record("unpinned", member, chore.name)


@transaction.atomic
def set_rate(member: Member, rate: int | None) -> None:
    if rate != member.rate or member.rate_sealed:
        member.household.touch()
        member.rate, member.rate_sealed = rate, False
        member.save(update_fields=["rate", "rate_sealed"])

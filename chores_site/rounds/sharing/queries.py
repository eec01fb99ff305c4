"""Looking up what a link's token leads to. A revoked link gives None."""

from typing import Any

from django.db.models import Count, Max

from chores_site.households import access
from chores_site.households.models import Household, Member
from chores_site.rounds.models import Round, Version


def shared_version(token: str) -> Version | None:
    """Return the newest version of the shared round, with its split deferred."""
    versions = Version.objects.select_related("round__household").defer("data")
    return versions.filter(round__share_token=token).first()


def can_show_marks(round: Round) -> bool:
    """Return whether nobody who is in any version of the round's split has left."""
    versions = round.versions.order_by("number")
    first_split_at = versions.values("created_at")[:1]
    if not round.household.members.filter(removed_at__gte=first_split_at).exists():
        return True
    may_read_marks = access.may_read_marks_in(None, round.household)
    return all(may_read_marks(version.member_ids) for version in versions.iterator())


def household_of_board(token: str) -> Household | None:
    return Household.objects.filter(board_token=token).first()


def household_of_kitchen(token: str) -> Household | None:
    return Household.objects.filter(kitchen_token=token).first()


def member_of_calendar(token: str) -> Member | None:
    return Member.objects.select_related("household").filter(calendar_token=token).first()


def last_changes(round: Round) -> dict[str, Any]:
    """Return values that differ after any change to the round's turns, for use in a cache key."""
    return round.turns.aggregate(Max("changed_at"), Count("skipped_at"), Max("chore__changed_at"))

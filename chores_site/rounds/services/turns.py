"""Ticking turns off."""

from django.utils import timezone

from chores_site.households import access
from chores_site.households.models import Member
from chores_site.rounds.models import Turn


def set_done(turn: Turn, done: bool, *, by: Member) -> None:
    """It takes the state that is wanted, so a repeated request changes nothing more."""
    access.require(access.may_act_for(by, turn.member))
    turn.done_at = (turn.done_at or timezone.now()) if done else None
    still_theirs = Turn.objects.filter(pk=turn.pk, member=turn.member_id)
    access.require(bool(still_theirs.update(done_at=turn.done_at)))

"""Making and revoking the links that work signed out. A new link ends the one before it."""

from django.utils.translation import gettext as _

from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Member, new_token
from chores_site.households.services import households
from chores_site.rounds.models import Round
from chores_site.rounds.sharing import queries


def set_share_link(round: Round, active: bool, *, by: Member) -> None:
    access.require_admin(by, round.household)
    # Showing the marks was agreed for the old link's readers only.
    round.share_token = _token(active)
    round.share_marks = False
    round.save(update_fields=["share_token", "share_marks"])


def set_marks_shown(round: Round, shown: bool, *, by: Member) -> None:
    access.require_admin(by, round.household)
    if shown and not queries.can_show_marks(round):
        message = _("Somebody in this split has left, so its link cannot show marks.")
        raise RefusedError(Refusal.GONE, message)
    round.share_marks = shown
    round.save(update_fields=["share_marks"])


def set_household_link(active: bool, *, by: Member) -> None:
    households.change({"board_token": _token(active)}, by=by)


def set_kitchen_link(active: bool, *, by: Member) -> None:
    households.change({"kitchen_token": _token(active)}, by=by)


def set_calendar_link(active: bool, *, by: Member, member: Member | None = None) -> None:
    member = member or by
    access.require(access.may_speak_for(by, member))
    member.calendar_token = _token(active)
    member.save(update_fields=["calendar_token"])


def _token(active: bool) -> str:
    return new_token() if active else ""

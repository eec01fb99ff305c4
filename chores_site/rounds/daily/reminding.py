"""The button with which one member reminds another: what it says, and whether it has been used.

A reminder is of one turn, or of a member's whole list. `services/reminding.py` sends it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from chores_site.households import access
from chores_site.households.models import Household, Member
from chores_site.news import reach
from chores_site.rounds import life, queries
from chores_site.rounds.models import SentReminder, Turn
from chores_site.rounds.naming import name_turn
from chores_site.web.http import absolute


@dataclass(frozen=True, kw_only=True)
class RemindButton:
    member: Member
    # The URL that the button posts to.
    action: str
    is_away: bool
    is_used: bool
    # The turn's reminder went to an earlier holder.
    went_to_another: bool = False
    is_reachable: bool
    # What to pass on if the site cannot reach the member.
    message: str


def sent_key(day: date, turn: Turn | None) -> str:
    """Return the key of a `SentReminder` for that turn, or with None for its member's list."""
    about = turn.pk if turn else "list"
    return f"{_key_prefix(day)}{about}"


def _key_prefix(day: date) -> str:
    return f"remind {day} "


def sent_today(household: Household) -> QuerySet[SentReminder]:
    prefix = _key_prefix(household.today())
    return SentReminder.objects.filter(member__household=household, key__startswith=prefix)


def find_reminder(turn: Turn, household: Household) -> SentReminder | None:
    """Return today's reminder of the turn, which went to whoever held it then."""
    return sent_today(household).filter(key=sent_key(household.today(), turn)).first()


def is_due(turn: Turn, today: date) -> bool:
    """Return whether the turn is due or overdue, with a holder who is still a member."""
    return turn.state_on(today) in life.ON_A_DUE_LIST and not turn.holder.removed_at


def button_for_turn(request: HttpRequest, turn: Turn, me: Member) -> RemindButton | None:
    """Return the turn's button, or None unless it is somebody else's and due or overdue."""
    household = me.household
    holder = turn.holder
    if not access.are_housemates(me, holder) or not is_due(turn, household.today()):
        return None
    sentence = _("Hi %(name)s, a friendly reminder that %(turn)s is still to do. Thank you!")
    url = absolute(reverse("turn_sheet", args=[household.pk, turn.pk]), request)
    sent = find_reminder(turn, household)
    return RemindButton(
        member=holder,
        action=reverse("remind", args=[household.pk, turn.pk]),
        is_away=queries.is_away_today(holder),
        is_used=sent is not None,
        went_to_another=sent is not None and sent.member_id != holder.pk,
        is_reachable=reach.can_be_reached(holder),
        message=_with_link(sentence % {"name": holder, "turn": name_turn(turn)}, url, holder),
    )


def buttons_for_lists(
    request: HttpRequest, members: Sequence[Member], me: Member
) -> dict[int, RemindButton]:
    """Return a button by id for each member but `me`. Any reminder today marks it as used."""
    others = [member for member in members if access.are_housemates(me, member)]
    if not others:
        return {}
    household = me.household
    today = household.today()
    reminded_ids = set(sent_today(household).values_list("member", flat=True))
    unreachable = reach.find_unreachable(others)
    absences = list(queries.coming_absences(household))
    sentence = _("Hi %(name)s, a friendly reminder to look at your turns. Thank you!")
    url = absolute(reverse("my_turns", args=[household.pk]), request)
    buttons = {}
    for member in others:
        buttons[member.pk] = RemindButton(
            member=member,
            action=reverse("remind_of_list", args=[household.pk, member.pk]),
            is_away=any(absence.days_away.covers(member.pk, today) for absence in absences),
            is_used=member.pk in reminded_ids,
            is_reachable=member not in unreachable,
            message=_with_link(sentence % {"name": member}, url, member),
        )
    return buttons


def _with_link(sentence: str, url: str, reader: Member) -> str:
    """Return the sentence with its link. A member with no device cannot sign in, and gets none."""
    if reader.user_id is None:
        return sentence
    return f"{sentence} {url}"

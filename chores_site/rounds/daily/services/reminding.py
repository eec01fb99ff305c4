"""One member reminds another, in the site's words and at most once a day.

The reminder is news, so it waits on the site and goes out by the member's own outlets.
"""

from collections.abc import Sequence
from datetime import timedelta
from enum import Enum, auto

from django.db import transaction
from django.utils.translation import gettext as _

from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Member
from chores_site.news import reach
from chores_site.news.services import outlets
from chores_site.rounds import queries
from chores_site.rounds.daily import lists, reminding
from chores_site.rounds.daily.services.turns import lock_turn
from chores_site.rounds.models import SentReminder, Turn
from chores_site.rounds.state.services import announcing


class Outcome(Enum):
    SENT = auto()
    # It is night, so their phone gets it in the morning.
    HELD = auto()
    # They get no messages, so it is only on the site until somebody passes it on.
    UNREACHABLE = auto()
    # A reminder has gone already today, and none was added.
    REPEATED = auto()


@transaction.atomic
def remind(turn: Turn, *, by: Member, holder_id: int | None = None) -> Outcome:
    """Remind the turn's holder. `holder_id` is the holder whom the caller expects."""
    lock_turn(turn, by, holder_id)
    access.require(access.are_housemates(by, turn.holder))
    if not reminding.is_due(turn, by.household.today()):
        message = _("%s is not due or overdue, so no reminder was sent.") % turn
        raise RefusedError(Refusal.NOTHING_TO_DO, message)
    if reminding.find_reminder(turn, by.household):
        return Outcome.REPEATED
    _refuse_if_away(turn.holder)
    announcing.reminded(turn, by=by)
    return _record(turn.holder, [turn])


@transaction.atomic
def remind_of_list(member: Member, *, by: Member) -> Outcome:
    """Remind a member of their list. That is also today's reminder of each turn that is due."""
    access.require(access.are_housemates(by, member) and access.may_act_for(by, member))
    household = by.household
    household.lock()
    sent = list(reminding.sent_today(household))
    if any(row.member_id == member.pk for row in sent):
        return Outcome.REPEATED
    _refuse_if_away(member)
    listed = lists.my_turns(member, queries.around_today(household))
    # A turn that has changed hands may have had its reminder with its earlier holder.
    used_keys = {row.key for row in sent}
    today = household.today()
    unticked = [turn for turn in listed.now if not turn.closed_at]
    due = [turn for turn in unticked if reminding.sent_key(today, turn) not in used_keys]
    announcing.reminded_of_list(member, due, by=by)
    return _record(member, [None, *due])


def _refuse_if_away(member: Member) -> None:
    if queries.is_away_today(member):
        message = _("%(name)s is away today, and gets no reminders.") % {"name": member}
        raise RefusedError(Refusal.NOTHING_TO_DO, message)


def _record(member: Member, subjects: Sequence[Turn | None]) -> Outcome:
    """Store today's reminder of each subject, and return how it reaches the member.

    A subject is a turn, or None for the member's whole list.
    """
    outcome = _find_outcome(member)
    now = member.household.now()
    keys = [reminding.sent_key(now.date(), subject) for subject in subjects]
    if outcome == Outcome.HELD and now.hour >= outlets.DAYTIME.stop:
        # The phone rings tomorrow, so this is tomorrow's reminder too, of what is still due then.
        tomorrow = now.date() + timedelta(1)
        for subject in subjects:
            if subject is None or reminding.is_due(subject, tomorrow):
                keys.append(reminding.sent_key(tomorrow, subject))
    rows = [SentReminder(member=member, key=key) for key in keys]
    SentReminder.objects.bulk_create(rows, ignore_conflicts=True)
    return outcome


def _find_outcome(member: Member) -> Outcome:
    if not reach.can_be_reached(member):
        return Outcome.UNREACHABLE
    if not outlets.is_daytime(member) and reach.gets_pushes(member):
        return Outcome.HELD
    return Outcome.SENT

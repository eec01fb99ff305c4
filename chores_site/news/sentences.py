"""News in words. It is stored as plain facts, so that each reader gets it in their language."""

from collections.abc import Sequence

from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from allocator.explanation.words import duration, listed
from allocator.names import isolated
from chores_site.accounts.languages import in_active_language
from chores_site.households.days import on_day, span
from chores_site.news.kinds import Facts, Kind, TurnFact

TURNS_NAMED = 10
HEADLINES = {
    Kind.ROUND: _("The chores for %(round)s are split."),
    Kind.SPLIT: _("%(name)s split the chores for %(round)s again."),
    Kind.AUTO: _("The chores for %(round)s were split again, as things had changed."),
    Kind.ADJUSTED: _("%(name)s adjusted the split by hand."),
    Kind.RESTORED: _("%(name)s put open turns back as they were computed."),
    Kind.AWAY: _("%(name)s is away, so your turns have changed."),
    Kind.YOU_AWAY: _("You are away, so your turns have changed."),
    Kind.ALL_AWAY: _("The whole household is away, so your turns have changed."),
    Kind.LEFT: _("%(name)s has left, so your turns have changed."),
    Kind.MENDED: _("Your turns have changed, to keep up with a change to the chores."),
    Kind.CANNOT: _("%(name)s can’t do a chore any more, so your turns have changed."),
    Kind.HELPER: _("A chore has gone from %(name)s back to the split, so your turns have changed."),
    Kind.BUSY: _("%(name)s has a busy day, so your turns have changed."),
    Kind.YOU_BUSY: _("You have a busy day, so your turns have changed."),
    Kind.PINNED: _("A chore is pinned to %(name)s, so your turns have changed."),
    Kind.ROTA: _("Your turns have changed, so that a chore keeps going round."),
    Kind.USUAL_DAY: _("Your turns have changed, to put a chore on its usual day."),
    Kind.DUE_DAY: _("Your turns have changed, as a chore now falls due on another day."),
    Kind.HOME_AGAIN: _("Days away were taken back, so your turns have changed."),
    Kind.TURN_OWED: _("A chore was due and had no turn, so your turns have changed."),
    Kind.JOINED: _("%(name)s has joined, so the chores for %(round)s were shared out again."),
    Kind.SHARES: _(
        "Days away or shares have changed, so the chores for %(round)s were shared out again."
    ),
    Kind.CALLED_EVEN: _(
        "The balance was called even, so the chores for %(round)s were shared out again."
    ),
    Kind.TOO_MANY_TURNS: _(
        "The chores need more turns than a round can have, so not all can be planned. Make some "
        "less frequent, or the round shorter."
    ),
    Kind.ASKED: _("%(name)s asks you to take %(turn)s."),
    Kind.ASKED_ANYONE: _("%(name)s asks if anyone can take %(turn)s."),
    Kind.ASKED_CHILD: _("%(name)s has made an offer to a member with no device: %(turn)s."),
    Kind.TRADE: _("%(name)s offers you %(turn)s for your %(other)s."),
    Kind.TAKEN: _("%(name)s has taken over %(turn)s from you."),
    Kind.TRADED: _("%(name)s has accepted your trade."),
    Kind.DECLINED: _("%(name)s has declined your offer of %(turn)s, so it is still yours."),
    Kind.LAPSED: _("Your offer of %(turn)s ended with no answer, so the turn stayed with you."),
    Kind.DONE_FOR: _("%(name)s did %(turn)s for you."),
    Kind.CREDITED: _("%(name)s noted that you did %(turn)s."),
    Kind.UNDONE: _("%(name)s took back the favour of %(turn)s, which is open again."),
    Kind.SKIPPED: _("%(name)s skipped %(turn)s, so you need not do it."),
    Kind.NEW_DAY: _("%(name)s moved one of your turns. It is now %(turn)s."),
    Kind.UNDONE_ON_SCREEN: _("The favour of %(turn)s was taken back on the kitchen screen."),
    Kind.REOPENED: _("%(name)s opened %(turn)s again, so it is back on your list."),
    Kind.WITHDRAWN: _("%(turn)s was overdue, and has been taken off your list."),
    Kind.MISS_SKIPPED: _("%(name)s skipped %(turn)s, so it no longer counts as missed."),
    Kind.MISS_MOVED: _("%(name)s moved a turn that counted as missed. It is now %(turn)s."),
    Kind.REMINDED: _("%(name)s sent you a friendly reminder of %(turn)s."),
    Kind.REMINDED_OF_LIST: _("%(name)s sent you a friendly reminder to look at your turns."),
    Kind.NEXT: _("“%(chore)s” needs doing, and you are next."),
    Kind.WORK: _("%(name)s did other work: “%(chore)s”, %(time)s."),
    Kind.WORK_UNTIMED: _("%(name)s did other work: “%(chore)s”."),
    Kind.YOU_QUIET: _("You haven’t ticked a turn for a while. What would suit you?"),
    Kind.QUIET: _("%(name)s hasn’t ticked a turn for a while. What would suit them?"),
    Kind.DEVICE_OFF: _(
        "Reminders no longer reach one of your devices. You can turn them on again."
    ),
    Kind.CHAT_OFF: _("The group chat no longer takes messages, so posting to it is switched off."),
}


def headline(kind: Kind, facts: Facts) -> str:
    return HEADLINES[kind] % {
        "name": isolated(facts.name),
        "chore": isolated(facts.chore),
        "time": duration(facts.minutes) if facts.minutes else "",
        "round": span(*facts.round) if facts.round else "",
        "turn": _name_turn(facts.turn) if facts.turn else "",
        "other": _name_turn(facts.other) if facts.other else "",
    }


def details(kind: Kind, facts: Facts, *, in_full: bool) -> list[str]:
    """Return the lines under a headline.

    `in_full` also names the reader's turns, for a reader who is not looking at their list.
    """
    if kind == Kind.ROUND:
        return _own_turns(facts.turns, in_full=in_full)
    changes = (
        (gettext("New for you: %(turns)s."), facts.gained),
        (gettext("No longer yours: %(turns)s."), facts.lost),
        (gettext("On another day: %(turns)s."), facts.moved),
    )
    found = [sentence % {"turns": _name_turns(turns)} for sentence, turns in changes if turns]
    if kind == Kind.REMINDED_OF_LIST and facts.turns and in_full:
        found.append(_list_own_turns(facts.turns))
    if facts.message:
        found.append(gettext("“%(message)s”") % {"message": isolated(facts.message)})
    return found


def _own_turns(turns: Sequence[TurnFact], *, in_full: bool) -> list[str]:
    if not (count := len(turns)):
        return [gettext("You have no turns this time.")]
    some = ngettext("You have %(count)d turn.", "You have %(count)d turns.", count)
    found = [some % {"count": count}]
    if in_full:
        found.append(_list_own_turns(turns))
    return found


def _list_own_turns(turns: Sequence[TurnFact]) -> str:
    return gettext("Your turns: %(turns)s.") % {"turns": _name_turns(turns)}


def _name_turns(turns: Sequence[TurnFact]) -> str:
    return listed([_name_turn(turn) for turn in turns], most=TURNS_NAMED)


def _name_turn(turn: TurnFact) -> str:
    return on_day(turn.chore, turn.day, in_active_language(turn.when))

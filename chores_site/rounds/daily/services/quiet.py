"""Asking once about a member who has gone two rounds without a tick, and storing the answer."""

from enum import StrEnum, auto

from django.db import transaction
from django.urls import reverse

from chores_site.households import access
from chores_site.households.models import Event, Household, Member
from chores_site.news.kinds import Facts, Kind
from chores_site.news.models import News
from chores_site.news.services import telling
from chores_site.rounds.queries import is_away_today
from chores_site.rounds.state import habits
from chores_site.rounds.state.services import excusing

Ticking = Member.Ticking


class Answer(StrEnum):
    # They do their turns without ticking.
    NO_TICKS = auto()
    SITS_OUT = auto()
    AS_IT_IS = auto()


@transaction.atomic
def ask(household: Household) -> None:
    """Ask each quiet member and the admins what would suit, unless they were asked before."""
    quiet = habits.find_quiet(household)
    if not quiet:
        return
    household.lock()
    everyone = list(household.current_members())
    path = reverse("my_turns", args=[household.pk])
    for member in everyone:
        if member.pk not in quiet or member.ticking != Ticking.AS_USUAL or is_away_today(member):
            continue
        _set(member, Ticking.ASKED)
        fields = {"facts": Facts(name=member.name).to_json(), "topic": _topic(member), "path": path}
        items = []
        for reader in everyone:
            if access.may_act_for(reader, member):
                kind = Kind.YOU_QUIET if reader == member else Kind.QUIET
                items.append(News(member=reader, kind=kind, asks=True, **fields))
        telling.tell(items, by=None)


@transaction.atomic
def note_answer(member: Member, answer: Answer, *, by: Member) -> bool:
    """Store the answer, and return whether the question was still open.

    To sit out, the caller also calls `absences.sit_out`.
    """
    access.require(access.may_act_for(by, member))
    member.household.lock()
    member.refresh_from_db(fields=["ticking"])
    if member.ticking != Ticking.ASKED:
        return False
    _set(member, Ticking.NEVER if answer == Answer.NO_TICKS else Ticking.ANSWERED)
    if answer != Answer.AS_IT_IS:
        Event.record(answer, by, member.name)
    excusing.excuse_turns(member.household)
    return True


def note_tick(doer: Member) -> None:
    """Note that a member who was asked about ticking has ticked again.

    One who said that they do without ticks keeps that setting, despite an occasional tick.
    """
    if doer.ticking in (Ticking.ASKED, Ticking.ANSWERED):
        _set(doer, Ticking.AS_USUAL)


@transaction.atomic
def count_ticks_again(member: Member, *, by: Member) -> None:
    access.require(access.may_act_for(by, member))
    _set(member, Ticking.AS_USUAL)


def _set(member: Member, ticking: Member.Ticking) -> None:
    member.ticking = ticking
    member.save(update_fields=["ticking"])
    telling.take_back(_topic(member))


def _topic(member: Member) -> str:
    return f"quiet {member.pk}"

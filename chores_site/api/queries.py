"""The rows that the API and its page of tokens read."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db.models import OuterRef, Q, QuerySet, Subquery

from chores_site.accounts.models import User
from chores_site.api.models import Token
from chores_site.households.models import Chore, Household, Member
from chores_site.rounds import queries
from chores_site.rounds.balance.needed import needs
from chores_site.rounds.daily import lists
from chores_site.rounds.models import Swap, Turn
from chores_site.rounds.state import habits, offers


def working_tokens(member: Member, user: User) -> QuerySet[Token]:
    return member.tokens.filter(sign_in=user.sign_in)


def all_turns(household: Household) -> QuerySet[Turn]:
    return queries.turns_of(household).with_life().select_related("chore", "holder")


def current_turns(household: Household, which: Q) -> QuerySet[Turn]:
    return all_turns(household).filter(which, round=queries.around_today(household).current)


def turns_between(household: Household, which: Q, first: date, last: date) -> QuerySet[Turn]:
    return all_turns(household).filter(which, day__range=(first, last))


def due_turns(household: Household, which: Q) -> list[Turn]:
    due = [turn.pk for turn in lists.due(household)]
    return lists.in_order(all_turns(household).filter(which, pk__in=due))


def all_offers(household: Household) -> QuerySet[Any]:
    """Return the household's offers, annotated with the ids of their turns."""

    def turn(ref: str) -> Subquery:
        turns = Turn.objects.filter(round=OuterRef("round"), ref=OuterRef(ref))
        return Subquery(turns.values("pk"))

    made = Swap.objects.filter(round__household=household)
    return made.annotate(turn_id=turn("given_ref"), in_return_id=turn("taken_ref"))


def open_offers(me: Member) -> QuerySet[Any]:
    return all_offers(me.household).filter(pk__in=[swap.pk for swap in offers.waiting_for(me)])


def with_state(chores: Iterable[Chore], household: Household) -> list[Chore]:
    """Return the chores, each with its `last_done` day and its `need`, which may be None."""
    last_done = habits.last_done(household)
    needed = {need.chore.pk: need for need in needs(household)}
    chores = list(chores)
    for chore in chores:
        vars(chore).update(last_done=last_done.get(chore.pk), need=needed.get(chore.pk))
    return chores

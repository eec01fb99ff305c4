"""Reading the balance: how far each member is ahead of the plans, and has not been paid back."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from fractions import Fraction
from typing import Any, NamedTuple

from django.db.models import Case, F, IntegerField, OuterRef, Q, QuerySet, Subquery, Sum, When
from django.db.models.functions import Coalesce

from allocator.explanation import words
from allocator.minutes import GUESSED_MINUTES
from allocator.problem import Cause
from chores_site.households.models import Chore, Event, Household, Member
from chores_site.rounds.models import Entry, Payback, Round, Turn
from chores_site.rounds.planning.facts import Owed

_CAUSES: dict[str, Cause] = {Entry.Kind.EXTRA: "extra", Entry.Kind.MISSED: "missed"}


class Item(NamedTuple):
    """An entry as one member sees it. Minutes above 0 put them ahead."""

    entry: Entry
    minutes: int
    paid_back: int


class Group(NamedTuple):
    """Items that differ only in their day and minutes."""

    items: list[Item]

    @property
    def minutes(self) -> int:
        return sum(item.minutes for item in self.items)


@dataclass(frozen=True)
class Balance:
    member: Member
    items: list[Item]

    @property
    def minutes(self) -> int:
        return sum(item.minutes for item in self.items) - self.paid_back

    @property
    def paid_back(self) -> int:
        return sum(item.paid_back for item in self.items)

    @property
    def groups(self) -> list[Group]:
        """Return the items with like ones together, in the order of each group's first."""
        alike = defaultdict(list)
        for item in self.items:
            entry = item.entry
            sentence = (entry.kind, entry.member_id, entry.other_id, entry.chore_name)
            alike[sentence, entry.counts].append(item)
        return [Group(items) for items in alike.values()]


@dataclass(frozen=True)
class Extra:
    """A chore for whoever gets to it, with the last time that it was done this week."""

    chore: Chore
    last: Entry | None
    is_open: bool


def with_amounts(household: Household, but: Round | None = None) -> QuerySet[Any]:
    """Return the household's entries, newest first, annotated with `paid` and `left`.

    `paid` is what rounds other than `but` have paid back. `left` is below 0 if that was too much.
    """
    counted = Case(
        When(is_gift=False, undone_at=None, then="minutes"), default=0, output_field=IntegerField()
    )
    paybacks = Payback.objects.filter(entry=OuterRef("pk"))
    if but and but.pk:
        paybacks = paybacks.exclude(round=but)
    # A join would have the database group and sort all of the household's entries.
    total = paybacks.values("entry").annotate(total=Sum("minutes")).values("total")
    paid = Coalesce(Subquery(total), 0)
    return household.entries.annotate(paid=paid, left=counted - F("paid")).order_by("-pk")


def closed_entries(household: Household) -> QuerySet[Any]:
    """Return the entries that have been paid back, or called even."""
    return with_amounts(household).filter(Q(evened=True) | Q(left=0), undone_at=None)


def last_called_even(household: Household) -> Event | None:
    return household.events.filter(kind="even").first()


def balances(household: Household) -> list[Balance]:
    """Return each member's balance, in the order in which they joined.

    A leaver's or a helper's side of an entry is dropped.
    """
    found = {member.pk: Balance(member, []) for member in household.members_with_a_share()}
    returned = household.returned()
    for entry in with_amounts(household).filter(evened=False).exclude(left=0):
        for named_id, sign in ((entry.member_id, 1), (entry.other_id, -1)):
            member_id = returned.get(named_id, named_id)
            if member_id not in found:
                continue
            if entry.counts:
                item = Item(entry, sign * entry.minutes, sign * entry.paid)
            else:
                # The entry does not count, so what was paid back for it has to be returned.
                item = Item(entry, sign * entry.left, 0)
            found[member_id].items.append(item)
    return list(found.values())


def owed_to_carry(round: Round) -> list[Owed]:
    """Return everything owed that no other round has paid back, the oldest first."""
    entries = with_amounts(round.household, but=round).filter(evened=False).exclude(left=0)
    returned = round.household.returned()
    owed = [_as_owed(entry, entry.left, returned) for entry in entries.order_by("pk")]
    # Somebody who came back may have finished a turn from before they left.
    return [entry for entry in owed if entry.ahead != entry.behind]


def carried_by(round: Round) -> list[Owed]:
    """Return the paybacks that the round's newest version carries.

    If the round has not begun, leave out the entries that have been called even since.
    """
    paybacks = round.paybacks.select_related("entry").order_by("entry")
    if not round.has_begun:
        paybacks = paybacks.filter(entry__evened=False)
    returned = round.household.returned()
    owed = [_as_owed(payback.entry, payback.minutes, returned) for payback in paybacks]
    return [entry for entry in owed if entry.ahead != entry.behind]


def carries_what_is_even(round: Round) -> bool:
    return not round.has_begun and round.paybacks.filter(entry__evened=True).exists()


def _as_owed(entry: Entry, minutes: int, returned: Mapping[int, int]) -> Owed:
    def current_id(member_id: int | None) -> int | None:
        if member_id is None:
            return None
        return returned.get(member_id, member_id)

    return Owed(
        entry_id=entry.pk,
        minutes=minutes,
        ahead=current_id(entry.member_id),
        behind=current_id(entry.other_id),
        ahead_name=entry.member_name,
        behind_name=entry.other_name,
        chore_id=entry.chore_id or 0,
        chore_name=entry.chore_name,
        day=entry.day,
        cause=_CAUSES.get(entry.kind, "favour"),
    )


def any_is_missed(turns: Iterable[Turn]) -> bool:
    missed = Entry.objects.filter(kind=Entry.Kind.MISSED, undone_at=None, evened=False)
    return missed.filter(turn__in=turns).exists()


def is_called_even(turn: Turn) -> bool:
    return turn.entries.filter(evened=True, undone_at=None).exists()


def chores_for_anyone(household: Household) -> list[Chore]:
    today = household.today()
    return [chore for chore in household.chores.filter(kind="anyone") if chore.is_on(today)]


def extras(household: Household) -> list[Extra]:
    """Return today's chores for anyone, each with its last entry of the past week.

    A one-off that is done stays until the next day is over, so that the tap can be undone.
    """
    today = household.today()
    chores = list(household.chores.filter(kind="anyone"))
    if not chores:
        return []
    recent = household.entries.filter(
        kind=Entry.Kind.EXTRA, chore__in=chores, undone_at=None, day__gt=today - timedelta(7)
    )
    last = {entry.chore_id: entry for entry in recent.order_by("day", "pk")}
    just_done = {pk for pk, entry in last.items() if entry.day >= today - timedelta(1)}
    found = []
    for chore in chores:
        is_open = chore.is_on(today)
        if is_open or (chore.finished and chore.pk in just_done):
            found.append(Extra(chore, last.get(chore.pk), is_open))
    return found


def describe(minutes: int, household: Household) -> str:
    """Return an amount in words, without its sign: in turns if every turn counts the same."""
    timed = household.counts_minutes
    return words.work(Fraction(abs(minutes), 1 if timed else GUESSED_MINUTES), timed=timed)

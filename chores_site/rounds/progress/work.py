"""Each member's work in a period: what was planned for them, and what they did.

A turn is planned for its holder, on its day. It is done only if somebody ticked it, and then counts
for whoever did it, on the day on which they did. Chores for anyone and other work are done without
having been planned.

Say that Ben holds Sunday's vacuuming, and Ada does it on Monday. The week that ends on Sunday has
it as planned for Ben. The next week has it as done by Ada. It is never done by Ben.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from django.db.models import Count, Q, QuerySet, Sum, Value
from django.db.models.functions import Coalesce

from allocator.minutes import GUESSED_MINUTES
from allocator.names import name_key
from chores_site.households.models import Household, Member
from chores_site.rounds.models import Entry, Turn
from chores_site.rounds.models.turns import Turns

USUAL_DAYS = 28
# The midnights around these days can still be written in every time zone.
EARLIEST, LATEST = date.min + timedelta(3), date.max - timedelta(3)
# A member who does not tick has their turns excused only at the next daily visit.
WITHOUT_TICKS = Q(done_at=None) & (Q(excused=True) | Q(holder__ticking=Member.Ticking.NEVER))


class Period(NamedTuple):
    """The local days from `first` to `last`, both included."""

    first: date
    last: date


@dataclass(frozen=True)
class Amount:
    turns: int = 0
    # A turn with no minutes counts as `GUESSED_MINUTES`, as it does in the balance.
    minutes: int = 0

    def __add__(self, other: "Amount") -> "Amount":
        return Amount(self.turns + other.turns, self.minutes + other.minutes)

    def __bool__(self) -> bool:
        return self.turns > 0


@dataclass(frozen=True)
class Work:
    planned: Amount = Amount()
    done: Amount = Amount()
    # The part of `planned` for which nobody expects a tick. It is neither done nor left.
    without_ticks: Amount = Amount()

    def __add__(self, other: "Work") -> "Work":
        return Work(
            self.planned + other.planned,
            self.done + other.done,
            self.without_ticks + other.without_ticks,
        )


@dataclass(frozen=True)
class MemberWork:
    member: Member
    # By the name of the chore or the other work, in alphabetical order.
    by_chore: dict[str, Work]

    @property
    def total(self) -> Work:
        return sum(self.by_chore.values(), Work())


def choose_period(today: date, first: date | None = None, last: date | None = None) -> Period:
    """Return the period that ends today and is four weeks long, unless a day says otherwise."""
    last = last or today
    if first is None:
        first = date.fromordinal(max(1, last.toordinal() - USUAL_DAYS + 1))
    return Period(first, last)


def work_by_member(household: Household, period: Period) -> list[MemberWork]:
    """Return each current member's work, in the order in which they joined."""
    returned = household.returned()
    found: dict[int, dict[str, Work]] = defaultdict(lambda: defaultdict(Work))
    for member_id, name, work in (*_planned(household, period), *_done(household, period)):
        found[returned.get(member_id, member_id)][name] += work
    rows = []
    for member in household.current_members():
        own = found[member.pk]
        rows.append(MemberWork(member, {name: own[name] for name in sorted(own, key=name_key)}))
    return rows


def home_ticks(household: Household, period: Period) -> bool:
    """Return whether some member has ticked at least half of their own turns of the period.

    Where nobody has, a missing tick says nothing about the work. Turns still to do are left out.
    """
    is_decided = Q(last_day__lt=household.today()) | Q(done_at__isnull=False)
    turns = (
        _turns_by_chore(household).in_the_plan().filter(is_decided, day__range=period).order_by()
    )
    counts = turns.values_list("holder").annotate(
        had=Count("pk"), ticked=Count("done_at", filter=Q(done_by=None))
    )
    return any(2 * ticked >= had for _holder_id, had, ticked in counts)


def _turns_by_chore(household: Household) -> Turns:
    """Return the household's turns by way of its chores, whose indexes can find a period."""
    return Turn.objects.filter(chore__in=household.chores.values("pk"))


def _planned(household: Household, period: Period) -> Iterable[tuple[int, str, Work]]:
    turns = _turns_by_chore(household).in_the_plan().filter(day__range=period)
    for member_id, name, amount in _add_up(turns, "holder", "chore__name"):
        yield member_id, name, Work(planned=amount)
    for member_id, name, amount in _add_up(turns.filter(WITHOUT_TICKS), "holder", "chore__name"):
        yield member_id, name, Work(without_ticks=amount)


def _done(household: Household, period: Period) -> Iterable[tuple[int, str, Work]]:
    start, end = _as_instants(household, period)
    turns = _turns_by_chore(household).filter(done_at__gte=start, done_at__lt=end)
    extras = household.entries.filter(kind=Entry.Kind.EXTRA, undone_at=None, day__range=period)
    of_turns = _add_up(turns, Coalesce("done_by", "holder"), "chore__name")
    of_extras = _add_up(extras, "member", Coalesce("chore__name", "chore_name"))
    for member_id, name, amount in (*of_turns, *of_extras):
        yield member_id, name, Work(done=amount)


def _as_instants(household: Household, period: Period) -> tuple[datetime, datetime]:
    """Return the local midnights at which the period begins and ends."""
    first, last = (min(max(day, EARLIEST), LATEST) for day in period)
    return household.end_of(first - timedelta(1)), household.end_of(last)


def _add_up(
    rows: QuerySet[Any], member: str | Coalesce, name: str | Coalesce
) -> list[tuple[int, str, Amount]]:
    """Return the amount of these turns or entries for each member's id and name of work."""
    groups = rows.order_by().values_list(member, name)
    sums = groups.annotate(Count("pk"), total=Sum(Coalesce("minutes", Value(GUESSED_MINUTES))))
    return [(member_id, text, Amount(count, minutes)) for member_id, text, count, minutes in sums]

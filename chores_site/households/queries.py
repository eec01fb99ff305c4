"""Reading a household, in a number of queries that does not grow with it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from django.db.models import Count, Model, QuerySet

from allocator.names import find_named
from chores_site.households import access, rhythm
from chores_site.households.models import Chore, Event, Household, Mark, Member, Suggestion


@dataclass(frozen=True)
class Progress:
    member: Member
    marked: int
    total: int

    @property
    def finished(self) -> bool:
        return 0 < self.total == self.marked

    @property
    def unmarked(self) -> int:
        return self.total - self.marked


@dataclass(frozen=True)
class MarkRow:
    member: Member
    chore: Chore
    # Empty if the chore is unmarked, or if the mark is hidden from the reader.
    value: str
    hidden: bool


def progress(household: Household) -> list[Progress]:
    """Return how far each current member has got with marking. A helper has nothing to mark."""
    listed = list(household.chores_to_mark().order_by().values_list("pk", flat=True))
    marks = Mark.objects.filter(chore__in=listed)
    marked = dict(marks.values_list("member").annotate(Count("pk")))
    rows = []
    for member in household.current_members():
        if member.is_helper:
            rows.append(Progress(member, marked=0, total=0))
        else:
            rows.append(Progress(member, marked.get(member.pk, 0), len(listed)))
    return rows


def progress_of(member: Member) -> Progress:
    return progress_with(member, marks_of(member))


def progress_with(member: Member, marks: dict[int, str]) -> Progress:
    """Return the member's progress, given the marks that `marks_of` has loaded."""
    if member.is_helper:
        return Progress(member, marked=0, total=0)
    listed = set(member.household.chores_to_mark().order_by().values_list("pk", flat=True))
    return Progress(member, len(listed.intersection(marks)), len(listed))


def marks_of(member: Member) -> dict[int, str]:
    """Map the id of each chore that the member has marked to the mark's value."""
    return dict(member.marks.values_list("chore", "value"))


def mark_rows(members: Sequence[Member], reader: Member) -> list[MarkRow]:
    """Return a row for each chore and each of these members, ordered by chore."""
    marks = {(m.member_id, m.chore_id): m for m in Mark.objects.filter(member__in=members)}
    rows = []
    for chore in in_room_order(reader.household.chores_to_mark()):
        for member in members:
            mark = marks.get((member.pk, chore.pk))
            if mark is None:
                rows.append(MarkRow(member, chore, value="", hidden=False))
            elif access.may_read_mark(reader, mark):
                rows.append(MarkRow(member, chore, value=mark.value, hidden=False))
            else:
                rows.append(MarkRow(member, chore, value="", hidden=True))
    return rows


def readable_marks(reader: Member, chores: QuerySet[Chore]) -> list[Mark]:
    marks = Mark.objects.filter(chore__in=chores).select_related("chore")
    return [m for m in marks.order_by("member", "chore") if access.may_read_mark(reader, m)]


def cannot_do(household: Household) -> dict[int, list[Member]]:
    """Map each chore's id to the members who can't do it."""
    found = defaultdict(list)
    marks = Mark.objects.filter(
        member__household=household, member__removed_at=None, value="cannot"
    )
    for mark in marks.select_related("member").order_by("member"):
        found[mark.chore_id].append(mark.member)
    return found


def suggestions_for(me: Member) -> QuerySet[Suggestion]:
    """Return the unanswered suggestions: all for an admin, and otherwise the member's own."""
    waiting = Suggestion.objects.filter(
        member__household=me.household_id, member__removed_at=None, chore__removed_at=None
    )
    if not access.may_answer_suggestions(me):
        waiting = waiting.filter(member=me)
    return waiting.select_related("member").prefetch_related("chore")


def next_due(chore: Chore, today: date) -> date | None:
    """Return the next due day of a chore whose days depend on its first due day.

    Return None for any other chore, and until a first split has given the chore a day.
    """
    frequency = chore.frequency
    if not chore.first_due or chore.paused or chore.kind == "anyone":
        return None
    if frequency.unit == "once":
        return chore.first_due if chore.first_due >= today else None
    comes_every_week = rhythm.gap(frequency) <= 7 and not frequency.weekdays
    if comes_every_week or not rhythm.needs_anchor(frequency):
        return None
    if done_on := chore.counted_from:
        return rhythm.next_fall(frequency, done_on, max(today, done_on + rhythm.DAY), None)
    return rhythm.next_fall(frequency, chore.first_due, today, chore.season)


def in_room_order(chores: Iterable[Chore]) -> list[Chore]:
    """Sort chores by room, in the order in which rooms first appear, with no room last."""
    rooms: dict[str, list[Chore]] = defaultdict(list)
    for chore in chores:
        rooms[chore.room].append(chore)
    without_room = rooms.pop("", [])
    ordered = []
    for in_room in rooms.values():
        ordered += in_room
    return ordered + without_room


def listed_members(household: Household) -> dict[int, Member]:
    """Map each member's id to the member to list, so that a leaver who seems back shows once."""
    everyone = household.members.in_bulk()
    return {pk: everyone[member.back_as_id or pk] for pk, member in everyone.items()}


def stored(household: Household) -> Household:
    """Return a fresh copy of the household from the database."""
    return Household.objects.get(pk=household.pk)


def children(household: Household) -> QuerySet[Member]:
    """Return the members with no device, for whom an admin speaks."""
    return household.current_members().filter(user=None)


def children_who_mark(household: Household) -> QuerySet[Member]:
    return household.members_with_a_share().filter(user=None)


def unclaimed(household: Household) -> QuerySet[Member]:
    """Return the members whose names are on offer to whoever has the invitation link."""
    return household.members.filter(is_claimable=True)


def member_named(household: Household, name: str) -> Member | None:
    return find_named(name, household.current_members())


def chore_named(household: Household, name: str) -> Chore | None:
    return find_named(name, household.current_chores())


def events_in_words(household: Household) -> QuerySet[Event]:
    return household.events.filter(kind__in=list(Event.SENTENCES))


Row = TypeVar("Row", bound=Model)


def find(rows: QuerySet[Row], pk: int | None) -> Row | None:
    """Return the row or None, for a view that answers a missing row with other than 404."""
    return rows.filter(pk=pk).first() if pk else None

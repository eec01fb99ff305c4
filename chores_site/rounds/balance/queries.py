"""Reading the balance: how far each member is ahead of the plans, and has not been paid back."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from django.db.models import Case, F, IntegerField, Q, QuerySet, Sum, When
from django.db.models.functions import Coalesce

from allocator.explanation import words
from allocator.minutes import GUESSED_MINUTES
from chores_site.households.models import Household, Member
from chores_site.rounds.models import Entry, Round, Turn

ROUNDS_CHARTED = 8


class Line(NamedTuple):
    entry: Entry
    # What is left of it for this member: above 0 if it puts them ahead.
    minutes: int
    paid_back: int


@dataclass(frozen=True)
class Balance:
    member: Member
    lines: list[Line]

    @property
    def minutes(self) -> int:
        return sum(line.minutes for line in self.lines)


class RoundWork(NamedTuple):
    round: Round
    planned: int
    done: int


def with_amounts(household: Household, but: Round | None = None) -> QuerySet[Any]:
    """Its entries with `paid`, by rounds other than `but`, and `left`: below 0 if overpaid."""
    counted = Case(
        When(is_gift=False, undone_at=None, then="minutes"), default=0, output_field=IntegerField()
    )
    others = ~Q(paybacks__round=but.pk) if but and but.pk else None
    paid = Coalesce(Sum("paybacks__minutes", filter=others), 0)
    return household.entries.annotate(paid=paid, left=counted - F("paid")).order_by("-pk")


def balances(household: Household) -> list[Balance]:
    """For each member, in the order in which they joined. A leaver's own side is dropped."""
    found = {member.pk: Balance(member, []) for member in household.current_members()}
    for entry in with_amounts(household).filter(evened=False).exclude(left=0):
        for member_id, sign in ((entry.member_id, 1), (entry.other_id, -1)):
            if member_id in found:
                found[member_id].lines.append(Line(entry, sign * entry.left, entry.paid))
    return list(found.values())


def work_by_round(household: Household) -> dict[int, list[RoundWork]]:
    """For each member's id, the minutes planned and done in the last rounds, the oldest first.

    A turn that nobody ticked counts as done once its last day has passed, unless it was missed.
    """
    today = household.today()
    rounds = list(household.rounds.filter(starts_on__lte=today)[:ROUNDS_CHARTED])[::-1]
    entries = household.entries.filter(
        undone_at=None, day__gte=rounds[0].starts_on if rounds else today
    )
    missed = {entry.turn_id for entry in entries if entry.kind == Entry.Kind.MISSED}
    planned, done = Counter[tuple[int, int]](), Counter[tuple[int, int]]()
    for turn in Turn.objects.filter(round__in=rounds, own=False, skipped_at=None):
        minutes = turn.minutes or GUESSED_MINUTES
        planned[turn.planned_for_id or turn.member_id, turn.round_id] += minutes
        if turn.done_at or (turn.last_day < today and turn.pk not in missed):
            done[turn.done_by_id or turn.member_id, turn.round_id] += minutes
    for entry in entries:
        round = next((r for r in rounds if r.starts_on <= entry.day <= r.ends_on), None)
        if round and entry.member_id and entry.kind == Entry.Kind.EXTRA:
            done[entry.member_id, round.pk] += entry.minutes
    return {
        member.pk: [RoundWork(r, planned[member.pk, r.pk], done[member.pk, r.pk]) for r in rounds]
        for member in household.current_members()
    }


def describe(minutes: int, household: Household) -> str:
    """Its size without its sign: in turns where every turn counts the same."""
    timed = household.counts_minutes
    return words.work(Fraction(abs(minutes), 1 if timed else GUESSED_MINUTES), timed=timed)

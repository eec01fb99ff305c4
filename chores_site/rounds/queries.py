"""Reading rounds, in a number of queries that does not grow with them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from hashlib import sha256
from itertools import groupby
from operator import itemgetter

from django.db.models import Count, Exists, Max, OuterRef, Q, QuerySet, Subquery

from allocator.explanation.dates import write_day
from chores_site.households.models import Chore, Household, Member
from chores_site.households.queries import next_due
from chores_site.rounds.models import Absence, Round, Turn, Version
from chores_site.rounds.planning.facts import occurrence_of


@dataclass(frozen=True)
class Rounds:
    """The rounds around today. Any of them may be missing."""

    previous: Round | None
    current: Round | None
    upcoming: Round | None

    @property
    def nearest(self) -> Round | None:
        return self.current or self.upcoming or self.previous


@dataclass(frozen=True)
class MyTurns:
    overdue: list[Turn]
    today: list[Turn]
    later: list[Turn]
    next_round: list[Turn]
    done: list[Turn]
    left_over: list[Turn]

    @property
    def now(self) -> list[Turn]:
        return self.today + self.overdue


@dataclass(frozen=True)
class DayList:
    member: Member
    minutes: int
    chores: list[tuple[str, str]]


def around_today(household: Household) -> Rounds:
    # At most one round is split ahead.
    today, rounds = household.today(), list(household.rounds.all()[:3])
    return Rounds(
        previous=next((r for r in rounds if r.ends_on < today), None),
        current=next((r for r in rounds if r.starts_on <= today <= r.ends_on), None),
        upcoming=next((r for r in rounds if r.starts_on > today), None),
    )


def latest_versions(household: Household) -> QuerySet[Version]:
    """One for each round, the newest round first."""
    number = Version.objects.filter(round=OuterRef("round")).values("number")[:1]
    latest = Version.objects.filter(round__household=household, number=Subquery(number))
    return latest.select_related("round__household").order_by("-round__starts_on")


def coming_absences(household: Household) -> QuerySet[Absence]:
    coming = household.absences.filter(last_day__gte=household.today(), member__removed_at=None)
    return coming.select_related("member")


def my_turns(member: Member, rounds: Rounds) -> MyTurns:
    return turns_by_member(member.household, [member], rounds)[member]


def turns_by_member(
    household: Household, members: Sequence[Member], rounds: Rounds
) -> dict[Member, MyTurns]:
    """A turn that is closed today stays in its place, so that undoing is one tap too."""
    now = household.now()
    today, midnight = now.date(), now.replace(hour=0, minute=0, second=0, microsecond=0)
    near = Q(round__in=[r for r in (rounds.previous, rounds.current, rounds.upcoming) if r])
    chores = {chore.pk: chore for chore in household.current_chores().filter(paused=False)}
    still_due = _still_due(members, [chore for chore in chores.values() if chore.waits], today)
    not_closed = ~Q(done_at__lt=midnight) & ~Q(skipped_at__lt=midnight)
    turns = Turn.objects.filter(near | Q(pk__in=still_due) & not_closed, member__in=members)
    lists = {member.pk: MyTurns([], [], [], [], [], []) for member in members}
    for turn in _with_partners(turns.select_related("chore", "round", "done_by")):
        found = lists[turn.member_id]
        if turn.closed_at and turn.closed_at < midnight:
            if turn.round.ends_on >= today:
                found.done.append(turn)
        elif turn.pk in still_due:
            found.overdue.append(turn)
        elif turn.last_day < today:
            if turn.closed_at or (turn.chore_id in chores and not turn.chore.waits):
                (found.left_over if turn.round.ends_on < today else found.overdue).append(turn)
        elif turn.day <= today:
            found.today.append(turn)
        else:
            (found.next_round if turn.round == rounds.upcoming else found.later).append(turn)
    return {member: lists[member.pk] for member in members}


def state_of(household: Household) -> str:
    """It changes with the day, and with anything that a screen of the turns shows."""
    today = household.today()
    turns = Turn.objects.filter(
        round__household=household, round__ends_on__gte=today - timedelta(28)
    )
    last = turns.aggregate(
        Count("pk"), Count("skipped_at"), Max("changed_at"), Max("chore__changed_at")
    )
    version = Version.objects.filter(round__household=household).aggregate(Max("pk"))
    facts = (today, household.revision, household.name, last, version)
    return sha256(repr(facts).encode()).hexdigest()[:12]


def _still_due(members: Sequence[Member], chores: list[Chore], today: date) -> set[int]:
    """Their late turns of chores that wait, until a newer turn of the chore takes over."""
    newer = Turn.objects.filter(
        Q(ref=OuterRef("ref")) | Q(first_day__lte=today, falls_on__gt=OuterRef("falls_on")),
        Q(own=False) | Q(member=OuterRef("member")),
        chore=OuterRef("chore"),
        last_day__gt=OuterRef("last_day"),
    )
    late = Turn.objects.filter(
        ~Exists(newer), member__in=members, chore__in=chores, last_day__lt=today
    )
    by_id = {chore.pk: chore for chore in chores}
    return {
        turn.pk
        for turn in late
        if turn.one_off == (by_id[turn.chore_id].unit == "once")
        and (not turn.one_off or turn.falls_on == by_id[turn.chore_id].first_due)
    }


def _with_partners(turns: Iterable[Turn]) -> list[Turn]:
    """Give each its `partners`: the others who have a part in the same occurrence."""
    turns = list(turns)
    shared = [turn for turn in turns if turn.chore.people > 1]
    together = defaultdict(list)
    rows = Turn.objects.filter(
        round__in={t.round_id for t in shared}, chore__in={t.chore_id for t in shared}
    )
    for row in rows.select_related("member"):
        together[row.round_id, occurrence_of(row.ref)].append(row.member)
    for turn in shared:
        members = together[turn.round_id, occurrence_of(turn.ref)]
        turn.partners = [member for member in members if member.pk != turn.member_id]
    return turns


def lists_with_days(round: Round) -> list[DayList]:
    """Each member's chores, each with its days in words, as in "Mon, Thu × 2"."""
    style = "in_week" if len(round.days) <= 7 else "in_month"
    words = {day: write_day(day, style) for day in round.days}
    rows = round.turns.filter(skipped_at=None).order_by("member", "chore", "day")
    members, found = round.household.members.in_bulk(), []
    for member_id, group in groupby(
        rows.values_list("member", "chore__name", "day", "minutes"), itemgetter(0)
    ):
        own, chores = list(group), []
        for name, turns in groupby(own, itemgetter(1)):
            days = Counter(words[turn[2]] for turn in turns)
            chores.append((name, ", ".join(d if n == 1 else f"{d} × {n}" for d, n in days.items())))
        found.append(DayList(members[member_id], sum(turn[3] or 0 for turn in own), chores))
    return found


def coming_chores(round: Round) -> list[tuple[Chore, date]]:
    """The rare chores that have no turn in this round, each with its next due day."""
    absent = round.household.current_chores().exclude(turns__round=round)
    days = ((chore, next_due(chore, round.ends_on + timedelta(1))) for chore in absent)
    return sorted(((chore, day) for chore, day in days if day), key=lambda pair: pair[1])

"""Reading from the database all that planning needs, so that planning makes no query."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import cast

from django.db.models import Count, Max, QuerySet, Window
from django.db.models.functions import DenseRank

from allocator.details import ChoreKind
from allocator.marks import Mark as MarkValue
from allocator.problem import Cause, Person
from chores_site.households import queries
from chores_site.households.models import Chore, Household, Mark
from chores_site.households.rhythm import is_rare
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.models import Entry, Round, Turn
from chores_site.rounds.planning.facts import (
    ChoreFacts,
    DaysAway,
    MemberFacts,
    Owed,
    Past,
    RoundFacts,
    Slot,
)
from chores_site.rounds.planning.inputs import Inputs

# Rotation sees this many whole rounds, and this many of each rare chore's, however long ago.
ROUNDS_REMEMBERED, RARE_REMEMBERED = 14, 8


def load_facts(round: Round) -> RoundFacts:
    household = round.household
    today = household.today()
    turns = round.turns.order_by("chore_id", "first_day", "pk") if round.pk else ()
    chores = household.current_chores().filter(paused=False).exclude(kind="anyone")
    earlier = Turn.objects.filter(round__household=household, day__lt=round.starts_on).order_by()
    return RoundFacts(
        starts_on=round.starts_on,
        ends_on=round.ends_on,
        today=today,
        first_split_on=_first_split_on(round) or today,
        slots=[to_slot(turn, today) for turn in turns],
        members={
            member.pk: MemberFacts(
                share_percent=member.share_percent,
                joined_on=member.joined_on,
                has_left=bool(member.removed_at),
            )
            for member in household.members.all()
        },
        chores=[_chore(chore, household) for chore in chores],
        cannot={c: {m.pk for m in who} for c, who in queries.cannot_do(household).items()},
        days_away=load_days_away(round),
        last_days=dict(earlier.values_list("chore").annotate(Max("day"))),
        last_keepers=_last_keepers(
            earlier.filter(chore__in=[c for c in chores if c.kind == "kept"])
        ),
    )


def _chore(chore: Chore, household: Household) -> ChoreFacts:
    return ChoreFacts(
        id=chore.pk,
        frequency=chore.frequency,
        size=chore.minutes if household.counts_minutes else 1,
        first_due=chore.first_due,
        pinned_to=chore.pinned_to_id,
        kind=cast(ChoreKind, chore.kind),
        people=chore.people,
        own_for=tuple(chore.own_for),
        season=chore.season,
        was_split=chore.was_split,
    )


def _last_keepers(turns: QuerySet[Turn]) -> dict[int, int]:
    """Whoever had most of each chore's turns in the last round that had any."""
    rows = turns.values_list("chore", "member", "round__starts_on").annotate(count=Count("pk"))
    return {row[0]: row[1] for row in rows.order_by("round__starts_on", "count", "member")}


def load_days_away(round: Round) -> list[DaysAway]:
    overlapping = {"first_day__lte": round.ends_on, "last_day__gte": round.starts_on}
    return [absence.days_away for absence in round.household.absences.filter(**overlapping)]


def load_inputs(household: Household, *, timed: bool = False) -> Inputs:
    """What members say now, which only a new split may show. `timed` asks for minutes anyway."""
    marks: dict[tuple[int, int], MarkValue] = {}
    helpers = defaultdict(set)
    rows = Mark.objects.filter(member__household=household).values_list(
        "member_id", "chore_id", "value", "entered_by__name", "chore__removed_at"
    )
    for member_id, chore_id, value, helper, removed_at in rows:
        marks[member_id, chore_id] = cast(MarkValue, value)
        if helper and not removed_at:
            helpers[member_id].add(helper)
    people = [
        Person(
            name=member.name,
            rate=member.rate,
            entered_by=tuple(sorted(helpers[member.pk])),
            link_from=member.link_from,
            colour=member.colour,
            ref=member.pk,
        )
        for member in household.current_members()
    ]
    chores = household.chores.values_list("pk", "name", "minutes")
    names = {pk: name for pk, name, _minutes in chores}
    minutes = {pk: minutes for pk, _name, minutes in chores if timed or household.counts_minutes}
    return Inputs(people, names, marks, household.default_rate, minutes=minutes)


def load_past(round: Round, facts: RoundFacts) -> Past:
    keep = round.household.repeat == "keep"
    rare = [chore for chore in facts.chores if chore.waits or is_rare(chore.frequency)]
    turns = Turn.objects.filter(chore__in=[chore.id for chore in rare]).exclude(round_id=round.pk)
    newest = Window(DenseRank(), partition_by="chore", order_by="-round__starts_on")
    recent = list(
        turns.annotate(age=newest).filter(age__lte=RARE_REMEMBERED).order_by("-age", "pk")
    )
    elsewhere = defaultdict(list)
    for turn in recent:
        elsewhere[turn.chore_id].append(to_slot(turn, facts.today))
    return Past(
        keep=keep,
        turn_counts=_count_turns(round, keep, recent),
        last_turns=_last_turns(round, facts.today) if keep and not round.pk else [],
        elsewhere=elsewhere,
        remainders=_remainders(round),
    )


def load_owed(round: Round) -> list[Owed]:
    """The entries that the round's next split may carry.

    A round that has begun has too little left to move, so it carries no more than it did.
    """
    has_begun = round.pk and round.starts_on <= round.household.today()
    before = dict(round.paybacks.values_list("entry", "minutes")) if has_begun else {}
    entries = balance.with_amounts(round.household, but=round).exclude(left=0)
    entries = entries.filter(pk__in=before) if has_begun else entries.filter(evened=False)
    causes: dict[str, Cause] = {Entry.Kind.EXTRA: "extra", Entry.Kind.MISSED: "missed"}
    return [
        Owed(
            entry_id=entry.pk,
            # The middle one is the smaller amount if both have one sign, and otherwise nothing.
            minutes=sorted([0, entry.left, before.get(entry.pk, entry.left)])[1],
            ahead=entry.member_id,
            behind=entry.other_id,
            ahead_name=entry.member_name,
            behind_name=entry.other_name,
            chore_id=entry.chore_id,
            chore_name=entry.chore_name,
            day=entry.day,
            cause=causes.get(entry.kind, "favour"),
        )
        for entry in entries
    ]


def _remainders(round: Round) -> dict[tuple[int, int], int] | None:
    household = round.household
    if not household.entries.filter(is_gift=False, undone_at=None).exists():
        return None
    previous = household.rounds.filter(starts_on__lt=round.starts_on).first()
    return {(one, other): envy for one, other, envy in (previous.remainders if previous else ())}


def _count_turns(
    round: Round, keep: bool, rare: Sequence[Turn]
) -> list[dict[tuple[int, int], int]]:
    """Earlier rounds as they were lived. To keep things as they are, this round counts too."""
    rounds = round.household.rounds.filter(starts_on__lte=round.starts_on)
    if not keep:
        rounds = rounds.exclude(pk=round.pk)
    ids = rounds.values_list("pk", flat=True)[:ROUNDS_REMEMBERED]
    counts: dict[int, dict[tuple[int, int], int]] = {pk: {} for pk in ids}
    turns = Turn.objects.filter(round__in=counts, own=False).order_by()
    rows = turns.values_list("round", "member", "chore").annotate(count=Count("pk"))
    for round_id, member_id, chore_id, count in rows:
        counts[round_id][member_id, chore_id] = count
    # Older rounds are merged: each rare chore's newest, then each one's second newest, and so on.
    older: list[Counter[tuple[int, int]]] = []
    places: dict[int, dict[int, int]] = defaultdict(dict)
    for turn in reversed(rare):
        if turn.round_id not in counts and turn.day < round.starts_on and not turn.own:
            place = places[turn.chore_id].setdefault(turn.round_id, len(places[turn.chore_id]))
            older += [Counter()] * (place == len(older))
            older[place][turn.member_id, turn.chore_id] += 1
    return [*counts.values(), *older]


def _last_turns(round: Round, today: date) -> list[Slot]:
    last = round.household.rounds.first()
    if last is None:
        return []
    shift = round.starts_on - last.starts_on
    return [
        replace(
            to_slot(turn, today),
            first_day=turn.first_day + shift,
            last_day=turn.last_day + shift,
            day=turn.day + shift,
        )
        for turn in last.turns.order_by("pk")
    ]


def to_slot(turn: Turn, today: date) -> Slot:
    return Slot(
        ref=turn.ref,
        chore_id=turn.chore_id,
        falls_on=turn.falls_on,
        first_day=turn.first_day,
        last_day=turn.last_day,
        one_off=turn.one_off,
        own=turn.own,
        minutes=turn.minutes,
        member_id=turn.planned_for_id or turn.member_id,
        day=turn.day,
        agreed=turn.agreed,
        taken_by=turn.planned_for_id and turn.member_id,
        settled="skipped"
        if turn.skipped_at
        else "done"
        if turn.done_at
        else "past"
        if turn.last_day < today
        else None,
    )


def _first_split_on(round: Round) -> date | None:
    made = round.pk and round.versions.filter(number=1).values_list("created_at", flat=True).first()
    return round.household.local(made).date() if made else None

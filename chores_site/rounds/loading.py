"""Reading from the database all that planning needs, so that planning makes no query."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from typing import cast

from django.db.models import Count

from allocator.marks import Mark as MarkValue
from allocator.problem import Person
from chores_site.households import queries
from chores_site.households.models import Household, Mark
from chores_site.rounds.models import Round, Turn
from chores_site.rounds.planning import schedule
from chores_site.rounds.planning.facts import (
    ChoreFacts,
    DaysAway,
    MemberFacts,
    Past,
    RoundFacts,
    Slot,
)
from chores_site.rounds.planning.inputs import Inputs

# Enough weekly rounds to see who last had a quarterly chore.
ROUNDS_REMEMBERED = 14


def load_facts(round: Round) -> RoundFacts:
    household = round.household
    today = household.today()
    turns = round.turns.order_by("chore_id", "first_day", "pk") if round.pk else ()
    return RoundFacts(
        starts_on=round.starts_on,
        ends_on=round.ends_on,
        today=today,
        first_split_on=_first_split_on(round) or today,
        slots=[_slot(turn, today) for turn in turns],
        members={
            member.pk: MemberFacts(
                share_percent=member.share_percent,
                joined_on=member.joined_on,
                has_left=bool(member.removed_at),
            )
            for member in household.members.all()
        },
        chores=[
            ChoreFacts(
                id=chore.pk,
                frequency=chore.frequency,
                size=chore.minutes if household.counts_minutes else 1,
                first_due=chore.first_due,
                pinned_to=chore.pinned_to_id,
            )
            for chore in household.current_chores()
        ],
        cannot={c: {m.pk for m in who} for c, who in queries.cannot_do(household).items()},
        days_away=load_days_away(round),
    )


def load_days_away(round: Round) -> list[DaysAway]:
    overlapping = {"first_day__lte": round.ends_on, "last_day__gte": round.starts_on}
    return [absence.days_away for absence in round.household.absences.filter(**overlapping)]


def load_inputs(household: Household) -> Inputs:
    """What members say now, which only a new split may show."""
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
    minutes = {pk: minutes for pk, _name, minutes in chores if household.counts_minutes}
    return Inputs(people, names, marks, household.default_rate, minutes=minutes)


def load_past(round: Round, facts: RoundFacts) -> Past:
    keep = round.household.repeat == "keep"
    turns = Turn.objects.filter(round__household=round.household)
    waiting = [chore.id for chore in facts.chores if schedule.can_wait(chore.frequency)]
    elsewhere = turns.exclude(round_id=round.pk).filter(chore__in=waiting)
    # A one-off is free again while it is open in this round, or once its member has left it undone.
    open_here = {"round_id": round.pk, "done_at": None, "last_day__gte": facts.today}
    abandoned = {"member__removed_at__isnull": False, "done_at": None, "last_day__lt": facts.today}
    one_offs = turns.filter(one_off=True).exclude(**open_here).exclude(**abandoned)
    return Past(
        keep=keep,
        turn_counts=_count_turns(round, keep),
        last_turns=_last_turns(round, facts.today) if keep and not round.pk else [],
        refs_elsewhere=set(elsewhere.values_list("ref", flat=True)),
        one_offs_taken=set(one_offs.values_list("chore_id", flat=True)),
    )


def _count_turns(round: Round, keep: bool) -> list[dict[tuple[int, int], int]]:
    """Earlier rounds as they were lived. To keep things as they are, this round counts too."""
    rounds = round.household.rounds.filter(starts_on__lte=round.starts_on)
    if not keep:
        rounds = rounds.exclude(pk=round.pk)
    ids = rounds.values_list("pk", flat=True)[:ROUNDS_REMEMBERED]
    counts: dict[int, dict[tuple[int, int], int]] = {pk: {} for pk in ids}
    turns = Turn.objects.filter(round__in=counts).order_by()
    rows = turns.values_list("round", "member", "chore").annotate(count=Count("pk"))
    for round_id, member_id, chore_id, count in rows:
        counts[round_id][member_id, chore_id] = count
    return list(counts.values())


def _last_turns(round: Round, today: date) -> list[Slot]:
    last = round.household.rounds.first()
    if last is None:
        return []
    shift = round.starts_on - last.starts_on
    return [
        replace(
            _slot(turn, today),
            first_day=turn.first_day + shift,
            last_day=turn.last_day + shift,
            day=turn.day + shift,
        )
        for turn in last.turns.order_by("pk")
    ]


def _slot(turn: Turn, today: date) -> Slot:
    return Slot(
        ref=turn.ref,
        chore_id=turn.chore_id,
        first_day=turn.first_day,
        last_day=turn.last_day,
        one_off=turn.one_off,
        minutes=turn.minutes,
        member_id=turn.member_id,
        day=turn.day,
        settled="done" if turn.done_at else "past" if turn.last_day < today else None,
    )


def _first_split_on(round: Round) -> date | None:
    made = round.pk and round.versions.filter(number=1).values_list("created_at", flat=True).first()
    return round.household.local(made).date() if made else None

"""Reading from the database all that planning needs, so that planning makes no query."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, time, timedelta
from math import ceil
from typing import cast

from django.db.models import Count, Max, Q, QuerySet, Window
from django.db.models.functions import DenseRank

from allocator.day_times import only_clocks
from allocator.details import ChoreKind
from allocator.marks import Mark as MarkValue
from allocator.problem import Person
from chores_site.households import queries
from chores_site.households.days import read_weekdays
from chores_site.households.models import Chore, Household, Mark, Member
from chores_site.households.rhythm import needs_anchor
from chores_site.rounds.balance import months
from chores_site.rounds.life import Lasts
from chores_site.rounds.models import Round, Turn
from chores_site.rounds.planning.chore_facts import ChoreFacts
from chores_site.rounds.planning.facts import (
    DAYS_WAITED,
    DaysAway,
    EarlierTurn,
    MemberFacts,
    Past,
    RoundFacts,
)
from chores_site.rounds.planning.inputs import Inputs
from chores_site.rounds.planning.slot import Slot
from chores_site.rounds.state.habits import habits_before

# Rotation sees this many whole rounds, and this many rounds of each rare chore, however old.
ROUNDS_REMEMBERED, RARE_REMEMBERED = 14, 8
# How far back to look for the weekday that a chore mostly has, and for whose turn it is.
DAYS_REMEMBERED = timedelta(weeks=8)


def load_facts(
    round: Round, *, to_plan: bool = True, chore_ids: Iterable[int] | None = None
) -> RoundFacts:
    """Return the round's facts. With `to_plan=False`, skip loading other rounds.

    With `chore_ids`, load only those chores' turns.
    """
    household = round.household
    turns = load_turns(round) if round.pk else Turn.objects.none()
    if chore_ids is not None:
        turns = turns.filter(chore__in=chore_ids)
    chores = household.current_chores().filter(paused=False).exclude(kind="anyone")
    members = {member.pk: _to_member_facts(member, round) for member in household.members.all()}
    facts = RoundFacts(
        starts_on=round.starts_on,
        ends_on=round.ends_on,
        today=household.today(),
        first_split_on=_first_split_on(round) or household.today(),
        slots=[to_slot(turn, household) for turn in turns.order_by("chore_id", "first_day", "pk")],
        members=members,
        chores=[to_chore_facts(chore, household) for chore in chores],
        cannot=_load_cannot(household),
        days_away=load_days_away(round),
    )
    if not to_plan:
        return facts
    facts = _with_other_rounds(facts, round)
    return _while_ahead(facts, round) if round.split_ahead else facts


def _load_cannot(household: Household) -> dict[int, set[int]]:
    """Return the ids of the members who have marked each chore "can't"."""
    cannot = {}
    for chore_id, members in queries.cannot_do(household).items():
        cannot[chore_id] = {member.pk for member in members}
    return cannot


def _to_member_facts(member: Member, round: Round) -> MemberFacts:
    return MemberFacts(
        share_percent=member.share_percent,
        joined_on=member.joined_on,
        has_left=bool(member.removed_at),
        busy_days=read_weekdays(member.busy_days),
        is_new=member.pk not in round.member_ids,
        was_a_helper=member.pk in round.helper_ids,
        ticks=member.ticking != Member.Ticking.NEVER,
    )


def _with_other_rounds(facts: RoundFacts, round: Round) -> RoundFacts:
    household = round.household
    planned = Turn.objects.not_withdrawn().filter(round__household=household)
    earlier = planned.filter(day__lt=round.starts_on).order_by()
    kept = [chore.id for chore in facts.chores if chore.kind == "kept"]
    anchored = _latest_of_anchored_chores(facts)
    elsewhere = [t for t in anchored if t.round_id != round.pk and not t.withdrawn_at]
    earlier_rounds = household.rounds.filter(starts_on__lt=round.starts_on)
    return replace(
        facts,
        earlier=_recent(earlier, round),
        earlier_rounds=list(earlier_rounds.values_list("starts_on", "ends_on")),
        elsewhere=[to_slot(turn, household) for turn in elsewhere],
        withdrawn=[to_slot(turn, household) for turn in anchored if turn.withdrawn_at],
        last_keepers=_last_keepers(earlier.filter(chore__in=kept)),
        last_days=dict(earlier.values_list("chore").annotate(Max("day"))),
    )


def _latest_of_anchored_chores(facts: RoundFacts) -> list[Turn]:
    """Return the turns of one-offs and anchored chores in their last rounds, the oldest first."""
    ids = [c.id for c in facts.chores if c.is_one_off or needs_anchor(c.frequency)]
    newest = Window(DenseRank(), partition_by="chore", order_by="-round__starts_on")
    turns = Turn.objects.filter(chore__in=ids).with_life().annotate(age=newest)
    return list(turns.filter(age__lte=RARE_REMEMBERED + 1).order_by("-age", "day", "pk"))


def _while_ahead(facts: RoundFacts, round: Round) -> RoundFacts:
    """Add the shares that a round split ahead was computed for, and which newcomers are ready."""
    members = dict(facts.members)
    if not facts.has_everyone:
        # A newcomer need not wait if the running round has been split again with them.
        earlier = round.household.rounds.filter(starts_on__lt=round.starts_on).first()
        for row in queries.progress(round.household):
            is_ready = row.finished or bool(earlier and row.member.pk in earlier.member_ids)
            members[row.member.pk] = replace(members[row.member.pk], is_ready=is_ready)
    shares = {person.ref: person.share for person in round.latest().split.problem.people}
    return replace(facts, members=members, computed_for=shares)


def with_habits(facts: RoundFacts, round: Round) -> RoundFacts:
    """Add who leaves their turns, which only a search needs."""
    return replace(facts, habits=habits_before(round))


def load_turns(round: Round) -> QuerySet[Turn]:
    return round.turns.not_withdrawn().with_life()


def to_chore_facts(chore: Chore, household: Household) -> ChoreFacts:
    return ChoreFacts(
        id=chore.pk,
        frequency=chore.frequency,
        size=chore.minutes if household.counts_minutes else 1,
        first_due=chore.counted_from or chore.first_due,
        from_last_done=bool(chore.counted_from),
        usual_days=read_weekdays(chore.usual_days),
        in_turns=chore.in_turns,
        pinned_to=chore.pinned_to_id,
        standing=tuple(chore.standing_turns.items()),
        clock_times=_clock_times(chore),
        kind=cast(ChoreKind, chore.kind),
        people=chore.people,
        own_for=tuple(chore.own_for),
        season=chore.season,
        planned_from=chore.planned_from,
        first_due_given=chore.first_due_given,
    )


def _clock_times(chore: Chore) -> tuple[time | None, ...]:
    if not only_clocks(chore.times_of_day):
        return ()
    most_turns = ceil(chore.frequency.turns_per_week / 7)
    return tuple(chore.clock_of_turn(number) for number in range(1, most_turns + 1))


def _recent(earlier: QuerySet[Turn], round: Round) -> list[EarlierTurn]:
    in_turns = Q(chore__in_turns=True, lasts=Lasts.UNTIL_DONE)
    turns = earlier.filter(Q(day__gte=round.starts_on - DAYS_REMEMBERED) | in_turns).order_by("day")
    rows = list(
        turns.values_list("chore", "planned_for", "day", "own", "agreed", "minutes", "round")
    )
    last_round = rows[-1][-1] if rows else None
    return [
        EarlierTurn(chore, member, day, own, agreed, minutes or 1, round_id == last_round)
        for chore, member, day, own, agreed, minutes, round_id in rows
    ]


def _last_keepers(turns: QuerySet[Turn]) -> dict[int, list[int]]:
    """Return each chore's keepers, the latest first. A keeper had most of a round's turns."""
    rows = turns.values_list("chore", "round__starts_on", "holder").annotate(count=Count("pk"))
    keeper_of: dict[tuple[int, date], int] = {}
    for chore_id, starts_on, holder_id, _count in rows.order_by(
        "-round__starts_on", "-count", "holder"
    ):
        keeper_of.setdefault((chore_id, starts_on), holder_id)
    keepers: dict[int, list[int]] = defaultdict(list)
    for (chore_id, _starts_on), holder_id in keeper_of.items():
        if holder_id not in keepers[chore_id]:
            keepers[chore_id].append(holder_id)
    return dict(keepers)


def load_days_away(round: Round) -> list[DaysAway]:
    """Return the days away in the round, and in the days for which an overdue turn waits."""
    today = round.household.today()
    first = min(round.starts_on, today)
    last = max(round.ends_on, today + timedelta(DAYS_WAITED))
    overlapping = {"first_day__lte": last, "last_day__gte": first}
    return [absence.days_away for absence in round.household.absences.filter(**overlapping)]


def load_inputs(household: Household, *, timed: bool = False, as_shown: bool = False) -> Inputs:
    """Return today's people, chores and marks. Only a new split may show these marks.

    With `as_shown`, use the marks that the last split showed instead.

    `timed` asks for minutes anyway.
    """
    marks: dict[tuple[int, int], MarkValue] = {}
    entered_by = defaultdict(set)
    rows = Mark.objects.filter(member__household=household).values_list(
        "member_id", "chore_id", "value", "last_shown", "entered_by__name", "chore__removed_at"
    )
    for member_id, chore_id, value, last_shown, admin_name, removed_at in rows:
        if not as_shown or value == "cannot":
            marks[member_id, chore_id] = cast(MarkValue, value)
        elif last_shown not in ("", "cannot"):
            marks[member_id, chore_id] = cast(MarkValue, last_shown)
        if admin_name and not removed_at:
            entered_by[member_id].add(admin_name)
    people = [
        Person(
            name=member.name,
            rate=member.rate,
            entered_by=tuple(sorted(entered_by[member.pk])),
            link_from=member.link_from,
            colour=member.colour,
            ref=member.pk,
        )
        for member in household.members_with_a_share()
    ]
    chores = household.chores.only("name", "minutes", "removed_at", "household")
    names = {chore.pk: chore.name for chore in chores}
    minutes = {chore.pk: chore.minutes for chore in chores if timed or household.counts_minutes}
    listed = tuple(chore.pk for chore in chores if not chore.removed_at)
    return Inputs(people, names, marks, household.default_rate, minutes=minutes, listed=listed)


def load_past(round: Round, facts: RoundFacts, *, keep: bool = False) -> Past:
    """Return what the other rounds mean for this one.

    With `keep`, keep things as they are even in a household that rotates.
    """
    keep = keep or round.household.repeat == "keep"
    return Past(
        keep=keep,
        turn_counts=_count_turns(round, keep, facts),
        last_turns=_last_turns(round) if keep and not round.pk else [],
        tally=months.tally_of(round.household, before=round.starts_on).envy,
    )


def _count_turns(round: Round, keep: bool, facts: RoundFacts) -> list[dict[tuple[int, int], int]]:
    """Return the turns that each member held of each chore, for each earlier round.

    With `keep`, count this round too.
    """
    rounds = round.household.rounds.filter(starts_on__lte=round.starts_on)
    if not keep:
        rounds = rounds.exclude(pk=round.pk)
    ids = rounds.values_list("pk", flat=True)[:ROUNDS_REMEMBERED]
    counts: dict[int, dict[tuple[int, int], int]] = {pk: {} for pk in ids}
    turns = Turn.objects.not_withdrawn().filter(round__in=counts, own=False).order_by()
    rows = turns.values_list("round", "holder", "chore").annotate(count=Count("pk"))
    for round_id, member_id, chore_id, count in rows:
        counts[round_id][member_id, chore_id] = count
    # Older rounds are merged: each rare chore's newest, then each one's second newest, and so on.
    older: list[Counter[tuple[int, int]]] = []
    places: dict[int, dict[int, int]] = defaultdict(dict)
    for turn in reversed(_latest_of_anchored_chores(facts)):
        is_older = turn.round_id not in counts and turn.day < round.starts_on
        if is_older and not (turn.own or turn.withdrawn_at):
            place = places[turn.chore_id].setdefault(turn.round_id, len(places[turn.chore_id]))
            if place == len(older):
                older.append(Counter())
            older[place][turn.holder_id, turn.chore_id] += 1
    return [*counts.values(), *older]


def _last_turns(round: Round) -> list[Slot]:
    last = round.household.rounds.first()
    if last is None:
        return []
    shift = round.starts_on - last.starts_on
    return [
        replace(
            to_slot(turn, round.household),
            first_day=turn.first_day + shift,
            last_day=turn.last_day + shift,
            day=turn.day + shift,
        )
        for turn in load_turns(last).order_by("pk")
    ]


def to_slot(turn: Turn, household: Household) -> Slot:
    return Slot(
        ref=turn.ref,
        occurrence=turn.occurrence,
        number=turn.number,
        chore_id=turn.chore_id,
        falls_on=turn.falls_on,
        first_day=turn.first_day,
        last_day=turn.last_day,
        one_off=turn.one_off,
        lasts=Lasts(turn.lasts),
        own=turn.own,
        minutes=turn.minutes,
        planned_for_id=turn.planned_for_id,
        day=turn.day,
        agreed=turn.agreed,
        handed_to_id=None if turn.holder_id == turn.planned_for_id else turn.holder_id,
        adjusted=turn.adjusted,
        state=turn.state_on(household.today()),
        done_on=household.local(turn.done_at).date() if turn.done_at else None,
    )


def _first_split_on(round: Round) -> date | None:
    if not round.pk:
        return None
    made = round.versions.filter(number=1).values_list("created_at", flat=True).first()
    return round.household.local(made).date() if made else None

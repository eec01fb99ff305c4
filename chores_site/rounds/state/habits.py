"""Whether a home ticks, who leaves their turns, and when each chore was last done.

A turn is *left* if its last day has passed and nobody has ticked or skipped it. That means
something only in a home that ticks: one in which some member has ticked at least half of their own
turns of the last two rounds.
"""

from collections import Counter, defaultdict
from datetime import date, timedelta

from django.db.models import Exists, Max, OuterRef, Q, QuerySet, Subquery, Window
from django.db.models.functions import DenseRank

from chores_site.households.models import Household, Member
from chores_site.rounds.life import Lasts
from chores_site.rounds.models import Entry, Round, Turn
from chores_site.rounds.planning.facts import Habits

ROUNDS_LOOKED_AT = 2
# Long enough for two turns of a half-yearly chore.
LOOKED_BACK = timedelta(400)


def habits_before(round: Round) -> Habits:
    turns = _turns_just_before(round)
    if not _home_ticks(turns):
        return Habits()
    return Habits(_find_neglecting(turns), _find_left_twice(round.household, round.starts_on))


def neglecting_before(round: Round) -> set[int]:
    """Return only `habits_before(round).neglecting`, which skips loading older rounds."""
    turns = _turns_just_before(round)
    return _find_neglecting(turns) if _home_ticks(turns) else set()


def find_quiet(household: Household) -> set[int]:
    """Return who left a turn in the round before last, and has ticked nothing since it began."""
    rounds = list(household.rounds.filter(ends_on__lt=household.today())[:ROUNDS_LOOKED_AT])
    turns = list(_past_turns(household).filter(round__in=rounds))
    if len(rounds) < ROUNDS_LOOKED_AT or not _home_ticks(turns):
        return set()
    quiet = {turn.holder_id for turn in turns if turn.round_id == rounds[-1].pk and _is_left(turn)}
    return quiet - _who_ticked(household, since=rounds[-1].starts_on)


def last_done(household: Household) -> dict[int, date]:
    """Return the day on which each chore was last done, by id, for the chores that have one."""
    done = _latest_done_turns(household).order_by()
    extras = household.entries.filter(
        kind=Entry.Kind.EXTRA, undone_at=None, chore__isnull=False
    ).order_by()
    found: dict[int, date] = dict(extras.values_list("chore").annotate(Max("day")))
    rows = done.values_list("chore", "lasts").annotate(Max("done_at"), Max("last_day"))
    for chore_id, lasts, ticked_at, last_day in rows:
        day = household.local(ticked_at).date()
        # Monday's dinner was cooked on Monday, also if it was ticked on Thursday.
        if lasts == Lasts.DAY:
            day = min(day, last_day)
        found[chore_id] = max(day, found.get(chore_id, day))
    return found


def _latest_done_turns(household: Household) -> QuerySet[Turn]:
    """Return each chore's turn with the latest tick, and its done turn with the latest day."""
    done = Turn.objects.filter(chore=OuterRef("pk"), done_at__isnull=False).values("pk")
    chores = household.chores.filter(Exists(done)).order_by()
    by_tick = chores.values(turn=Subquery(done.order_by("-done_at")[:1]))
    by_day = chores.values(turn=Subquery(done.order_by("-day")[:1]))
    # With two conditions joined by OR, PostgreSQL would read every household's turns.
    return Turn.objects.filter(pk__in=by_tick.union(by_day))


def _turns_just_before(round: Round) -> list[Turn]:
    earlier = round.household.rounds.filter(starts_on__lt=round.starts_on)[:ROUNDS_LOOKED_AT]
    round_ids = list(earlier.values_list("pk", flat=True))
    return list(_past_turns(round.household).filter(round__in=round_ids))


def _past_turns(household: Household) -> QuerySet[Turn]:
    turns = Turn.objects.not_withdrawn().filter(round__household=household)
    return turns.filter(last_day__lt=household.today()).select_related("holder")


def _is_left(turn: Turn) -> bool:
    return not turn.closed_at and not turn.excused and turn.holder.ticking != Member.Ticking.NEVER


def _home_ticks(turns: list[Turn]) -> bool:
    had = Counter(turn.holder_id for turn in turns if not turn.skipped_at)
    ticked = Counter(turn.holder_id for turn in turns if turn.done_at and not turn.done_by_id)
    return any(2 * count >= had[member_id] for member_id, count in ticked.items())


def _find_neglecting(turns: list[Turn]) -> set[int]:
    """Return the members who left most of their turns in the last round in which they had any.

    Only that round counts, so that one good round ends the neglect.
    """
    by_member: dict[int, list[Turn]] = defaultdict(list)
    for turn in turns:
        by_member[turn.holder_id].append(turn)
    neglecting = set()
    for member_id, own in by_member.items():
        last_round = max(own, key=lambda turn: turn.day).round_id
        latest = [turn for turn in own if turn.round_id == last_round]
        if 2 * sum(map(_is_left, latest)) > len(latest):
            neglecting.add(member_id)
    return neglecting


def _find_left_twice(household: Household, before: date) -> dict[int, set[int]]:
    turns = _past_turns(household).filter(
        own=False, day__range=(before - LOOKED_BACK, before - timedelta(1))
    )
    age = Window(DenseRank(), partition_by="chore", order_by=["-day", "-occurrence"])
    last_two = defaultdict(list)
    for turn in turns.annotate(age=age).filter(age__lte=2):
        last_two[turn.chore_id].append(turn)
    left_by = {}
    for chore_id, own in last_two.items():
        occurrences = {turn.occurrence for turn in own}
        if len(occurrences) == 2 and all(map(_is_left, own)):
            left_by[chore_id] = {turn.holder_id for turn in own}
    return left_by


def _who_ticked(household: Household, since: date) -> set[int]:
    midnight = household.end_of(since - timedelta(1))
    turns = Turn.objects.filter(
        Q(done_at__gte=midnight) | Q(ticked_at__gte=midnight), round__household=household
    )
    extras = household.entries.filter(kind=Entry.Kind.EXTRA, undone_at=None, day__gte=since)
    doers = {done_by or holder for done_by, holder in turns.values_list("done_by", "holder")}
    return doers | set(extras.values_list("member", flat=True))

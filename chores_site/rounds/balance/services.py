"""Writing the balance and the tally, under the household's lock.

Other services change the facts of a turn, and `following.follow` then has its entries agree.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from allocator.minutes import GUESSED_MINUTES
from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Chore, Event, Household, Member
from chores_site.households.services import chores
from chores_site.rounds import done_days
from chores_site.rounds.balance import announcing, months, queries
from chores_site.rounds.balance.lines import Line, has_left_the_plan, lines_of
from chores_site.rounds.models import Entry, HandOver, Payback, Round, RunningTally, Turn
from chores_site.rounds.planning.facts import Owed
from chores_site.rounds.planning.tally import envy_in


def bring_in_line(round: Round) -> None:
    """Update the entries of the round's turns to match the facts. This is idempotent."""
    overlapping = {"first_day__lte": round.ends_on, "last_day__gt": round.starts_on}
    counted = list(round.household.counted_days.filter(**overlapping))
    stored = defaultdict(list)
    for entry in Entry.objects.filter(turn__round=round):
        stored[entry.turn_id].append(entry)
    may_have_lines = Q(agreed=True) | Q(covered=True) | Q(done_by__isnull=False) | Q(pk__in=stored)
    if counted:
        may_have_lines |= Q(done_at=None, last_day__lt=counted[-1].last_day)
    turns = list(round.turns.filter(may_have_lines))
    favours = _find_favours(turns)
    for turn in turns:
        if not any(entry.evened and not entry.undone_at for entry in stored[turn.pk]):
            lines = lines_of(turn, favours[turn.pk], counted, round.helper_ids)
            _write(turn, lines, stored[turn.pk])


def _find_favours(turns: Sequence[Turn]) -> dict[int, list[HandOver]]:
    """Return the hand-overs by turn id, without the trades of which both halves stand."""
    standing = [t for t in turns if t.may_have_changed_hands and not has_left_the_plan(t)]
    hand_overs = list(HandOver.objects.filter(turn__in=standing)) if standing else []
    # One half may have been put off to a later round.
    trade_ids = {hand_over.trade_id for hand_over in hand_overs if hand_over.trade_id}
    all_halves = HandOver.objects.filter(trade__in=trade_ids, turn__in=Turn.objects.in_the_plan())
    halves = Counter(all_halves.values_list("trade", flat=True))
    favours = defaultdict(list)
    for hand_over in hand_overs:
        if hand_over.trade_id is None or halves[hand_over.trade_id] < 2:
            favours[hand_over.turn_id].append(hand_over)
    return favours


def _write(turn: Turn, lines: list[Line], stored: list[Entry]) -> None:
    # New lines take the minutes of the turn's standing entries, so that they cancel exactly.
    standing = [entry for entry in stored if not entry.undone_at]
    minutes = turn.minutes or GUESSED_MINUTES
    if standing:
        minutes = standing[0].minutes
    # An undone entry is reused, as a round may have carried it.
    unused = [entry for entry in stored if not entry.evened]
    for line in lines:
        entry = next((entry for entry in unused if _is_for(entry, line)), None)
        if entry is None:
            _create(turn, line, minutes)
            continue
        unused.remove(entry)
        if entry.undone_at or entry.is_gift != line.is_gift:
            entry.undone_at = None
            entry.is_gift = line.is_gift
            entry.minutes = minutes
            entry.save(update_fields=["undone_at", "is_gift", "minutes"])
        if line.kind == Entry.Kind.DONE_FOR and entry.day != _day_of(turn, line):
            entry.day = _day_of(turn, line)
            entry.save(update_fields=["day"])
    if gone := [entry.pk for entry in unused if not entry.undone_at]:
        Entry.objects.filter(pk__in=gone).update(undone_at=timezone.now())


def _is_for(entry: Entry, line: Line) -> bool:
    wanted = (line.kind, line.ahead_id, line.behind_id, line.hand_over_id)
    return (entry.kind, entry.member_id, entry.other_id, entry.hand_over_id) == wanted


def _day_of(turn: Turn, line: Line) -> date:
    """Return the turn's day, or the day of a favour that was done ahead of it."""
    if line.kind == Entry.Kind.DONE_FOR and turn.done_on:
        return min(turn.done_on, turn.day)
    return turn.day


def _create(turn: Turn, line: Line, minutes: int) -> None:
    household = turn.round.household
    names = dict(household.members.values_list("pk", "name"))
    household.entries.create(
        kind=line.kind,
        member_id=line.ahead_id,
        member_name="" if line.ahead_id is None else names[line.ahead_id],
        other_id=line.behind_id,
        other_name=names[line.behind_id],
        chore_id=turn.chore_id,
        chore_name=turn.chore.name,
        turn=turn,
        hand_over_id=line.hand_over_id,
        minutes=minutes,
        day=_day_of(turn, line),
        is_gift=line.is_gift,
    )


@transaction.atomic
def count_today(household: Household) -> None:
    """Note that the site is running today. If it ran yesterday, that day's turns can be missed."""
    since = household.counts_missed_since
    if since is None:
        return
    household.lock()
    today = household.today()
    yesterday = today - timedelta(1)
    days = household.counted_days.filter(first_day__range=(since, today), last_day__gte=yesterday)
    if not days.filter(last_day__gte=today).exists() and not days.update(last_day=today):
        # The site was running on the day on which an admin turned it on.
        first_day = since if since == yesterday else today
        household.counted_days.create(first_day=first_day, last_day=today)
    for round in household.rounds.filter(starts_on__lte=yesterday, ends_on__gte=yesterday):
        bring_in_line(round)


def note_envy(round: Round) -> None:
    """Store what the round adds to the tally, after its plan changed or a turn left it."""
    in_the_plan = round.turns.in_the_plan().values("pk")
    gone = set(round.turns.exclude(pk__in=in_the_plan).values_list("ref", flat=True))
    round.envy = envy_in(round.latest().split, gone).to_json()
    round.save(update_fields=["envy"])


def add_up_tally(household: Household, *, since: date) -> None:
    """Store the running tally of each round that starts on or after that day."""
    joined = dict(household.current_members().values_list("pk", "joined_on"))
    tally = months.running_tally(household, before=since).among(set(joined))
    rounds = household.rounds.filter(starts_on__gte=since, called_even=False).order_by("starts_on")
    for round_id in rounds.values_list("pk", flat=True):
        round = household.rounds.select_related("running_tally").get(pk=round_id)
        tally = tally.with_round(round, joined)
        stored = getattr(round, "running_tally", None)
        if stored and months.Tally.from_json(stored.data) == tally:
            # The later rounds' tallies were built on this same sum, so they are right already.
            return
        RunningTally(round=round, data=tally.to_json()).save()


def note_carried(round: Round, paybacks: Iterable[Owed]) -> None:
    """Replace the round's paybacks with those that its new version carries."""
    round.paybacks.all().delete()
    Payback.objects.bulk_create(
        Payback(entry_id=owed.entry_id, round=round, minutes=owed.minutes) for owed in paybacks
    )


@transaction.atomic
def add_extra(
    chore: Chore,
    member: Member,
    *,
    by: Member,
    token: str = "",
    on: date | None = None,
    again_if_needed: bool = False,
) -> Entry:
    """Record that `member` did a chore for anyone, by default today.

    A `token` counts once. With `again_if_needed`, it counts again if that meets a new need.
    """
    access.require(access.may_act_for(by, member) and access.may_reach(by, chore.household_id))
    household = by.household
    household.lock()
    day = on or household.today()
    meets_a_need = household.chores.filter(pk=chore.pk, needed_since__lte=day).exists()
    known = household.entries.filter(token=token, chore=chore).first() if token else None
    if known and not (again_if_needed and meets_a_need):
        return known
    done_days.check(day, household)
    _check_is_for_anyone(chore, household)
    if chore.unit == "once":
        chores.finish([chore])
    entry = household.entries.create(
        kind=Entry.Kind.EXTRA,
        member=member,
        member_name=member.name,
        chore=chore,
        chore_name=chore.name,
        minutes=chore.minutes if household.counts_minutes else GUESSED_MINUTES,
        day=day,
        needed_since=_end_need(chore) if meets_a_need else None,
        is_gift=member.is_helper,
        token=token,
    )
    announcing.who_is_next(household, by=by)
    return entry


def _check_is_for_anyone(chore: Chore, household: Household) -> None:
    if chore not in queries.chores_for_anyone(household):
        raise RefusedError(Refusal.GONE, _("“%s” is no longer for whoever gets to it.") % chore)


def _end_need(chore: Chore) -> date | None:
    """End the chore's need, and return its first day."""
    chore.refresh_from_db(fields=["needed_since"])
    since = chore.needed_since
    chore.needed_since = None
    chore.save(update_fields=["needed_since"])
    return since


@transaction.atomic
def set_needed(chore: Chore, needed: bool, *, by: Member | None) -> None:
    """Set whether a chore for anyone needs doing. `by` is None for the kitchen screen."""
    if by:
        access.require(access.may_reach(by, chore.household_id))
    household = chore.household
    household.lock()
    row = Chore.objects.filter(pk=chore.pk)
    if needed:
        _check_is_for_anyone(chore, household)
        row.filter(needed_since=None).update(needed_since=household.today())
    else:
        row.update(needed_since=None)
    chore.refresh_from_db(fields=["needed_since"])
    announcing.who_is_next(household, by=by)


@transaction.atomic
def add_work(
    name: str,
    minutes: int | None,
    member: Member,
    *,
    by: Member,
    on: date | None = None,
    gift: bool = False,
    token: str = "",
) -> Entry:
    """Record that `member` did work that is no chore, by default today. A `token` counts once.

    Where every turn counts the same, it counts as one turn whatever its minutes.
    """
    access.require(access.may_act_for(by, member))
    if gift:
        access.require(access.may_speak_for(by, member))
    household = by.household
    household.lock()
    if token:
        known = household.entries.filter(token=token, chore=None).first()
        if known:
            return known
    day = on or household.today()
    done_days.check(day, household)
    if minutes is None or not household.counts_minutes:
        minutes = GUESSED_MINUTES
    entry = household.entries.create(
        kind=Entry.Kind.EXTRA,
        member=member,
        member_name=member.name,
        chore_name=name,
        minutes=minutes,
        day=day,
        is_gift=gift or member.is_helper,
        token=token,
    )
    announcing.other_work(entry, by=by)
    announcing.who_is_next(household, by=by)
    return entry


@transaction.atomic
def undo_extra(entry: Entry, *, by: Member) -> None:
    # Any other entry follows from its turn, and nobody undoes it by hand.
    doer = entry.member if entry.kind == Entry.Kind.EXTRA else None
    access.require(access.may_undo(by, doer))
    by.household.lock()
    if Entry.objects.filter(pk=entry.pk, undone_at=None).update(undone_at=timezone.now()):
        if entry.chore:
            chores.unfinish(entry.chore)
            _restore_need(entry, entry.chore)
        else:
            announcing.other_work_undone(entry)
        announcing.who_is_next(by.household, by=by)


def _restore_need(undone: Entry, chore: Chore) -> None:
    """Put back the need that an entry met, or pass it to other work that meets it too."""
    undone.refresh_from_db(fields=["needed_since"])
    since = undone.needed_since
    if since is None:
        return
    standing = Entry.objects.filter(kind=Entry.Kind.EXTRA, chore=chore, undone_at=None)
    if later := standing.filter(pk__gt=undone.pk, day__gte=since).last():
        standing.filter(pk=later.pk, needed_since=None).update(needed_since=since)
        return
    on_offer = Chore.objects.filter(pk=chore.pk, kind="anyone", paused=False)
    on_offer.filter(needed_since=None).update(needed_since=since)


@transaction.atomic
def set_gift(entry: Entry, gift: bool, *, by: Member) -> None:
    """Set whether the entry is a gift. Only whoever did the work can say so."""
    access.require(access.may_speak_for(by, entry.member))
    by.household.lock()
    entry.refresh_from_db()
    if entry.turn is None:
        Entry.objects.filter(pk=entry.pk).update(is_gift=gift)
    elif entry.kind == Entry.Kind.TAKEN_OVER:
        if entry.hand_over_id is not None:
            HandOver.objects.filter(pk=entry.hand_over_id).update(is_gift=gift)
    else:
        Turn.objects.filter(pk=entry.turn.pk, done_by=entry.member).update(is_gift=gift)
    if entry.turn:
        bring_in_line(entry.turn.round)
    announcing.who_is_next(by.household, by=by)


@transaction.atomic
def call_even(seen: int, *, by: Member) -> None:
    """Call the balance even, up to `seen`, the id of the newest entry that the admin saw.

    The tally starts again with the next round. If that was split ahead it may carry some of the
    entries, so it is repaired afterwards.
    """
    household = by.household
    access.require_admin(by, household)
    household.lock()
    entries = household.entries.filter(pk__lte=seen, evened=False).update(evened=True)
    begun = household.rounds.filter(starts_on__lte=household.today(), called_even=False)
    if begun.update(called_even=True) or entries:
        add_up_tally(household, since=household.today())
        household.ask_for_repair()
        Event.record("even", by)

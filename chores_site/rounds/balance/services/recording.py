"""Writing the entries that follow from turns, and their paybacks, under the household's lock.

Other services change the facts of a turn, and `following.follow` then has its entries agree.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from allocator.minutes import GUESSED_MINUTES
from chores_site.households import access
from chores_site.households.models import Event, Household, Member
from chores_site.rounds.balance import announcing
from chores_site.rounds.balance.lines import Line, has_left_the_plan, involves_a_helper, lines_of
from chores_site.rounds.balance.services import tallying
from chores_site.rounds.models import Entry, HandOver, Payback, Round, Turn
from chores_site.rounds.planning.facts import Owed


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
    if not turns:
        return
    favours = _find_favours(turns)
    helper_ids = _note_helpers(round)
    for turn in turns:
        if not any(entry.evened and not entry.undone_at for entry in stored[turn.pk]):
            lines = lines_of(turn, favours[turn.pk], counted)
            lines = _without_helpers(turn, lines, stored[turn.pk], helper_ids)
            _write(turn, lines, stored[turn.pk])


def _note_helpers(round: Round) -> set[int]:
    """Return the round's helpers and today's, who may have come after it and done a late turn.

    A round that is over stores them, so that the turn does not count once they get a share.
    """
    household = round.household
    todays = household.members.filter(share_percent=0).values_list("pk", flat=True)
    helper_ids = {*round.helper_ids, *todays}
    if round.ends_on < household.today() and helper_ids != set(round.helper_ids):
        round.helper_ids = sorted(helper_ids)
        round.save(update_fields=["helper_ids"])
    return helper_ids


def _without_helpers(
    turn: Turn, lines: list[Line], stored: list[Entry], helper_ids: set[int]
) -> list[Line]:
    """Leave out the lines that involve a helper, except those from before they became one."""
    standing = [entry for entry in stored if not entry.undone_at]
    kept = []
    for line in lines:
        has_an_entry = any(_is_for(entry, line) for entry in standing)
        if has_an_entry or not involves_a_helper(turn, line, helper_ids):
            kept.append(line)
    return kept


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


def note_carried(round: Round, paybacks: Iterable[Owed]) -> None:
    """Replace the round's paybacks with those that its new version carries."""
    round.paybacks.all().delete()
    Payback.objects.bulk_create(
        Payback(entry_id=owed.entry_id, round=round, minutes=owed.minutes) for owed in paybacks
    )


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
        tallying.add_up_tally(household, since=household.today())
        household.ask_for_repair()
        Event.record("even", by)

"""Writing a letter just before it is sent, with only what is still true.

These are the outbox's writers: each takes what `news/services/outlets.py` has queued.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from allocator.explanation.dates import write_day
from allocator.explanation.words import duration
from chores_site.households.models import Member
from chores_site.news.kinds import Kind, TurnFact
from chores_site.news.models import News
from chores_site.news.services.outlets import Letter, Outlet, put_into_words
from chores_site.rounds import life, queries
from chores_site.rounds.daily import lists, timed
from chores_site.rounds.models import Turn
from chores_site.rounds.naming import name_turn
from chores_site.rounds.state import offers
from chores_site.rounds.state.services.announcing import offer_topic

Words = dict[str, Any]
# Kinds of news that say a turn is the reader's to do, and kinds that say it is open again.
_SAYS_IT_IS_THEIRS = {Kind.DECLINED, Kind.NEW_DAY, Kind.REOPENED, Kind.REMINDED}
_SAYS_IT_IS_OPEN = {Kind.UNDONE, Kind.UNDONE_ON_SCREEN, Kind.MISS_MOVED}


def write_news(about: Mapping[str, Any]) -> Words | None:
    return _write(about, lambda member, outlet: _news(member, outlet, about["news"]))


def write_reminder(about: Mapping[str, Any]) -> Words | None:
    return _write(about, reminder)


def write_timed_reminder(about: Mapping[str, Any]) -> Words | None:
    return _write(about, lambda member, outlet: _timed_reminder(member, about["turn"]))


def _write(
    about: Mapping[str, Any], compose: Callable[[Member, Outlet], Letter | None]
) -> Words | None:
    members = Member.objects.exclude(user=None).select_related("household", "user")
    member = members.filter(pk=about["member"]).first()
    if member is None:
        return None
    with translation.override(member.language):
        outlet = Outlet(about["outlet"])
        letter = compose(member, outlet)
        return put_into_words(member, outlet, letter) if letter else None


def reminder(member: Member, outlet: Outlet) -> Letter | None:
    """Return today's reminder, or None if there is nothing to remind of or the member is away."""
    of_today = outlet == Outlet.MAIL or member.push_today
    of_overdue = outlet == Outlet.PUSH and member.push_overdue
    if not (of_today or of_overdue) or queries.is_away_today(member):
        return None
    household = member.household
    today = household.today()
    listed = lists.my_turns(member, queries.around_today(household))
    due = [turn for turn in listed.today if not turn.closed_at]
    # A turn with several days is worth a reminder on its planned day and on its last.
    if not of_today or not any(today in (turn.day, turn.last_day) for turn in due):
        due = []
    late = [turn for turn in listed.overdue if not turn.closed_at]
    if not of_overdue:
        # A rare chore stays due, so it is named whenever a reminder goes anyway.
        late = [turn for turn in late if due and turn.lasts == life.Lasts.UNTIL_DONE]
    if not due and not late:
        return None
    return Letter(
        _("Your turns today") if due else _("Your overdue turns"),
        [f"- {_describe(turn, today)}" for turn in due + late],
        reverse("my_turns", args=[household.pk]),
    )


def _timed_reminder(member: Member, turn_id: int) -> Letter | None:
    """Return the reminder of a turn with a clock time, unless that is closed, gone or not due."""
    now = member.household.now()
    for coming in timed.coming(member):
        if coming.turn.pk == turn_id and coming.remind_at <= now:
            headline = _("Coming up: %(turn)s") % {"turn": name_turn(coming.turn)}
            return Letter(headline, [], reverse("my_turns", args=[member.household_id]))
    return None


def _describe(turn: Turn, today: date) -> str:
    parts = [str(turn.chore), turn.when]
    if turn.minutes:
        parts.append(duration(turn.minutes))
    text = ", ".join(filter(None, parts))
    if turn.last_day == turn.day == today:
        return text
    due_by = write_day(turn.last_day, "short")
    return _("%(turn)s (due by %(day)s)") % {"turn": text, "day": due_by}


def _news(member: Member, outlet: Outlet, ids: list[int]) -> Letter | None:
    stored = member.news.readable().filter(pk__in=ids).select_related("event").order_by("pk")
    if outlet == Outlet.PUSH:
        stored = stored.filter(read_at=None)
    if queries.is_away_today(member):
        stored = stored.exclude(kind__in=[Kind.REMINDED, Kind.REMINDED_OF_LIST])
        if outlet == Outlet.PUSH:
            # The rest is on the site when they are back.
            stored = stored.filter(asks=True)
    items = _still_true(list(stored), member)
    if not items:
        return None
    path = items[0].path if len(items) == 1 else reverse("my_turns", args=[member.household_id])
    lines = []
    for item in items:
        lines.append(str(item))
        lines += item.details(in_full=True)
    return Letter(lines[0], lines[1:], path)


def _still_true(items: list[News], member: Member) -> list[News]:
    """Return the news that is still true, each item cut down to the turns for which it is.

    Nothing is saved.
    """
    now = _TurnsNow(items, member)
    open_offers = {offer_topic(swap) for swap in offers.waiting(member.household)}
    kept = []
    for item in items:
        # A question about ticking is taken back when it is answered. Time alone does not end it.
        is_offer = item.asks and item.told.turn is not None
        is_true = item.topic in open_offers if is_offer else now.trim(item)
        if is_true:
            kept.append(item)
    return kept


class _TurnsNow:
    def __init__(self, items: Iterable[News], reader: Member) -> None:
        turn_ids = []
        for item in items:
            facts = item.told
            named = (facts.turn, *facts.turns, *facts.gained, *facts.lost, *facts.moved)
            turn_ids += [turn.id for turn in named if turn]
        self._turns = Turn.objects.with_life().in_bulk(turn_ids)
        self._reader = reader
        self._today = reader.household.today()

    def trim(self, item: News) -> bool:
        """Drop the item's turns for which it is untrue, and return whether any news is left."""
        facts = item.told
        if item.kind in _SAYS_IT_IS_THEIRS:
            return bool(facts.turn and self._is_theirs(facts.turn))
        if item.kind in _SAYS_IT_IS_OPEN:
            return bool(facts.turn and self._is_open(facts.turn))
        if item.kind == Kind.LAPSED:
            return bool(facts.turn and self._is_left_with_them(facts.turn))
        if item.kind in (Kind.TAKEN, Kind.WITHDRAWN):
            return bool(facts.turn and not self._is_theirs(facts.turn))
        left = replace(
            facts,
            turns=tuple(filter(self._is_theirs, facts.turns)),
            gained=tuple(filter(self._is_theirs, facts.gained)),
            moved=tuple(filter(self._is_theirs, facts.moved)),
            lost=tuple(turn for turn in facts.lost if not self._is_theirs(turn)),
        )
        item.facts = left.to_json()
        had_turns = any((facts.turns, facts.gained, facts.moved, facts.lost))
        has_turns = any((left.turns, left.gained, left.moved, left.lost))
        return has_turns or not had_turns

    def _is_open(self, fact: TurnFact) -> bool:
        turn = self._turns.get(fact.id)
        return bool(turn and turn.day == fact.day and turn.state_on(self._today) in life.OPEN)

    def _is_theirs(self, fact: TurnFact) -> bool:
        return self._is_open(fact) and self._turns[fact.id].holder_id == self._reader.pk

    def _is_left_with_them(self, fact: TurnFact) -> bool:
        """Return whether the reader holds the turn and has not closed it, even if it has lapsed."""
        turn = self._turns.get(fact.id)
        if turn is None or turn.day != fact.day or turn.closed_at or turn.withdrawn_at:
            return False
        return turn.holder_id == self._reader.pk

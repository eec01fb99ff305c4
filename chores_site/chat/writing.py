"""Putting a post into words just before it is sent, with only what is still true.

Strangers may be in a chat. So a post has no marks, notes, days away or messages with offers, and
does not say who is next for a needed chore, which follows from the balance and from days away.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from typing import Any

from django.conf import settings
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.explanation import words
from allocator.explanation.dates import write_day
from allocator.explanation.explain import explain
from allocator.names import isolated
from chores_site.chat.models import Chat, Subject
from chores_site.chat.posts import Post
from chores_site.chat.queries import need_key, offer_key
from chores_site.chat.weeks import Week, this_week
from chores_site.households.days import span, with_time
from chores_site.households.models import Member
from chores_site.households.queries import listed_members
from chores_site.rounds import life
from chores_site.rounds.balance.needed import needs
from chores_site.rounds.daily import lists
from chores_site.rounds.models import Turn
from chores_site.rounds.naming import name_turn
from chores_site.rounds.state import offers


def write_post(about: Mapping[str, Any]) -> dict[str, Any] | None:
    """The outbox's writer. Return None if the chat is gone or off, or nothing is left to say."""
    chat = Chat.objects.select_related("household").filter(pk=about["chat"], refusal="").first()
    if chat is None:
        return None
    with translation.override(chat.language):
        if about["subject"] == Subject.REQUESTS:
            post = _requests(chat, about["keys"])
        elif week := this_week(chat.household):
            post = _OF_A_WEEK[about["subject"]](chat, week)
        else:
            post = None
    if post is None:
        return None
    return {"chat": chat, "post": post}


def greeting(chat: Chat) -> Post:
    """Return the test message."""
    with translation.override(chat.language):
        text = _("This is a test. Fair Chores can post here for %(household)s.")
        return Post(heading=text % {"household": chat.household}, link=board_link(chat))


def board_link(chat: Chat) -> str:
    """Return the household link, or without one the board that members sign in for."""
    household = chat.household
    if household.board_token:
        return _absolute(chat, reverse("current", args=[household.board_token]))
    return _absolute(chat, reverse("board", args=[household.pk]))


def _my_turns_link(chat: Chat) -> str:
    return _absolute(chat, reverse("my_turns", args=[chat.household_id]))


def _absolute(chat: Chat, path: str) -> str:
    return f"{settings.SITE_URL or chat.site_url}{path}"


def _lists(chat: Chat, week: Week) -> Post | None:
    if not chat.posts_lists:
        return None
    today = chat.household.today()
    still_open = [turn for turn in _turns_of(week) if turn.state_on(today) in life.OPEN]
    if not still_open:
        return None
    # A stretched week has some weekdays twice.
    style = "in_week" if (week.last - week.first).days < 7 else "in_month"
    items, brief_items = [], []
    for member, turns in _by_holder(chat, still_open):
        items.append(_line(member, _name_with_days(turns, style)))
        brief_items.append(_line(member, [words.turns(len(turns))]))
    names = {"household": chat.household, "days": span(week.first, week.last)}
    return Post(
        heading=_("Chores at %(household)s, %(days)s") % names,
        items=items,
        brief_items=brief_items,
        closing=_verdict(week),
        link=board_link(chat),
    )


def _name_with_days(turns: Iterable[Turn], style: str) -> list[str]:
    """Name each chore once, as in "Vacuum (Tue, Sat)"."""
    days: dict[str, list[str]] = defaultdict(list)
    for turn in turns:
        days[_title(turn)].append(write_day(turn.day, style))
    return [f"{title} ({_(', ').join(own)})" for title, own in days.items()]


def _title(turn: Turn) -> str:
    return with_time(isolated(turn.chore.name), turn.when)


def _verdict(week: Week) -> list[str]:
    """Return the verdict as the household link gives it."""
    explanation = explain(week.round.latest().split, open_marks=False, only=())
    lines = [claim.text for claim in explanation.verdict]
    if not week.round.is_a_week:
        lines.insert(0, _("Over the whole round, %(round)s:") % {"round": week.round})
    return lines


def _today(chat: Chat, week: Week) -> Post | None:
    if not chat.posts_today:
        return None
    today = chat.household.today()
    items, brief_items = [], []
    for member, turns in _by_holder(chat, lists.due(chat.household)):
        items.append(_line(member, [_name_due(turn, today) for turn in turns]))
        brief_items.append(_line(member, [words.turns(len(turns))]))
    if not items:
        return None
    heading = _("Today’s turns, %(day)s") % {"day": write_day(today, "long")}
    return Post(heading=heading, items=items, brief_items=brief_items, link=board_link(chat))


def _name_due(turn: Turn, today: date) -> str:
    title = _title(turn)
    if turn.last_day == today:
        return title
    due_by = write_day(turn.last_day, "short")
    return _("%(turn)s (due by %(day)s)") % {"turn": title, "day": due_by}


def _summary(chat: Chat, week: Week) -> Post | None:
    """Count a turn for whoever did it, and name nobody for what is left."""
    if not chat.posts_summary:
        return None
    members = listed_members(chat.household)
    done, expected = Counter[Member](), 0
    for turn in _turns_of(week):
        needs_no_tick = turn.excused or members[turn.holder_id].ticking == Member.Ticking.NEVER
        if turn.done_at:
            done[members[turn.done_by_id or turn.holder_id]] += 1
        if turn.done_at or not needs_no_tick:
            expected += 1
    if not expected:
        return None
    heading = ngettext(
        "Ticked off this week: %(done)d of %(count)d turn",
        "Ticked off this week: %(done)d of %(count)d turns",
        expected,
    )
    return Post(
        heading=heading % {"done": done.total(), "count": expected},
        items=[_line(member, [words.turns(count)]) for member, count in done.most_common()],
        link=board_link(chat),
    )


def _requests(chat: Chat, keys: Sequence[str]) -> Post | None:
    items = []
    if chat.posts_offers:
        items += _name_offers(chat, keys)
    if chat.posts_needs:
        for need in needs(chat.household):
            if need_key(need.chore) in keys:
                items.append(_("“%(chore)s” needs doing.") % {"chore": need.chore})
    if not items:
        return None
    return Post(heading=_("Who can help?"), items=items, link=_my_turns_link(chat))


def _name_offers(chat: Chat, keys: Sequence[str]) -> list[str]:
    lines = []
    for swap in reversed(offers.waiting(chat.household)):
        if offer_key(swap) in keys:
            turn = Turn.objects.get(round=swap.round_id, ref=swap.given_ref)
            text = _("%(name)s asks if anyone can take %(turn)s.")
            lines.append(text % {"name": swap.giver, "turn": name_turn(turn)})
    return lines


def _turns_of(week: Week) -> list[Turn]:
    turns = week.round.turns.in_the_plan().with_life().filter(day__range=(week.first, week.last))
    return lists.in_order(turns.select_related("chore"))


def _by_holder(chat: Chat, turns: Iterable[Turn]) -> list[tuple[Member, list[Turn]]]:
    """Group the turns by member, in the order of the board."""
    members = listed_members(chat.household)
    held: dict[Member, list[Turn]] = defaultdict(list)
    for turn in turns:
        held[members[turn.holder_id]].append(turn)
    return sorted(held.items(), key=lambda pair: pair[0].pk)


def _line(member: Member, parts: Sequence[str]) -> str:
    return _("%(name)s: %(turns)s") % {"name": member, "turns": _(", ").join(parts)}


_OF_A_WEEK: dict[Subject, Callable[[Chat, Week], Post | None]] = {
    Subject.LISTS: _lists,
    Subject.TODAY: _today,
    Subject.SUMMARY: _summary,
}

"""The four tabs of a household's pages. Every page belongs under one of them."""

from dataclasses import dataclass

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from chores_site.households import access
from chores_site.households.models import Member
from chores_site.households.queries import suggestions_for
from chores_site.news import queries as news
from chores_site.rounds import queries
from chores_site.rounds.state import offers

# Each tab's label, its page, and its icon as an SVG path on a grid of 24.
TABS = [
    (
        # Translators: a tab has room for about ten letters.
        pgettext_lazy("on a narrow tab", "My turns"),
        "my_turns",
        "M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0M8 12l3 3 5-6",
    ),
    (_("Board"), "board", "M4 5h16v15H4zM4 10h16M9 3v4M15 3v4"),
    (
        pgettext_lazy("noun, on a narrow tab", "Split"),
        "nearest_split",
        "M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0M12 3v9l7 5M12 12l-7 5",
    ),
    (_("Household"), "household", "M3 11l9-8 9 8M5 10v10h14V10M10 20v-6h4v6"),
]
# The other pages under the first three tabs. All the rest are under the last.
UNDER = {
    "my_turns": {"turn_sheet", "turns_of", "tick", "happened", "news", "offline", "other_work"},
    "board": {"round_board", "print", "progress", "balance"},
    "nearest_split": {"round", "version", "history", "split", "resplit", "adjust", "round_text"},
}


@dataclass(frozen=True)
class Tab:
    label: str
    url: str
    icon: str
    current: bool
    badge: int


def tabs(request: HttpRequest) -> list[Tab]:
    assert request.resolver_match
    page, household = request.resolver_match.url_name, request.resolver_match.kwargs["household_id"]
    current = next((name for name, others in UNDER.items() if page in {name, *others}), "household")
    # My turns shows these things, and so has counted them already.
    waiting = vars(request).get("waiting")
    badges = {"my_turns": _count_waiting(vars(request)["member"]) if waiting is None else waiting}
    return [
        Tab(str(label), reverse(name, args=[household]), icon, name == current, badges.get(name, 0))
        for label, name, icon in TABS
    ]


def _count_waiting(me: Member) -> int:
    """Count the things that are unread, or wait for the member's answer."""
    count = news.unread(me).count() + len(queries.asked_about(me))
    if access.may_answer_suggestions(me):
        count += suggestions_for(me).count()
    return count + sum(offers.may_answer(me, swap) for swap in offers.waiting(me.household))

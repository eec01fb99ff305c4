"""The tabs at the top of a household's pages."""

from dataclasses import dataclass

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

# Each tab's label, its page, and the other pages that belong under it.
TABS = [
    (_("My turns"), "my_turns", {"offer"}),
    (_("Board"), "board", {"round_board", "print"}),
    (_("Split"), "nearest_split", {"round", "version", "history", "split", "resplit", "adjust"}),
    (_("Chores"), "marks", {"chores", "chore", "remove_chore", "import", "times"}),
    (
        _("Household"),
        "household",
        {"member", "add_member", "marks_for", "settings", "away", "balance"},
    ),
]


@dataclass(frozen=True)
class Tab:
    label: str
    url: str
    current: bool


def tabs(request: HttpRequest) -> list[Tab]:
    assert request.resolver_match
    page, household = request.resolver_match.url_name, request.resolver_match.kwargs["household_id"]
    return [
        Tab(str(label), reverse(name, args=[household]), page == name or page in others)
        for label, name, others in TABS
    ]

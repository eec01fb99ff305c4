"""News in words. It is stored as plain facts, so that each reader gets it in their language.

Facts may have a `name`, a `round` as its first and last day, a `turn`, the `other` turn of a trade,
a `message`, all the `turns` of a new round, and those that were `gained`, `lost` or `moved`. A turn
is its id, its chore's name and its day.
"""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from allocator.explanation.words import listed
from allocator.names import isolated
from chores_site.households.days import on_day, span

TURNS_NAMED = 10
HEADLINES = {
    "round": _("The chores for %(round)s are split."),
    "split": _("%(name)s split the chores for %(round)s again."),
    "auto": _("The chores for %(round)s were split again, as things had changed."),
    "adjusted": _("%(name)s adjusted the split by hand."),
    "restored": _("%(name)s restored the computed split."),
    "away": _("%(name)s is away, so your turns have changed."),
    "you_away": _("You are away, so your turns have changed."),
    "all_away": _("The whole household is away, so your turns have changed."),
    "left": _("%(name)s has left, so your turns have changed."),
    "mended": _("Your turns have changed, to keep up with a change to the chores."),
    "asked": _("%(name)s asks you to take %(turn)s."),
    "asked_anyone": _("%(name)s asks if anyone can take %(turn)s."),
    "asked_child": _("%(name)s has made an offer to a member with no device: %(turn)s."),
    "trade": _("%(name)s offers you %(turn)s for your %(other)s."),
    "taken": _("%(name)s has taken over %(turn)s from you."),
    "traded": _("%(name)s has accepted your trade."),
    "declined": _("%(name)s has declined your offer of %(turn)s, so it is still yours."),
    "done_for": _("%(name)s did %(turn)s for you."),
    "credited": _("%(name)s noted that you did %(turn)s."),
    "undone": _("%(name)s took back the favour of %(turn)s, which is open again."),
    "skipped": _("%(name)s skipped %(turn)s, so you need not do it."),
    "new_day": _("%(name)s moved one of your turns. It is now %(turn)s."),
}


def headline(kind: str, facts: Mapping[str, Any]) -> str:
    values = {key: _name_turn(facts[key]) for key in ("turn", "other") if key in facts}
    if "round" in facts:
        values["round"] = span(*map(date.fromisoformat, facts["round"]))
    return HEADLINES[kind] % {"name": isolated(facts.get("name", "")), **values}


def details(kind: str, facts: Mapping[str, Any], *, in_full: bool) -> list[str]:
    """`in_full` is for a reader who does not have their list before their eyes."""
    if kind == "round":
        count = len(facts["turns"])
        if not count:
            return [gettext("You have no turns this time.")]
        some = ngettext("You have %(count)d turn.", "You have %(count)d turns.", count)
        named = gettext("Your turns: %(turns)s.") % {"turns": _name_turns(facts["turns"])}
        return [some % {"count": count}, named][: 2 if in_full else 1]
    sentences = {
        "gained": gettext("New for you: %(turns)s."),
        "lost": gettext("No longer yours: %(turns)s."),
        "moved": gettext("On another day: %(turns)s."),
    }
    found = [
        sentence % {"turns": _name_turns(facts[key])}
        for key, sentence in sentences.items()
        if facts.get(key)
    ]
    if message := facts.get("message"):
        found.append(gettext("“%(message)s”") % {"message": isolated(message)})
    return found


def _name_turns(turns: list[list[Any]]) -> str:
    return listed([_name_turn(turn) for turn in turns], most=TURNS_NAMED)


def _name_turn(turn: list[Any]) -> str:
    _pk, chore, day = turn
    return on_day(chore, date.fromisoformat(day))

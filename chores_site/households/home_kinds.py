"""The kinds of home that a new household can start from, each with its starter chores."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.utils.translation import gettext_lazy as _

if TYPE_CHECKING:
    from django_stubs_ext import StrPromise


@dataclass(frozen=True, kw_only=True)
class HomeKind:
    key: str
    name: "StrPromise"
    summary: "StrPromise"
    # The keys of the starters that are ticked at first.
    ticked: frozenset[str] = frozenset()
    # The keys of the starters that this kind of home takes in turns, if it ticks them.
    in_turns: frozenset[str] = frozenset()


def _keys(text: str) -> frozenset[str]:
    return frozenset(text.split())


FLAT = HomeKind(
    key="flat",
    name=_("A flat-share"),
    summary=_("The shared rooms, cleaned in turns"),
    ticked=_keys("worktops hob kitchen_floor fridge toilet shower vacuum bins recycling supplies"),
    in_turns=_keys(
        "hob kitchen_floor fridge microwave oven toilet shower sink bathroom_floor drain "
        "vacuum dust windows"
    ),
)
COUPLE = HomeKind(
    key="couple",
    name=_("A couple"),
    summary=_("Meals, cleaning and laundry"),
    ticked=_keys(
        "dishes dinner kitchen_floor toilet shower vacuum laundry sheets bins shopping bills "
        "meal_plan"
    ),
)
FAMILY = HomeKind(
    key="family",
    name=_("A family"),
    summary=_("Housework, bedtime and school"),
    ticked=_keys(
        "dishes dinner toilet shower vacuum laundry bins shopping bedtime drop_off pick_up "
        "meal_plan appointments school_mail"
    ),
)
OWN = HomeKind(key="own", name=_("Choose my own"), summary=_("Nothing is ticked yet"))

HOME_KINDS = {kind.key: kind for kind in (FLAT, COUPLE, FAMILY, OWN)}

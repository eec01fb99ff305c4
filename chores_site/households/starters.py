"""The starter chores, for a household to tick."""

from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from django.utils.translation import get_language

from allocator.starters import Starter, list_starters
from chores_site.households.home_kinds import OWN, HomeKind
from chores_site.households.models import Chore
from chores_site.households.wording import about_starter


class Chip(NamedTuple):
    """A starter as a page offers it."""

    name: str
    room: str
    emoji: str
    caption: str


def list_chips(home: HomeKind = OWN, *, with_minutes: bool = True) -> tuple[Chip, ...]:
    """Return a chip for each starter, in the reader's language."""
    return _cached_chips(get_language(), home, with_minutes)


@cache
def _cached_chips(_language: str, home: HomeKind, with_minutes: bool) -> tuple[Chip, ...]:
    return tuple(
        Chip(chore.name, chore.room, chore.emoji, about_starter(chore, with_minutes=with_minutes))
        for chore in starter_chores(home=home)
    )


def starter_chores(time_zone: str = "UTC", home: HomeKind = OWN) -> list[Chore]:
    """Return new, unsaved chores, in the reader's language."""
    return [_as_chore(starter, time_zone, home) for starter in list_starters()]


def chosen(names: Iterable[str], time_zone: str, home: HomeKind = OWN) -> list[Chore]:
    wanted = set(names)
    return [chore for chore in starter_chores(time_zone, home) if chore.name in wanted]


def names_for(home: HomeKind) -> list[str]:
    """Return the names of the starters that are ticked for this kind of home."""
    return [starter.name for starter in list_starters() if starter.key in home.ticked]


def _as_chore(starter: Starter, time_zone: str, home: HomeKind) -> Chore:
    chore = Chore(name=starter.name, room=starter.room, emoji=starter.emoji)
    chore.frequency = starter.frequency
    chore.set_minutes(starter.minutes)
    chore.set_details(starter.details)
    if starter.key in home.in_turns:
        chore.in_turns = True
    if season := starter.details.season:
        shift = 6 if time_zone in _southern_zones() else 0
        chore.season_first = (season.first + shift - 1) % 12 + 1
        chore.season_last = (season.last + shift - 1) % 12 + 1
    return chore


@cache
def _southern_zones() -> set[str]:
    """Return the time zones south of the equator.

    A line of zone.tab has a country, a latitude and longitude, and a zone's name.
    """
    lines = (files("tzdata") / "zoneinfo" / "zone.tab").read_text(encoding="utf-8").splitlines()
    rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return {row[2] for row in rows if row[1].startswith("-")}

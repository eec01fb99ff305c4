"""The starter chores, for a household to tick."""

from collections.abc import Iterable

from allocator.starters import list_starters
from chores_site.households.models import Chore


def starter_chores() -> list[Chore]:
    """New, unsaved chores, in the reader's language."""
    return [Chore.new(s.name, s.frequency, s.room, minutes=s.minutes) for s in list_starters()]


def chosen(names: Iterable[str]) -> list[Chore]:
    wanted = set(names)
    return [chore for chore in starter_chores() if chore.name in wanted]

"""Naming a turn in full, for a reader who is not looking at its list.

News and offers outlive their turns, and each reader has their own language. So they store a turn's
time of day in every language.
"""

from collections.abc import Iterable

from chores_site.accounts.languages import in_every_language
from chores_site.households.days import on_day
from chores_site.news.kinds import TurnFact
from chores_site.rounds.models import Turn


def name_turn(turn: Turn) -> str:
    return on_day(turn.chore.name, turn.day, turn.when)


def translate_when(turn: Turn | None) -> dict[str, str]:
    """Return the turn's time of day by language code. Most turns have none."""
    if turn is None or not turn.when:
        return {}
    return in_every_language(lambda: turn.when)


def to_fact(turn: Turn) -> TurnFact:
    return to_facts([turn])[0]


def to_facts(turns: Iterable[Turn]) -> list[TurnFact]:
    """Return the turns as news stores them. Each time of day is translated only once."""
    translated: dict[str, dict[str, str]] = {}
    facts = []
    for turn in turns:
        when = turn.when
        if when not in translated:
            translated[when] = translate_when(turn)
        facts.append(TurnFact(turn.pk, turn.chore.name, turn.day, translated[when]))
    return facts

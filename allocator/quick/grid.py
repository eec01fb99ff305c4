"""The grid of marks: how it travels in the form, and the problem that it stands for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import Any, NamedTuple, Self

from django.core import signing

from allocator.engine.results import Kind
from allocator.marks import MAX_RATE, MIN_RATE, Mark
from allocator.names import name_key
from allocator.problem import Chore, Person, Problem
from allocator.quick.entries import (
    MAX_ITEMS,
    MAX_PEOPLE,
    Item,
    item_lines,
    people_lines,
    read_items,
    read_people,
)
from allocator.sheets.to_problem import turns_of

MAX_TIERS = 10
RATES = range(MIN_RATE, MAX_RATE + 1)

# A tap says "I would take this one": an easy chore, or a precious good.
_MARKS: dict[Kind, dict[str, Mark]] = {
    "chores": {"": "difficult", "tapped": "easy", "cannot": "cannot"},
    "goods": {"": "easy", "tapped": "difficult", "cannot": "cannot"},
}
_SALT = "quick.layout"
# Enough for every cell of the largest grid.
_MOST_SET_ASIDE = MAX_PEOPLE * MAX_ITEMS


class Cell(NamedTuple):
    """A mark and a tier. Both are kept, so that trying the other way of marking loses nothing."""

    mark: str = ""
    tier: int | None = None


class Aside(NamedTuple):
    """The marks and rates of names that have left the lists, by their `name_key`.

    Moving a line means cutting and pasting it, and the grid is redrawn in between.
    """

    # A person, an item, and the fields of their cell. The newest come last.
    cells: Sequence[tuple[str, str, str, int | None]] = ()
    rates: Sequence[tuple[str, int]] = ()


class Layout(NamedTuple):
    """What a grid was drawn for. It comes back with the cells, which are named by position."""

    people: tuple[str, ...] = ()
    items: tuple[Item, ...] = ()
    kind: Kind = "chores"
    ranked: bool = False
    aside: Aside = Aside()

    @property
    def person_keys(self) -> list[str]:
        return [name_key(name) for name in self.people]

    @property
    def item_keys(self) -> list[str]:
        return [name_key(item.name) for item in self.items]

    @property
    def timed(self) -> bool:
        """Return whether minutes count.

        They do not with tiers, which already say all about size.
        """
        return not self.ranked and any(item.minutes for item in self.items)

    @property
    def signed(self) -> str:
        return signing.Signer(salt=_SALT).sign_object(self, compress=True)

    @classmethod
    def unsigned(cls, text: str) -> Self:
        try:
            people, items, kind, ranked, *more = signing.Signer(salt=_SALT).unsign_object(text)
        except signing.BadSignature:
            return cls()
        layout = cls(tuple(people), tuple(Item(*item) for item in items), kind, ranked)
        if not more:
            # The page was drawn by a release that set nothing aside.
            return layout
        cells, rates = more[0]
        return layout._replace(aside=Aside(tuple(map(tuple, cells)), tuple(map(tuple, rates))))


@dataclass(frozen=True)
class Grid:
    layout: Layout
    # By (person, item).
    cells: Mapping[tuple[int, int], Cell] = field(default_factory=dict)
    rates: Mapping[int, int | None] = field(default_factory=dict)

    @classmethod
    def posted(cls, data: Mapping[str, Any]) -> Self:
        """Return the grid as it was on the screen.

        Values that its controls do not offer are ignored.
        """
        layout = Layout.unsigned(data.get("layout", ""))
        cells = {}
        for p, i in _places(layout):
            mark = data.get(f"mark-{p}-{i}", "")
            tier = _one_of(data.get(f"tier-{p}-{i}"), range(1, MAX_TIERS + 1))
            cells[p, i] = Cell(mark if mark in _MARKS[layout.kind] else "", tier)
        rates = {p: _one_of(data.get(f"rate-{p}"), RATES) for p in range(len(layout.people))}
        return cls(layout, cells, rates)

    @classmethod
    def of(cls, problem: Problem) -> Self:
        items = (_item_of(problem, index) for index in range(len(problem.chores)))
        # Use the names that the lists will give, or the marks would not find them again.
        layout = Layout(
            read_people(people_lines(person.name for person in problem.people)),
            read_items(item_lines(items, problem.kind), problem.kind)[0],
            problem.kind,
            problem.ranked,
        )
        taps = {mark: tap for tap, mark in _MARKS[problem.kind].items()}
        cells = {
            (p, i): Cell(tier=problem.chores[i].tiers[p])
            if problem.ranked
            else Cell(taps.get(problem.chores[i].marks[p], ""))
            for p, i in _places(layout)
        }
        return cls(layout, cells, {p: person.rate for p, person in enumerate(problem.people)})

    def fields(self) -> dict[str, str]:
        """Return what a browser would post for this grid and its two lists."""
        layout = self.layout
        fields: dict[str, object] = {
            "people": people_lines(layout.people),
            "items": item_lines(layout.items, layout.kind),
            "kind": layout.kind,
            "scale": "tiers" if layout.ranked else "marks",
            "layout": layout.signed,
        }
        for (p, i), cell in self.cells.items():
            fields |= {f"mark-{p}-{i}": cell.mark, f"tier-{p}-{i}": cell.tier}
        fields |= {f"rate-{p}": rate for p, rate in self.rates.items()}
        return {name: str(value) for name, value in fields.items() if value}

    def redrawn(self, layout: Layout) -> "Grid":
        """Return the grid for other lists. Marks follow their names, or are set aside."""
        people = _former_names(layout.person_keys, self.layout.person_keys)
        items = _former_names(layout.item_keys, self.layout.item_keys)
        if layout.kind != self.layout.kind:
            items = _names_as_other_kind(items, self.layout.item_keys)
        known_cells, known_rates = self._cells_by_name(), self._rates_by_name()
        cells = {}
        for p, i in _places(layout):
            cells[p, i] = known_cells.get((people[p], items[i]), Cell())
        rates = {p: known_rates.get(person) for p, person in enumerate(people)}
        aside = _set_aside(known_cells, known_rates, layout)
        return Grid(layout._replace(aside=aside), cells, rates)

    def _cells_by_name(self) -> dict[tuple[str, str], Cell]:
        found = {}
        for person, item, mark, tier in self.layout.aside.cells:
            found[person, item] = Cell(mark, tier)
        people, items = self.layout.person_keys, self.layout.item_keys
        for (p, i), cell in self.cells.items():
            found[people[p], items[i]] = cell
        return found

    def _rates_by_name(self) -> dict[str, int | None]:
        people = self.layout.person_keys
        shown = {people[p]: rate for p, rate in self.rates.items()}
        return dict(self.layout.aside.rates) | shown

    @property
    def people(self) -> tuple[Person, ...]:
        return tuple(
            Person(name=name, rate=None if self.layout.ranked else self.rates.get(p), colour=p)
            for p, name in enumerate(self.layout.people)
        )

    @property
    def rated_people(self) -> list[tuple[Person, int | None]]:
        return [(person, self.rates.get(p)) for p, person in enumerate(self.people)]

    @property
    def has_rates(self) -> bool:
        return any(self.rates.values())

    @property
    def rows(self) -> list[tuple[Item, list[tuple[Person, Cell]]]]:
        people = self.people
        return [
            (item, [(person, self._cell(p, i)) for p, person in enumerate(people)])
            for i, item in enumerate(self.layout.items)
        ]

    @property
    def tiers(self) -> range:
        used = (cell.tier or 0 for cell in self.cells.values())
        return range(1, min(max(len(self.layout.items), *used, 1), MAX_TIERS) + 1)

    def problem(self) -> Problem:
        layout = self.layout
        people, items = range(len(layout.people)), range(len(layout.items))
        last = [1 + max(self._cell(p, i).tier or 0 for i in items) for p in people]
        marks = _MARKS[layout.kind]
        chores = tuple(
            Chore(name=name, tiers=tuple(self._cell(p, i).tier or last[p] for p in people))
            if layout.ranked
            else Chore(
                name=name,
                marks=tuple(marks[self._cell(p, i).mark] for p in people),
                minutes=minutes,
            )
            for i, (name, _turns, minutes, *_details) in enumerate(layout.items)
        )
        turns = turns_of([i.turns for i in layout.items], [i.details for i in layout.items])
        return Problem(kind=layout.kind, people=self.people, chores=chores, turns=turns)

    def _cell(self, person: int, item: int) -> Cell:
        return self.cells.get((person, item), Cell())


def _item_of(problem: Problem, index: int) -> Item:
    chore, turns = problem.chores[index], [turn for turn in problem.turns if turn.chore == index]
    occurrences = len({turn.apart for turn in turns} - {None}) or len(turns)
    kept = any(turn.together is not None for turn in turns)
    return Item(chore.name, occurrences, chore.minutes, len(turns) // (occurrences or 1), kept)


def _places(layout: Layout) -> Iterator[tuple[int, int]]:
    return ((p, i) for p in range(len(layout.people)) for i in range(len(layout.items)))


def _one_of(text: object, choices: range) -> int | None:
    return next((choice for choice in choices if str(choice) == text), None)


def _set_aside(
    cells: Mapping[tuple[str, str], Cell], rates: Mapping[str, int | None], layout: Layout
) -> Aside:
    """Return the marks and rates that have no place in the layout."""
    people, items = set(layout.person_keys), set(layout.item_keys)
    spare_cells = []
    for (person, item), cell in cells.items():
        is_shown = person in people and item in items
        if cell != Cell() and not is_shown:
            spare_cells.append((person, item, cell.mark, cell.tier))
    spare_rates = [(name, rate) for name, rate in rates.items() if rate and name not in people]
    return Aside(tuple(spare_cells[-_MOST_SET_ASIDE:]), tuple(spare_rates[-_MOST_SET_ASIDE:]))


def _former_names(new: Sequence[str], old: Sequence[str]) -> list[str]:
    """Return the name that each had before: its own, unless it was respelt in its place."""
    former = list(new)
    for at, (name, before) in enumerate(zip(new, old, strict=False)):
        if name not in old and before not in new and _is_respelt(name, before):
            former[at] = before
    return former


def _is_respelt(name: str, before: str) -> bool:
    """Return whether the names differ by a slip in one word, as "vacum" and "vacuum" do."""
    words, old_words = name.split(), before.split()
    if len(words) != len(old_words):
        return False
    changed = [pair for pair in zip(words, old_words, strict=True) if pair[0] != pair[1]]
    return len(changed) == 1 and SequenceMatcher(None, *changed[0]).ratio() > 0.8


def _names_as_other_kind(new: Sequence[str], old: Sequence[str]) -> list[str]:
    """Return the names that the same lines gave before: only a chore loses its "daily"."""
    former = list(new)
    for at, (name, before) in enumerate(zip(new, old, strict=False)):
        if name not in old and (name in before or before in name):
            former[at] = before
    return former

"""The two typed lists, people and items, and how long they may be."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext as _

from allocator.details import Details
from allocator.engine.results import Kind
from allocator.explanation.frequencies import describe_details
from allocator.frequency import Frequency
from allocator.minutes import MAX_MINUTES, MIN_MINUTES
from allocator.names import MAX_CHORE_NAME, MAX_PERSON_NAME, look_key, tidy
from allocator.sheets import SheetChore
from allocator.sheets.layouts.outline import split_at_commas, without_and
from allocator.sheets.notices import quoted
from allocator.sheets.to_problem import count_turns, fill_in_minutes
from allocator.sheets.words.typed import read_typed, take_details, without_bullet

MAX_PEOPLE = 12
MAX_ITEMS = 50
MAX_TURNS = 200

# What `item_lines` writes. The name before it is taken as it stands, whatever words it holds.
_EXACT = re.compile(
    r"(.+) × ([0-9]{1,6})(?:, ([0-9]{1,6}) min)?(?:, (\d+ people|one person keeps it))?"
)
_COPIES = re.compile(r"(.+?)(?: [xX×] ?|×)([0-9]{1,6})")
_COMMA = re.compile(r"[,;،、，]")
_BETWEEN_PEOPLE = re.compile(rf"{_COMMA.pattern}|[\n\r]|(?<!\S)and(?!\S)")


class Item(NamedTuple):
    name: str
    turns: int = 1
    minutes: int | None = None
    people: int = 1
    kept: bool = False

    @property
    def details(self) -> Details:
        return Details(kind="kept" if self.kept else "shared", people=self.people)

    @property
    def rules(self) -> str:
        return describe_details(self.details)


def read_people(text: str) -> tuple[str, ...]:
    names = [name for part in _BETWEEN_PEOPLE.split(text) if part and (name := tidy(part))]
    check_size(people=len(names))
    _check_names(names, MAX_PERSON_NAME)
    return tuple(names)


def read_items(text: str, kind: Kind) -> tuple[tuple[Item, ...], list[str]]:
    """The items with their turns in one week, and notices of what was rounded or estimated."""
    # A bullet with nothing after it is a line that is still being typed.
    lines = [bare for line in text.splitlines() if line and (bare := _bare(line))]
    check_size(items=len(lines))
    lines = [part for line in lines for part in _split_line(line, kind)]
    check_size(items=len(lines))
    chores = [_read_line(line, kind) for line in lines]
    _check_names([chore.name for chore in chores], MAX_CHORE_NAME)
    if none := [chore.name for chore in chores if not chore.frequency.times]:
        message = _("There are none of %(names)s. Give a number above 0, or take the line out.")
        raise ValidationError(message % {"names": quoted(*none)})
    limits = (None, *range(MIN_MINUTES, MAX_MINUTES + 1))
    if wrong := [chore.name for chore in chores if chore.minutes not in limits]:
        message = _("The duration of %(names)s has to be from 1 to 1,440 minutes.")
        raise ValidationError(message % {"names": quoted(*wrong)})
    items, notices = count_items(chores, kind)
    unused = _("%(note)s beside %(name)s has no part in the split.")
    notes = [unused % {"note": quoted(c.note), "name": quoted(c.name)} for c in chores if c.note]
    return items, notices + notes


def count_items(chores: Sequence[SheetChore], kind: Kind) -> tuple[tuple[Item, ...], list[str]]:
    counts, rounded = count_turns(chores, kind)
    check_size(items=len(counts))
    minutes, estimated = fill_in_minutes(chores, kind)
    items = tuple(
        Item(chore.name, count, time, chore.details.people, chore.details.kind == "kept")
        for chore, count, time in zip(chores, counts, minutes, strict=True)
        if count
    )
    check_size(turns=sum(item.turns * item.people for item in items))
    return items, rounded + estimated


def people_lines(names: Iterable[str]) -> str:
    """A line for each, even for "Lee, Jo" or a couple such as "Jo and Sam"."""
    spaced = (" ".join(_COMMA.split(name)).split() for name in map(tidy, names))
    return "\n".join(" ".join("&" if w == "and" else w for w in words) or "?" for words in spaced)


def item_lines(items: Iterable[Item], kind: Kind) -> str:
    """Text that `read_items` reads back as these items, less any bullets."""
    return "\n".join(_write_line(item, kind) for item in items)


def _write_line(item: Item, kind: Kind) -> str:
    name, time = _bare(item.name) or "?", f", {item.minutes} min" if item.minutes else ""
    with translation.override(None):
        time += f", {item.rules}" if item.rules else ""
    plain = _read_line(name + time, kind) == SheetChore(
        name, minutes=item.minutes, details=item.details
    )
    plain = plain and len(_split_line(name + time, kind)) == 1
    return name + time if plain and item.turns == 1 else f"{name} × {item.turns}{time}"


def check_size(*, people: int = 0, items: int = 0, turns: int = 0) -> None:
    for found, most, message in (
        (people, MAX_PEOPLE, _("That is %(found)d people, and a quick split takes %(most)d.")),
        (items, MAX_ITEMS, _("That is %(found)d items, and a quick split takes %(most)d.")),
        (turns, MAX_TURNS, _("That is %(found)d with repeats, and a quick split takes %(most)d.")),
    ):
        if found > most:
            raise ValidationError(message % {"found": found, "most": most})


def _bare(line: str) -> str:
    return tidy(without_bullet(tidy(line)))


def _split_line(line: str, kind: Kind) -> list[str]:
    """ "Dishes, bins x2" is two items, but "Bins, weekly, 3 min" is one."""
    if _EXACT.fullmatch(line) or "," not in line:
        return [line]
    return [bare for part in split_at_commas(line) if (bare := _bare(without_and(part)))]


def _read_line(line: str, kind: Kind) -> SheetChore:
    match = _EXACT.fullmatch(line) if len(line) < 2 * MAX_CHORE_NAME else None
    if match is None and kind == "chores":
        typed = read_typed(line)
        frequency = typed.reading.frequency if typed.reading else Frequency()
        return SheetChore(
            typed.name or line,
            frequency,
            note=typed.note,
            minutes=typed.minutes,
            details=typed.details,
        )
    if match:
        minutes = int(match[3]) if match[3] else None
        _rest, details = take_details(match[4] or "")
        return SheetChore(match[1], Frequency(int(match[2])), minutes=minutes, details=details)
    if match := _COPIES.fullmatch(line[: 2 * MAX_CHORE_NAME]):
        return SheetChore(match[1], Frequency(int(match[2])))
    return SheetChore(line)


def _check_names(names: Sequence[str], longest: int) -> None:
    seen = set()
    for name in names:
        if len(name) > longest:
            message = _("%(name)s is too long. A name can have %(longest)d characters.")
            raise ValidationError(message % {"name": quoted(name), "longest": longest})
        if look_key(name) in seen:
            message = _("%(name)s is here twice. Take one out, or give it another name.")
            raise ValidationError(message % {"name": quoted(name)})
        seen.add(look_key(name))

"""The two typed lists, people and items, and how long they may be."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext as _

from allocator.details import Details
from allocator.engine.results import Kind
from allocator.explanation.frequencies import describe_details, describe_frequency
from allocator.frequency import Frequency
from allocator.minutes import MAX_MINUTES, MIN_MINUTES
from allocator.names import MAX_CHORE_NAME, MAX_PERSON_NAME, look_key, tidy
from allocator.sheets import SheetChore
from allocator.sheets.layouts.outline import split_at_commas, without_and
from allocator.sheets.notices import quoted
from allocator.sheets.to_problem import count_turns, fill_in_minutes
from allocator.sheets.words.typed import Typed, read_typed, take_details, without_bullet
from allocator.sheets.words.vocabulary import sounds_like_chore

MAX_PEOPLE = 12
MAX_ITEMS = 50
MAX_TURNS = 200

# What `item_lines` writes. The name before it is taken as it stands, whatever words it holds.
_EXACT = re.compile(
    r"(.+) × ?([0-9]{1,6})(?:, ([0-9]{1,6}) min)?(?:, (\d+ people|one person keeps it))?"
)
_COPIES = re.compile(r"(.+?)(?: [xX×] ?|×)([0-9]{1,6})")
# "Rug 2 x 3" and "Rug 2m×3" give a size. "Rug 2 x3" is three of them.
_SIZE = re.compile(r"""(?<!\w)[0-9]+(?: ?(?:[cm]?m|ft|in|['"’”]))?(?: [xX×] |×)[0-9]+$""")
# What `chore_lines` writes for a name that would be misread by itself.
_QUOTED = re.compile(r"“(.+)” (\(.+)")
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
    """Return the items with their turns in one week, and notices of what had to be guessed."""
    chores = read_list(text, kind)
    items, notices = count_items(chores, kind)
    unused = _("%(note)s beside %(name)s has no part in the split.")
    notes = [unused % {"note": quoted(c.note), "name": quoted(c.name)} for c in chores if c.note]
    return items, notices + notes


def read_list(text: str, kind: Kind) -> list[SheetChore]:
    """Return all that the list says of each item, before it is rounded to one week."""
    # A bullet with nothing after it is a line that is still being typed.
    lines = [bare for line in text.splitlines() if line and (bare := _bare(line))]
    check_size(items=len(lines))
    entries = []
    for line in lines:
        entries += _split_line(line, kind, is_only_line=len(lines) == 1)
    check_size(items=len(entries))
    chores = [_read_line(entry, kind) for entry in entries]
    _check_names([chore.name for chore in chores], MAX_CHORE_NAME)
    if none := [chore.name for chore in chores if not chore.frequency.times]:
        message = _("There are none of %(names)s. Give a number above 0, or take the line out.")
        raise ValidationError(message % {"names": quoted(*none)})
    limits = (None, *range(MIN_MINUTES, MAX_MINUTES + 1))
    if wrong := [chore.name for chore in chores if chore.minutes not in limits]:
        message = _("The duration of %(names)s has to be from 1 to 1,440 minutes.")
        raise ValidationError(message % {"names": quoted(*wrong)})
    return chores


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
    """Return a line for each name, even for "Lee, Jo" or a couple such as "Jo and Sam"."""
    spaced = (" ".join(_COMMA.split(name)).split() for name in map(tidy, names))
    return "\n".join(" ".join("&" if w == "and" else w for w in words) or "?" for words in spaced)


def item_lines(items: Iterable[Item], kind: Kind) -> str:
    """Return text that `read_items` reads back as these items, less any bullets."""
    return "\n".join(_write_line(item, kind) for item in items)


def _write_line(item: Item, kind: Kind) -> str:
    name, time = _bare(item.name) or "?", f", {item.minutes} min" if item.minutes else ""
    with translation.override(None):
        time += f", {item.rules}" if item.rules else ""
    plain = _read_line(name + time, kind) == SheetChore(
        name, minutes=item.minutes, details=item.details
    )
    if plain and item.turns == 1 and _is_one_entry(name + time, kind):
        return name + time
    return _with_count(name, item.turns) + time


def _with_count(name: str, count: int) -> str:
    line = f"{name} × {count}"
    return f"{name} ×{count}" if _SIZE.search(line) else line


def chore_lines(chores: Iterable[SheetChore]) -> str:
    """Return text that `read_list` reads back with these frequencies, times and details."""
    with translation.override(None):
        return "\n".join(map(_write_chore, chores))


def _write_chore(chore: SheetChore) -> str:
    """Return the shortest line that says all of it."""
    name, details = _bare(chore.name) or "?", chore.details
    often, more = f" ({describe_frequency(chore.frequency)})", ""
    if chore.minutes:
        more += f", {chore.minutes} min"
    if rules := describe_details(details):
        more += f", {rules}"
    counted = _with_count(name, int(chore.frequency.turns_per_week))
    meant = SheetChore(name, by_the_day(chore.frequency), minutes=chore.minutes, details=details)
    for line in (name + more, counted + more, name + often + more):
        read = _read_line(line, "chores")
        read = replace(read, frequency=by_the_day(read.frequency))
        if read == meant and _is_one_entry(line, "chores"):
            return line
    return f"“{name}”{often}{more}"


def by_the_day(frequency: Frequency) -> Frequency:
    """Return seven times a week as daily, fourteen times as twice a day, and so on."""
    if frequency == Frequency(frequency.times) and frequency.times % 7 == 0:
        return Frequency(frequency.times // 7, 1, "day")
    return frequency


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


def _is_one_entry(line: str, kind: Kind) -> bool:
    return len(_split_line(line, kind, is_only_line=True)) == 1


def _split_line(line: str, kind: Kind, *, is_only_line: bool) -> list[str]:
    """Return the entries on a line: "Dishes, bins x2" has two, and "Bins, weekly, 3 min" one.

    In a list of several lines, a comma is part of a name, as in "Table, oak". The exception is a
    line that plainly lists chores.
    """
    if "," not in line or _EXACT.fullmatch(line) or _read_quoted(line):
        return [line]
    parts = [bare for part in split_at_commas(line) if (bare := _bare(without_and(part)))]
    if is_only_line or len(parts) < 2:
        return parts
    if kind == "chores" and (len(parts) > 2 or all(map(sounds_like_chore, parts))):
        return parts
    return [line.strip(" ,")]


def _read_line(line: str, kind: Kind) -> SheetChore:
    if _SIZE.search(line):
        return SheetChore(line)
    match = _EXACT.fullmatch(line) if len(line) < 2 * MAX_CHORE_NAME else None
    if match is None and kind == "chores":
        typed = _read_quoted(line) or read_typed(line)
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


def _read_quoted(line: str) -> Typed | None:
    """Read a name in quotes that is followed by nothing but a chore's facts."""
    match = _QUOTED.fullmatch(line)
    if match is None:
        return None
    typed = read_typed(f"… {match[2]}")
    if typed.name != "…":
        return None
    return typed._replace(name=match[1])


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

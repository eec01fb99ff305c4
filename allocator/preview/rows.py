"""A sheet's rows as forms, and the sheet as they leave it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Any

from django.utils.translation import gettext as _

from allocator.explanation.dates import write_day
from allocator.explanation.frequencies import (
    describe_details,
    describe_frequency,
    describe_standing,
)
from allocator.frequency import Frequency
from allocator.minutes import MAX_MINUTES, MIN_MINUTES
from allocator.names import MAX_CHORE_NAME, MAX_NOTE, MAX_ROOM, look_key, tidy
from allocator.problem import MAX_CHORES
from allocator.sheets import Sheet, SheetChore, Skipped
from allocator.sheets.grid import shorten
from allocator.sheets.notices import located
from allocator.sheets.words.clocks import find_clocks
from allocator.sheets.words.details import add_clocks
from allocator.sheets.words.durations import read_minutes
from allocator.sheets.words.frequencies import read_frequency
from allocator.sheets.words.typed import read_typed

# Each row posts five or six fields, and a request can only have so many.
MOST_LEFT_OUT = 100
MOST_SECTIONS = 50

Data = Mapping[str, Any]


@dataclass
class Row:
    """A chore, or a line that was left out and could be one. Its fields are named after `key`."""

    key: str
    chore: SheetChore
    # Where it stood and why it was left out; empty for a chore.
    reason: str = ""

    def __post_init__(self) -> None:
        self.as_read = {
            "keep": "" if self.reason else "on",
            "name": self.chore.name,
            "often": describe_frequency(self.chore.frequency),
            "minutes": str(self.chore.minutes or ""),
            "room": self.chore.room,
            # Ticked to import the chore without the settings that are in conflict.
            "simplify": "",
        }
        self.values, self.error = dict(self.as_read), ""
        # A household sets these: it has the chore already, or cannot plan it for this reason.
        self.is_known, self.conflict = False, ""

    @property
    def rules(self) -> str:
        chore = self.chore
        rules = [chore.emoji, describe_details(chore.details)]
        if chore.pinned_to:
            rules.append(_("pinned to %(name)s") % {"name": chore.pinned_to})
        rules.append(describe_standing(chore.standing))
        if chore.first_due:
            rules.append(_("first due %(day)s") % {"day": write_day(chore.first_due, "with_year")})
        return " · ".join(filter(None, rules))

    def changes_in(self, data: Data) -> dict[str, str]:
        """Return the row's changed fields.

        A browser posts nothing for a box that is not ticked, so the name shows that the row was
        posted.
        """
        if f"name-{self.key}" not in data:
            return {}
        posted = {name: tidy(data.get(f"{name}-{self.key}", "")) for name in self.as_read}
        return {name: value for name, value in posted.items() if value != self.as_read[name]}

    def corrected(self) -> SheetChore:
        """Return the chore as corrected, or raise ValueError with a sentence for the user."""
        values, chore = self.values, self.chore
        if not 0 < len(values["name"]) <= MAX_CHORE_NAME:
            raise ValueError(_("A chore needs a name of at most %d characters.") % MAX_CHORE_NAME)
        if values["often"] != self.as_read["often"]:
            if not (reading := read_frequency(values["often"], expected=True)):
                raise ValueError(_("Say how often, as in “twice a week” or “every 3 months”."))
            chore = replace(chore, frequency=reading.frequency, doubt="")
            if clocks := [clock.time for clock in find_clocks(values["often"])]:
                untimed = replace(chore.details, times_of_day=())
                chore = replace(chore, details=add_clocks(untimed, clocks))
        minutes = read_minutes(values["minutes"])
        if values["minutes"] and minutes not in range(MIN_MINUTES, MAX_MINUTES + 1):
            raise ValueError(_("Give the duration in whole minutes, from 1 to 1,440."))
        room = shorten(values["room"], MAX_ROOM)
        return replace(chore, name=values["name"], room=room, minutes=int(minutes or 0) or None)


@dataclass
class Section:
    key: str
    title: str
    in_doubt: bool
    rows: list[Row]

    def changes_in(self, data: Data) -> dict[str, str]:
        posted = {
            name: tidy(data.get(f"{name}-{self.key}", "")) for name in ("often", "minutes", "room")
        }
        changes = {name: value for name, value in posted.items() if value}
        return changes | ({"keep": ""} if f"drop-{self.key}" in data else {})


class Table:
    """The preview's rows: sections with a doubt first, and lines that were left out last."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet, self._keys = sheet, Counter[str]()
        self.chores = [Row(self._key(c.line, c.name), c) for c in sheet.chores]
        grouped: dict[tuple[bool, str], list[Row]] = defaultdict(list)
        titles = {chore.section for chore in sheet.chores}
        for row in self.chores[:MAX_CHORES]:
            title = row.chore.section if len(titles) <= MOST_SECTIONS else ""
            grouped[bool(row.chore.doubt), title].append(row)
        self.sections = [
            Section(self._key(in_doubt, title), title, in_doubt, grouped[in_doubt, title])
            for in_doubt, title in sorted(grouped, key=lambda group: not group[0])
        ]
        lines = (*sheet.skipped, *sheet.headings)
        self.left_out = [self._left_out(line) for line in lines[:MOST_LEFT_OUT]]
        self.not_shown = len(lines[MOST_LEFT_OUT:]) + len(self.chores[MAX_CHORES:])

    def __iter__(self) -> Iterator[Row]:
        return iter((*self.chores, *self.left_out))

    @property
    def brought_back(self) -> bool:
        return any(row.values["keep"] for row in self.left_out)

    def changes_in(self, data: Data) -> dict[str, dict[str, str]]:
        """Return what was changed in this table, by row key.

        A section's change applies to each of its rows.
        """
        changes = {row.key: row.changes_in(data) for row in self}
        for section in self.sections:
            for row in section.rows:
                changes[row.key] |= section.changes_in(data)
        return changes

    def apply(
        self,
        changes: Mapping[str, Mapping[str, str]],
        check: Callable[[Row, SheetChore], SheetChore] = lambda _row, chore: chore,
    ) -> Sheet | None:
        """Return the sheet as corrected, or None if a row now has an `error`.

        `check` has the last word on each corrected chore, and may raise ValueError.
        """
        kept: dict[str, SheetChore] = {}
        renamed: dict[str, str] = {}
        for row in self:
            row.values |= changes.get(row.key, {})
            if not row.values["keep"]:
                continue
            try:
                chore = check(row, row.corrected())
            except ValueError as error:
                row.error = str(error)
                continue
            if kept.setdefault(look_key(chore.name), chore) is not chore:
                row.error = _("Another row has this name. Change one, or leave one out.")
            if not row.reason:
                renamed[row.chore.name] = chore.name
        if any(row.error for row in self):
            return None
        people = tuple(
            replace(p, marks={renamed[name]: m for name, m in p.marks.items() if name in renamed})
            for p in self._sheet.people
        )
        return replace(self._sheet, chores=tuple(kept.values()), people=people)

    def _key(self, *facts: object) -> str:
        """Return a key that is the same in every reading, so a correction survives new roles."""
        digest = sha256(repr(facts).encode(errors="replace")).hexdigest()[:10]
        self._keys[digest] += 1
        return f"{digest}{self._keys[digest]}"

    def _left_out(self, line: Skipped) -> Row:
        typed = read_typed(line.text)
        chore = SheetChore(
            shorten(typed.name or line.text, MAX_CHORE_NAME),
            typed.reading.frequency if typed.reading else Frequency(),
            note=typed.note[:MAX_NOTE],
            minutes=typed.minutes,
            details=typed.details,
        )
        reason = located([(line.worksheet, line.line)], line.reason)
        return Row(self._key(line.worksheet, line.line, line.text), chore, reason)

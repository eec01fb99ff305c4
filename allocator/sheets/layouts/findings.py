"""Gathers the chores, people and notices of one reading, and keeps the names distinct."""

from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.details import Details
from allocator.engine.results import Kind
from allocator.explanation.frequencies import describe_frequency
from allocator.frequency import Frequency
from allocator.marks import Mark
from allocator.minutes import MAX_MINUTES, MIN_MINUTES
from allocator.names import MAX_CHORE_NAME, MAX_NOTE, MAX_PERSON_NAME, MAX_ROOM, name_key
from allocator.sheets import limits
from allocator.sheets.grid import shorten
from allocator.sheets.results import Column, Numbers, Sheet, SheetChore, SheetPerson, Skipped
from allocator.sheets.words.frequencies import Reading

_QUOTED = 60


@dataclass
class FoundPerson:
    name: str
    marks: dict[str, Mark] = field(default_factory=dict)
    rate: int | None = None


def quoted(*texts: str) -> str:
    """The user's own words for a notice, cut short so that it stays readable."""
    shown = [_("“%(text)s”") % {"text": shorten(text, _QUOTED)} for text in texts[:12]]
    return ", ".join(shown + ["…"] * (len(texts) > 12))


def place(line: int, worksheet: str = "") -> str:
    if worksheet:
        return _("Line %(line)d of %(name)s") % {"line": line, "name": quoted(worksheet)}
    return _("Line %(line)d") % {"line": line}


def remarks(sheet: Sheet) -> list[str]:
    """The notices, and a sentence for each row that was left out."""
    message = _("%(place)s: %(text)s was left out. %(reason)s")
    return [
        *sheet.notices,
        *(
            message
            % {
                "place": place(row.line, row.worksheet),
                "text": quoted(row.text),
                "reason": row.reason,
            }
            for row in sheet.skipped
        ),
    ]


def on_days(days: set[int], every: int = 1) -> Frequency:
    if len(days) == 7 and every == 1:
        return Frequency(unit="day")
    return Frequency(len(days), every, "week", tuple(sorted(days)))


class Findings:
    def __init__(self, notices: list[str], kind: Kind) -> None:
        self.goods = kind == "goods"
        self.worksheet = ""
        self.supplement = False  # set for a worksheet that adds to chores which are already known
        self.numbers: Numbers | None = None
        self.chores: dict[str, SheetChore] = {}
        self.people: dict[str, FoundPerson] = {}
        self._notices = dict.fromkeys(notices)
        self._skipped: list[Skipped] = []
        self._without_frequency: set[str] = set()

    def notice(self, message: str, line: int | None = None) -> None:
        if line is not None:
            message = f"{place(line, self.worksheet)}: {message}"
        self._notices[message] = None

    def skip(self, line: int, text: str, reason: str) -> None:
        self._skipped.append(Skipped(line, shorten(text, 200), reason, self.worksheet))

    def accept(self, reading: Reading | None, words: str, line: int) -> Frequency | None:
        """The frequency, with a notice where the words could have meant another."""
        if reading and reading.guessed and not self.goods:
            values = {"words": quoted(words), "frequency": describe_frequency(reading.frequency)}
            self.notice(_("%(words)s was read as %(frequency)s.") % values, line)
        return reading.frequency if reading else None

    def add_chore(
        self,
        line: int,
        name: str,
        frequency: Frequency | None,
        room: str = "",
        note: str = "",
        *,
        minutes: int | None = None,
        details: Details | None = None,
        may_repeat: bool = False,
    ) -> str:
        """Returns the name that the chore goes by. `may_repeat` is for layouts that must repeat."""
        name, room = self._fit(name, MAX_CHORE_NAME, line), self._fit(room, MAX_ROOM, line)
        note = self._fit(note, MAX_NOTE, line)
        if minutes is not None and not MIN_MINUTES <= minutes <= MAX_MINUTES:
            message = _("the time of %(name)s was left out: it has to be from 1 to 1,440 minutes.")
            self.notice(message % {"name": quoted(name)}, line)
            minutes = None
        first = self.chores.get(name_key(name))
        if first and room and first.room and name_key(room) != name_key(first.room):
            name = f"{shorten(name, MAX_CHORE_NAME - len(room) - 3)} ({room})"
            message = _("another room has the same chore, so this one is called %(name)s.")
            self.notice(message % {"name": quoted(name)}, line)
        key = name_key(name)
        first = self.chores.get(key)
        if first is None:
            self.chores[key] = SheetChore(
                name, frequency or Frequency(), room, note, line, minutes, details or Details()
            )
            limits.check_rows(len(self.chores))
            if frequency is None:
                self._without_frequency.add(key)
            return name
        merged = self._merged(key, frequency)
        self.chores[key] = replace(
            first,
            frequency=merged,
            room=first.room or room,
            note=first.note or note,
            minutes=first.minutes or minutes,
        )
        values = {"name": quoted(first.name), "line": first.line}
        if merged != first.frequency and not may_repeat:
            self.notice(
                _("%(name)s was joined with the same chore on line %(line)d.") % values, line
            )
        elif not may_repeat:
            self.skip(line, name, _("It is already in the list, on line %(line)d.") % values)
        elif frequency and frequency != merged and not frequency.weekdays:
            self.notice(
                _("%(name)s keeps the frequency that it has on line %(line)d.") % values, line
            )
        return first.name

    def person(self, name: str, line: int) -> FoundPerson:
        name = self._fit(name, MAX_PERSON_NAME, line)
        person = self.people.setdefault(name_key(name), FoundPerson(name))
        limits.check_rows(len(self.people))
        return person

    def sheet(self, columns: tuple[Column, ...] = ()) -> Sheet:
        if not self.goods:
            self._tell_weekly()
        people = self.people.values() if self.chores else ()
        if silent := [person.name for person in people if len(person.marks) < len(self.chores)]:
            if self.goods:
                message = _("%(names)s left some items unmarked. Those count as ordinary.")
            else:
                message = _("%(names)s left some chores unmarked. Those count as difficult.")
            self.notice(message % {"names": quoted(*silent)})
        return Sheet(
            chores=tuple(self.chores.values()),
            people=tuple(SheetPerson(p.name, p.marks, p.rate) for p in people),
            columns=columns,
            numbers=self.numbers,
            notices=tuple(self._notices),
            skipped=tuple(sorted(self._skipped, key=lambda row: (row.worksheet, row.line))),
        )

    def _tell_weekly(self) -> None:
        names = [c.name for key, c in self.chores.items() if key in self._without_frequency]
        if names and len(names) == len(self.chores):
            self.notice(_("Nothing says how often the chores come round, so all are weekly."))
        elif names:
            message = ngettext(
                "%(names)s has no frequency, so it is weekly.",
                "%(names)s have no frequency, so they are weekly.",
                len(names),
            )
            self.notice(message % {"names": quoted(*names)})

    def _merged(self, key: str, new: Frequency | None) -> Frequency:
        """The first frequency stands, but a chore under Monday and under Thursday is on both."""
        old = self.chores[key].frequency
        if new and key in self._without_frequency:
            self._without_frequency.remove(key)
            return new
        if new and new.weekdays and old.weekdays and new.every == old.every:
            return on_days({*old.weekdays, *new.weekdays}, old.every)
        return old

    def _fit(self, text: str, limit: int, line: int) -> str:
        if len(text) > limit:
            message = _("%(text)s was cut to %(limit)d characters.")
            self.notice(message % {"text": quoted(text), "limit": limit}, line)
        return shorten(text, limit)

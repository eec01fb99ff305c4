"""Gathers the chores, people and notices of one reading, and keeps the names distinct."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.day_times import only_clocks
from allocator.details import Details, Season
from allocator.engine.results import Kind
from allocator.explanation.frequencies import describe_frequency, name_time_of_day
from allocator.explanation.words import duration
from allocator.frequency import MAX_TIMES, Frequency
from allocator.marks import Mark
from allocator.minutes import MAX_MINUTES, MIN_MINUTES
from allocator.names import MAX_CHORE_NAME, MAX_NOTE, MAX_PERSON_NAME, MAX_ROOM, name_key
from allocator.sheets import limits
from allocator.sheets.grid import shorten
from allocator.sheets.layouts.repeats import frequency_of_days
from allocator.sheets.notices import Place, located, quoted, some
from allocator.sheets.results import Numbers, Sheet, SheetChore, SheetPerson, Skipped
from allocator.sheets.words.details import WHEN_NEEDED, add_clocks, add_times_of_day, for_anyone
from allocator.sheets.words.durations import LONGEST_LIKELY
from allocator.sheets.words.frequencies import Reading
from allocator.sheets.words.typed import Typed, unread_clocks

# What something says of how often a chore comes: a frequency, words that are none, or nothing.
Said = Reading | str | None


@dataclass
class FoundPerson:
    name: str
    marks: dict[str, Mark] = field(default_factory=dict)
    rate: int | None = None


def on_days(days: set[int], every: int = 1) -> Frequency:
    if len(days) == 7 and every == 1:
        return Frequency(unit="day")
    return Frequency(len(days), every, "week", tuple(sorted(days)))


def within(outer: Said, inner: Said) -> Said:
    """Return the frequency that applies: the inner one, unless it only says when.

    "Monday" under "Monthly" only says when.
    """
    if not isinstance(outer, Reading) or not isinstance(inner, Reading):
        return inner or outer
    base = outer.frequency
    only_days = inner.frequency.weekdays and inner.signs.startswith(("d", "on "))
    if inner.signs == "daytime" or (only_days and base.unit == "month"):
        return outer
    if only_days and base.unit == "week":
        return inner._replace(frequency=replace(inner.frequency, every=base.every))
    return inner


def disagree(one: Frequency, other: Frequency) -> bool:
    """Return whether two frequencies differ. Every 4 weeks, every 30 days and monthly do not."""
    return not 0.85 < one.turns_per_week / other.turns_per_week < 1.18


def _with_when_needed(typed: Typed, said: Sequence[Said], outer: Said) -> Typed:
    """Make it a chore for anyone if its row, or else its heading, says "as needed" or the like."""
    own = [one for one in (*said, typed.reading) if one]
    if typed.when_needed or any(isinstance(one, Reading) for one in own):
        return typed
    words = own[0] if own else outer
    details = for_anyone(typed.details)
    if not isinstance(words, str) or not WHEN_NEEDED.fullmatch(words) or details is None:
        return typed
    return typed._replace(details=details, when_needed=words)


def _merge_times(
    details: Details, doubt: str, new: SheetChore, frequency: Frequency
) -> tuple[Details, str]:
    """Return the details and the doubt of a chore that a later row may give another clock time."""
    known, clocks = details.times_of_day, only_clocks(new.details.times_of_day)
    if set(clocks) <= set(known):
        return details, doubt
    if not known or frequency.turns_per_week >= 7:
        return add_clocks(details, clocks), doubt
    words = {
        "one": quoted(name_time_of_day(known[0])),
        "other": quoted(name_time_of_day(clocks[0])),
    }
    return details, _("%(one)s and %(other)s disagree.") % words


def _qualified(name: str, words: str) -> str:
    return f"{shorten(name, MAX_CHORE_NAME - len(words) - 3)} ({words})"


class Findings:
    def __init__(self, notices: list[str], kind: Kind) -> None:
        self.goods = kind == "goods"
        self.worksheet = ""
        self.supplement = False  # set for a worksheet that adds to chores which are already known
        self.numbers: Numbers | None = None
        self.chores: dict[str, SheetChore] = {}
        self.people: dict[str, FoundPerson] = {}
        self._notices: dict[str, tuple[list[Place], list[str]]] = {n: ([], []) for n in notices}
        self._skipped: list[Skipped] = []
        self._headings: list[Skipped] = []
        # These are indexed by the chores' keys.
        self._places: dict[str, str] = {}
        self._things: dict[str, str] = {}
        self._readings: dict[str, Reading] = {}
        self._days: dict[str, set[tuple[int, int]]] = defaultdict(set)

    def notice(self, message: str, line: int | None = None, *entries: str) -> None:
        """Add a notice. Equal messages become one, with all their `entries` for %(texts)s."""
        places, texts = self._notices.setdefault(message, ([], []))
        if line is not None:
            places.append((self.worksheet, line))
        texts += entries

    def skip(self, line: int, text: str, reason: str, **values: object) -> None:
        text, sentence = shorten(text, 200), reason % values if values else reason
        self._skipped.append(Skipped(line, text, sentence, self.worksheet, kind=reason))

    def heading(self, line: int, text: str) -> None:
        reason = _("It was taken as a heading.")
        self._headings.append(Skipped(line, shorten(text, 200), reason, self.worksheet))

    def title(self, line: int, text: str) -> None:
        self.notice(_("Taken as a title: %(texts)s."), line, quoted(text))
        self.heading(line, text)

    def add_chore(
        self,
        line: int,
        typed: Typed,
        said: Sequence[Said] = (),
        outer: Said = None,
        *,
        room: str = "",
        place: str = "",
        thing: str = "",
        section: str = "",
        day: int | None = None,
        may_repeat: bool = False,
        layout_doubt: str = "",
    ) -> str:
        """Add a chore, and return the name that it goes by.

        `said` is what its row says of how often, the surest first, and `outer` what its headings
        say. `day` counts this row as a turn on that day. `may_repeat` is for layouts that must.
        A `place` tells chores of one name apart, as a room does, and so does the `thing` that they
        are done to. A `layout_doubt` is about where the row stands, and counts before any about
        its words.
        """
        name, room = self._fit(typed.name, MAX_CHORE_NAME, line), self._fit(room, MAX_ROOM, line)
        typed = _with_when_needed(typed, said, outer)
        minutes, details = typed.minutes, typed.details
        if minutes is not None and not MIN_MINUTES <= minutes <= MAX_MINUTES:
            message = _("A duration must be 1 to 1,440 minutes, so these have none: %(texts)s.")
            self.notice(message, line, quoted(name))
            minutes = None
        name = self._name_by_place(name, room or place[:MAX_ROOM], line)
        name = self._name_by_thing(name, thing[:MAX_ROOM], line)
        key = name_key(name)
        if typed.when_needed:
            reading, doubt = None, self._tell_when_needed(typed, [*said, outer], line)
        else:
            reading, doubt = self._choose([*said, typed.reading], outer, name, line)
        if minutes and minutes > LONGEST_LIKELY and not self.goods:
            doubt = _("%s is long for one turn. Is it a time of day?") % duration(minutes)
            self.notice(_("These take over 4 hours each time: %(texts)s."), line, quoted(name))
        if layout_doubt and not self.goods:
            doubt = layout_doubt
            self.notice(layout_doubt, line)
        if reading and reading.month and not details.season:
            details = replace(details, season=Season(reading.month, reading.month))
        if reading and reading.frequency.turns_per_week > 7 * len(details.times_of_day):
            details = add_times_of_day(details, reading.words)
        if reading is not typed.reading and (unread := unread_clocks(reading)):
            self.notice(_("Left out: %(texts)s."), line, quoted(*unread))
        note = self._fit(typed.note, MAX_NOTE, line)
        frequency = reading.frequency if reading else Frequency()
        new = SheetChore(name, frequency, room, note, line, minutes, details, doubt, section)
        if day is not None and not reading:
            self._days[key].add((line, day))
        if key in self.chores:
            self._merge(new, reading, may_repeat=may_repeat or day is not None)
        else:
            self.chores[key] = new
            limits.check_rows(len(self.chores))
        if reading:
            self._readings.setdefault(key, reading)
        return self.chores[key].name

    def amend(self, name: str, **values: Any) -> None:
        """Set fields of a chore that was added, by the name that it goes by."""
        self.chores[name_key(name)] = replace(self.chores[name_key(name)], **values)

    def person(self, name: str, line: int) -> FoundPerson:
        name = self._fit(name, MAX_PERSON_NAME, line)
        person = self.people.setdefault(name_key(name), FoundPerson(name))
        limits.check_rows(len(self.people))
        return person

    def sheet(self) -> Sheet:
        if not self.goods:
            self._settle_the_rest()
        people = self.people.values() if self.chores else ()
        if silent := [person.name for person in people if len(person.marks) < len(self.chores)]:
            if self.goods:
                message = _("Unmarked items count as ordinary. These left some: %(texts)s.")
            else:
                message = _("Unmarked chores count as difficult. These left some: %(texts)s.")
            self.notice(message, None, quoted(*silent))
        return Sheet(
            chores=tuple(self.chores.values()),
            people=tuple(SheetPerson(p.name, p.marks, p.rate) for p in people),
            numbers=self.numbers,
            notices=tuple(
                located(
                    places, text % {"texts": some([*dict.fromkeys(entries)])} if entries else text
                )
                for text, (places, entries) in self._notices.items()
            ),
            skipped=tuple(sorted(self._skipped, key=lambda row: (row.worksheet, row.line))),
            headings=tuple(self._headings),
        )

    def _name_by_place(self, name: str, place: str, line: int) -> str:
        """Return the name, with its place added if an earlier chore elsewhere has that name."""
        first = self.chores.get(name_key(name))
        first_place = self._places.setdefault(name_key(name), place)
        first_place = first_place or (first.room if first else "")
        if first and place and first_place and name_key(place) != name_key(first_place):
            name = _qualified(name, place)
            message = _("Renamed, since another room has the same chore: %(texts)s.")
            self.notice(message, line, quoted(name))
        return name

    def _name_by_thing(self, name: str, thing: str, line: int) -> str:
        """Return the name, with its thing added if an earlier chore of another has that name."""
        first_thing = self._things.setdefault(name_key(name), thing)
        if thing and name_key(thing) != name_key(first_thing):
            name = _qualified(name, thing)
            message = _("Renamed, since the same is done to something else: %(texts)s.")
            self.notice(message, line, quoted(name))
        return name

    def _choose(
        self, said: Sequence[Said], outer: Said, name: str, line: int
    ) -> tuple[Reading | None, str]:
        """Return the row's frequency, and why it is in doubt."""
        readings = [one for one in said if isinstance(one, Reading)]
        chosen = within(outer, readings[0] if readings else next(filter(None, said), None))
        reading = next((one for one in (chosen, outer) if isinstance(one, Reading)), None)
        if self.goods or not chosen:
            return reading, ""
        if isinstance(chosen, str):
            message = _("These could not be read as a frequency: %(texts)s.")
            self.notice(message, line, f"{quoted(chosen)} ({shorten(name, 60)})")
            return reading, _("%(text)s could not be read as a frequency.") % {
                "text": quoted(chosen)
            }
        if rivals := [r for r in readings[1:] if disagree(r.frequency, readings[0].frequency)]:
            return chosen, self._tell_rivals(name, line, readings[0], rivals[0])
        if not chosen.guessed:
            return chosen, ""
        entry = f"{quoted(chosen.words)} → {describe_frequency(chosen.frequency)}"
        self.notice(
            _("These can mean more than one thing, and were read so: %(texts)s."), line, entry
        )
        return chosen, _("%(text)s can mean more than one thing.") % {"text": quoted(chosen.words)}

    def _tell_when_needed(self, typed: Typed, said: Sequence[Said], line: int) -> str:
        """Note a chore that comes when it is needed. Return the doubt if it has a frequency."""
        if self.goods:
            return ""
        message = _(
            "These come when they are needed, so they are for whoever gets to them: %(texts)s."
        )
        self.notice(message, line, f"{quoted(typed.when_needed)} ({shorten(typed.name, 60)})")
        rival = next((one for one in said if isinstance(one, Reading)), None)
        if rival is None:
            return ""
        words = {"one": quoted(typed.when_needed), "other": quoted(rival.words)}
        return _("%(one)s and %(other)s disagree.") % words

    def _tell_rivals(self, name: str, line: int, kept: Reading, other: Reading) -> str:
        entry = f"{quoted(name)} → {describe_frequency(kept.frequency)}"
        self.notice(_("These have two frequencies that disagree: %(texts)s."), line, entry)
        words = {"one": quoted(kept.words), "other": quoted(other.words)}
        return _("%(one)s and %(other)s disagree.") % words

    def _merge(self, new: SheetChore, reading: Reading | None, *, may_repeat: bool) -> None:
        """Merge a repeated chore into the first.

        The first frequency stands, but a chore under Monday and under Thursday is on both.
        """
        key = name_key(new.name)
        first, known = self.chores[key], self._readings.get(key)
        old, details, doubt = first.frequency, first.details, first.doubt
        merged = old
        if reading and not known:
            merged, doubt = new.frequency, new.doubt
        elif new.frequency.weekdays and old.weekdays and new.frequency.every == old.every:
            merged = on_days({*old.weekdays, *new.frequency.weekdays}, old.every)
        elif reading and known and reading.month and known.month not in (None, reading.month):
            merged = replace(old, times=min(old.times + 1, MAX_TIMES))
            details = replace(details, season=None)
        elif reading and known and not reading.frequency.weekdays and disagree(new.frequency, old):
            doubt = self._tell_rivals(first.name, new.line, known._replace(frequency=old), reading)
        details, doubt = _merge_times(details, doubt, new, merged)
        self.chores[key] = replace(
            first,
            frequency=merged,
            room=first.room or new.room,
            note=first.note or new.note,
            minutes=first.minutes or new.minutes,
            details=details,
            doubt=doubt,
        )
        if (merged != old or details.times_of_day != first.details.times_of_day) and not may_repeat:
            message = _("Joined with the same chore further up: %(texts)s.")
            self.notice(message, new.line, quoted(first.name))
        elif not may_repeat:
            reason = _("It is already in the list, on line %(first)d.")
            self.skip(new.line, new.name, reason, first=first.line)

    def _settle_the_rest(self) -> None:
        """Give each chore with no frequency that of its rows, if it has several, or else weekly."""
        weekly = []
        for key, chore in self.chores.items():
            if key in self._readings or chore.details.kind == "anyone":
                continue
            if frequency := frequency_of_days([day for _line, day in self._days[key]]):
                self.chores[key] = replace(chore, frequency=frequency)
                message = _("How often these come was counted from their rows: %(texts)s.")
                self.notice(
                    message, None, f"{quoted(chore.name)} → {describe_frequency(frequency)}"
                )
            else:
                weekly.append(key)
        if weekly and len(weekly) == len(self.chores):
            self.notice(_("Nothing says how often the chores come round, so all are weekly."))
        elif weekly:
            message = ngettext(
                "%(texts)s has no frequency, so it is weekly.",
                "%(texts)s have no frequency, so they are weekly.",
                len(weekly),
            )
            self.notice(message, None, quoted(*(self.chores[key].name for key in weekly)))
        for key in weekly:
            doubt = self.chores[key].doubt or _("Nothing says how often, so it is weekly.")
            self.chores[key] = replace(self.chores[key], doubt=doubt)

    def _fit(self, text: str, limit: int, line: int) -> str:
        if len(text) > limit:
            message = ngettext(
                "This was cut to %(limit)d character: %(texts)s.",
                "This was cut to %(limit)d characters: %(texts)s.",
                limit,
            )
            self.notice(message % {"limit": limit, "texts": "%(texts)s"}, line, quoted(text))
        return shorten(text, limit)

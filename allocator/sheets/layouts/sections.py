"""Headings inside a list, such as "Kitchen" or "Weekly jobs", which hold for what is under them."""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from allocator.explanation.frequencies import describe_frequency
from allocator.sheets.layouts import doubts
from allocator.sheets.layouts.findings import Findings, Said, within
from allocator.sheets.notices import quoted
from allocator.sheets.words.frequencies import Reading, find_frequency, read_frequency
from allocator.sheets.words.lexicon import either
from allocator.sheets.words.typed import without_bullet, without_emphasis
from allocator.sheets.words.vocabulary import (
    could_be_person,
    header_kind,
    is_room,
    says,
    sounds_like_chore,
)

_FILLER = re.compile(
    rf"\b(?:{either('words', 'chore')}|{either('words', 'filler')}|to-dos?)\b", re.I
)
_ORNAMENT = re.compile(r"^[\W_]+|[^\w)]+$")


def bare_heading(text: str) -> str:
    """Strip a heading of ornament and filler words: "## Kitchen jobs:" gives "Kitchen"."""
    text = " ".join(_FILLER.sub("", without_bullet(without_emphasis(text[:200]))).split())
    return _ORNAMENT.sub("", text)


def heading_frequency(text: str) -> Reading | None:
    """Return the frequency of a text that says nothing else, and so is known to be a heading."""
    return read_frequency(bare_heading(text))


def heading_month(text: str) -> Reading | None:
    """Return the month or season that a text names. It is `ordinary` if it could be a name."""
    reading = read_frequency(bare_heading(text), expected=True)
    return reading if reading and re.search(r"\bm\d", reading.signs) else None


def heading_room(text: str) -> str:
    heading = bare_heading(text)
    return heading if is_room(heading) else ""


def is_vague(text: str) -> bool:
    """Return whether a text speaks of how often without being a frequency, like "as needed"."""
    return says("<vague>", text) and not read_frequency(text)


def split_label(text: str) -> tuple[str, str] | None:
    """Split off the label of "Kitchen: mop" or "Mondays - bins", but not "Kitchen: weekly"."""
    match = re.fullmatch(r"([^:]{1,40}?)(?::| ?[-–—]) (.+)", without_emphasis(text))
    if match is None or heading_frequency(match[2]):
        return None
    label = match[1]
    known = is_label(label) or heading_month(label) or header_kind(label) == "chore"
    return (label, match[2]) if known else None


def is_label(text: str) -> bool:
    return bool(heading_frequency(text) or heading_room(text) or is_vague(bare_heading(text)))


class _Section(NamedTuple):
    title: str
    said: Said
    room: str
    # The level of a heading that markup gives, or else None. A worksheet's name is above them all.
    level: int | None
    # The indent of an item that has items under it.
    indent: int | None

    @property
    def kind(self) -> str:
        return "frequency" if self.said else "room" if self.room else ""

    @property
    def is_understood(self) -> bool:
        is_known = says("(.* )?(<room>|<title>|<chore>)( .*)?", self.title)
        return bool(self.kind or is_known or sounds_like_chore(self.title) or not self.title)


class Sections:
    """The headings in force, the outermost first."""

    def __init__(self, findings: Findings, outer: "Sections | None" = None) -> None:
        self.findings = findings
        self._open: list[_Section] = list(outer._open) if outer else []
        self._is_empty = True
        self._has_rooms: bool = bool(outer and outer._has_rooms)
        # Whether "May" is a month here, and not a roommate.
        self.has_months = False

    @property
    def title(self) -> str:
        return self._open[-1].title if self._open else ""

    @property
    def room(self) -> str:
        return next((section.room for section in reversed(self._open) if section.room), "")

    @property
    def place(self) -> str:
        """Return the innermost heading, if it could be a room or an appliance that is not known."""
        title = self.title
        if not title or self._open[-1].said or says(r"(.* )?(<week>|<title>)( .*)?", title):
            return ""
        # In a rota, the same chore stands under each person's name.
        is_a_name = could_be_person(title) and not sounds_like_chore(title)
        return "" if is_a_name and not self._has_rooms else title

    @property
    def said(self) -> Said:
        said: Said = None
        for section in self._open:
            said = within(said, section.said)
        return said

    @property
    def is_aside(self) -> bool:
        return says("<aside>", self.title.partition("(")[0])

    def doubt(self, *, says_how_often: bool) -> str:
        """Return why a row under these headings wants checking, or "".

        `says_how_often` is whether the row gives its own frequency.
        """
        doubt = doubts.about_headings([section.title for section in self._open])
        if doubt or says_how_often:
            return doubt
        unknown = ""
        for section in reversed(self._open):
            values = {"text": quoted(section.title)}
            if doubts.names_some_weeks(section.title):
                return _("Under %(text)s, it may not come every week.") % values
            if isinstance(section.said, Reading) and "m0" in section.said.signs:
                return _("Under %(text)s, it may come more often than this.") % values
            if section.said:
                return unknown
            if not section.is_understood and not unknown:
                unknown = _("%(text)s was not understood, and may say how often.") % values
        return ""

    def month(self, text: str) -> Reading | None:
        reading = heading_month(text)
        return reading if reading and (self.has_months or not reading.ordinary) else None

    def reach(self, indent: int, level: int = 0) -> None:
        """Close the sections that an item ends: those that are indented at least as far.

        An item with a `level` is a heading too.
        """
        self._open = [s for s in self._open if s.indent is None or s.indent < indent]
        if level:
            self._open = [s for s in self._open if s.level is not None and s.level < level]
        self._is_empty = False

    def enter(
        self,
        text: str,
        line: int | None,
        *,
        level: int | None = None,
        indent: int | None = None,
        is_a_room: bool = False,
    ) -> None:
        title, bare = _ORNAMENT.sub("", without_emphasis(text[:200])), bare_heading(text)
        reading = heading_frequency(text) or self.month(text) or find_frequency(title)
        rest = bare.replace(reading.words, "").strip(" ()") if reading else bare
        room = text if is_a_room else heading_room(rest)
        new = _Section(title, reading or (bare if is_vague(bare) else None), room, level, indent)
        self._make_room_for(new)
        self._open.append(new)
        self._has_rooms |= bool(room)
        self._is_empty = True
        if reading:
            message = _("Taken as how often the chores under it come: %(texts)s.")
            entry = f"{quoted(title)} → {describe_frequency(reading.frequency)}"
        elif room:
            message = _("Taken as the room of the chores under it: %(texts)s.")
            entry = quoted(title)
        else:
            message, entry = _("Taken as a heading, not a chore: %(texts)s."), quoted(title)
        self.findings.notice(message, line, entry)
        if line and not reading:
            self.findings.heading(line, title)

    def enter_worksheet(self, name: str) -> None:
        if find_frequency(name) or heading_frequency(name) or heading_room(name):
            self.enter(name, None, level=0)

    def _make_room_for(self, new: _Section) -> None:
        """Close the sections that a new one ends.

        Without markup, a heading ends the last of its kind, and otherwise stands under the others.
        """
        if new.indent is not None:
            self.reach(new.indent)
            return
        for at, old in enumerate(self._open):
            if new.level is not None:
                ends = old.level is None or old.level >= new.level
            else:
                # A heading of no known kind ends the innermost, unless nothing stood under that
                # yet.
                last = at == len(self._open) - 1 and not new.kind and not self._is_empty
                ends = old.level is None and (
                    old.kind == new.kind or last or old.indent is not None
                )
            if ends:
                del self._open[at:]
                return

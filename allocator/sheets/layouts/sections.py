"""Headings inside a list, such as "Kitchen" or "Weekly jobs", which hold for the rows below."""

import re
from typing import Literal

from django.utils.translation import gettext as _

from allocator.explanation.frequencies import describe_frequency
from allocator.frequency import Frequency
from allocator.sheets.layouts.findings import Findings, quoted
from allocator.sheets.words.frequencies import Reading, read_frequency
from allocator.sheets.words.typed import without_emphasis
from allocator.sheets.words.vocabulary import is_room

_FILLER = re.compile(
    r"\b(chores?|tasks?|jobs?|duties|cleaning|routine|checklist|list|stuff|to[ -]?dos?)\b( for\b)?",
    re.I,
)
_ORNAMENT = re.compile(r"^[\W_]+|[^\w)]+$")


def bare_heading(text: str) -> str:
    """ "## Kitchen jobs:" gives "Kitchen"."""
    text = " ".join(_FILLER.sub("", without_emphasis(text[:200])).split())
    return _ORNAMENT.sub("", text)


def heading_frequency(text: str) -> Reading | None:
    return read_frequency(bare_heading(text))


def heading_room(text: str) -> str:
    heading = bare_heading(text)
    return heading if is_room(heading) else ""


class Sections:
    """The room and frequency in force. The kind that came first is the outer one."""

    def __init__(self, findings: Findings) -> None:
        self.findings = findings
        self.room = ""
        self.frequency: Frequency | None = None
        self._outer: Literal["room", "frequency"] | None = None

    def enter(self, text: str, line: int | None, *, is_a_room: bool = False) -> None:
        both = re.fullmatch(r"(.+?)(?: \(| [-–] |: )(.+?)\)?", bare_heading(text))
        values = {"text": quoted(text)}
        if reading := heading_frequency(text):
            self._open("frequency")
            self.frequency = reading.frequency
            values["frequency"] = describe_frequency(reading.frequency)
            message = _("%(text)s was taken as how often the chores under it come: %(frequency)s.")
        elif room := text if is_a_room else heading_room(text):
            self._open("room")
            self.room = room
            message = _("%(text)s was taken as the room of the chores under it.")
        elif both and heading_room(both[1]) and heading_frequency(both[2]):
            self.enter(both[1], line)
            self.enter(both[2], line)
            return
        else:
            # It ends the innermost section, whatever it may itself stand for.
            if self.room and (self._outer == "frequency" or not self.frequency):
                self.room = ""
            else:
                self.frequency = None
            message = _("%(text)s was taken as a heading, not a chore.")
        self.findings.notice(message % values, line)

    def enter_worksheet(self, name: str) -> None:
        if heading_frequency(name) or heading_room(name):
            self.enter(name, None)

    def _open(self, kind: Literal["room", "frequency"]) -> None:
        self._outer = self._outer or kind
        if kind == self._outer:
            self.room, self.frequency = "", None

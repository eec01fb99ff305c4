"""One typed line: a chore's name, perhaps with a bullet before it and a frequency or time in it."""

import re
from functools import lru_cache
from typing import NamedTuple

from allocator.details import Details
from allocator.frequency import Frequency
from allocator.names import tidy
from allocator.sheets.words.clocks import find_clocks
from allocator.sheets.words.details import (
    DETAIL,
    ENDS_WHEN_NEEDED,
    ONLY_TIMES,
    add_clocks,
    add_detail,
    add_times_of_day,
    for_anyone,
)
from allocator.sheets.words.durations import WITH_UNIT, read_minutes, whole_minutes
from allocator.sheets.words.frequencies import Reading, read_frequency
from allocator.sheets.words.lexicon import either
from allocator.sheets.words.vocabulary import header_kind, sounds_like_chore

_BULLET = re.compile(
    r"(?:[-*+>–—](?=\s|$)|[-–](?=[^\W\d]|\[)|\*(?=[^\W\d][^*]*$)|o(?=\s[A-Z])"
    r"|[•◦▪▫■□●○‣⁃·►▶➤→☐☑☒✓✔✅❌⬜⬛◻◽🔲🔹🔸👉\ue000-\uf8ff]\ufe0f?|\[[ xX✓✔]?\]|\([ xX]?\)"
    r"|\d\ufe0f?\u20e3|\(?\d{1,4}(?:[.):](?!\d)|\s-(?=\s))|\(?[a-z][.)](?=\s))\s*"
)
_EMPHASIS = re.compile(r"(?<!\w)(\*\*|__|\*|_|`)(?=\S)([^*_`]{1,200})(?<=\S)\1(?!\w)")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]+)[)\]]")
_SEPARATOR = re.compile(r"(\s[-=]>?\s|\s?[–—→|;🔁📅]\s?|:\s)")
_EDGES = " ,;:-–—|🔁"
# The first word still belongs to the name: "Clean room 2, daily", "Bath time 3 a week".
_END_OF_NAME = re.compile(r"\d+(,| [(\[]| every| each)|time\b", re.I)
_TIME = re.compile(
    rf"(?<![\w.:/])(?:{either('time', 'lasting')} )?({WITH_UNIT})(?!\w)\.?(?: each\b(?! \w))?", re.I
)
_NO_DURATION = re.compile(rf"\b{either('time', 'no_duration')} $", re.I)
_DIGITS_OF_A_CLOCK = re.compile(r"\d\d?(?:[:h.][0-5]\d)? ?(?:[ap]m|uhr)\b|\d\d?[:h.][0-5]\d", re.I)
_PLAIN = Details()
_LONGEST = 400
_LONGEST_FREQUENCY = 12  # words


class Typed(NamedTuple):
    """What a typed line says. `note` is what came after the frequency."""

    name: str
    reading: Reading | None = None
    note: str = ""
    # As it was written, so perhaps beyond the limits.
    minutes: int | None = None
    details: Details = _PLAIN
    # The words, such as "as needed", that have made it a chore for anyone.
    when_needed: str = ""


class WithoutClocks(NamedTuple):
    rest: str
    details: Details
    # The length of a range, such as "18:00-18:30".
    minutes: int | None


def split_typed_chore(line: str) -> tuple[str, Frequency | None]:
    """Return a line's name and its frequency or None: "Bins x2" gives Bins, twice a week."""
    typed = read_typed(line)
    return typed.name, typed.reading.frequency if typed.reading else None


def without_bullet(text: str) -> str:
    at = 0
    while match := _BULLET.match(text, at, _LONGEST):
        at = match.end()
    return text[at:]


def without_emphasis(text: str) -> str:
    return _EMPHASIS.sub(r"\2", text)


def read_typed(line: str) -> Typed:
    # A line is asked about several times before it is known what it is.
    return _read_typed(line) if len(line) <= 2 * _LONGEST else _read_typed.__wrapped__(line)


@lru_cache(maxsize=16384)
def _read_typed(line: str) -> Typed:
    text = tidy(re.sub(r"\t+", " | ", without_bullet(line.strip())))
    text = without_emphasis(without_bullet(text)).strip(" ,;|")
    if len(text) > _LONGEST:
        return Typed(tidy(text))
    text, details, minutes = _take_all_but_the_frequency(text)
    for find in (_in_brackets, _between_separators, _at_end, _at_start):
        typed = find(text)
        if typed and (name := tidy(typed.name.strip(_EDGES).rstrip(" @=/"))):
            note = typed.note.strip(_EDGES + ".")
            if ONLY_TIMES.fullmatch(note):
                note, details = "", add_times_of_day(details, note)
            details = add_times_of_day(details, typed.reading.words if typed.reading else "")
            note = ", ".join(filter(None, [*unread_clocks(typed.reading), note]))
            return typed._replace(name=name, note=note, minutes=minutes, details=details)
    if (count := len(details.times_of_day)) > 1:
        # "Feed the cat 8:00 and 18:00" says how often, as "morning and evening" does.
        return Typed(tidy(text), Reading(Frequency(count, 1, "day")), "", minutes, details)
    return _read_when_needed(Typed(tidy(text), minutes=minutes, details=details))


def _take_all_but_the_frequency(text: str) -> tuple[str, Details, int | None]:
    """Return the rest of a line, its details and its minutes. Something is left for its name."""
    details, length = _PLAIN, None
    without_clocks = take_clocks(text, details)
    if without_clocks.rest:
        text, details, length = without_clocks
    rest, more_details = take_details(text, details)
    if rest:
        text, details = rest, more_details
    text, minutes = _take_minutes(text)
    if minutes is None:
        minutes = length
    return text, details, minutes


def _read_when_needed(typed: Typed) -> Typed:
    """Read "Empty the bin when it is full" as a chore for anyone, with the condition as its note.

    "Mop weekly, as needed" keeps its frequency, and its turns.
    """
    match = ENDS_WHEN_NEEDED.search(typed.name)
    if match is None:
        return typed
    name = _cut_out(typed.name.removesuffix("."), match.span())
    if not name or ENDS_WHEN_NEEDED.search(name):
        return typed
    rest = read_typed(re.sub(r" (?:or|and)$", "", name))
    if rest.reading:
        note = ", ".join(filter(None, [rest.note, match[1]]))
        return typed._replace(name=rest.name, reading=rest.reading, note=note)
    if details := for_anyone(typed.details):
        return typed._replace(name=name, note=match[1], details=details, when_needed=match[1])
    return typed


def read_fact(line: str) -> Typed | None:
    """Read a line with no chore's name, such as "2w", "weekly, 20 min" or "How often: daily"."""
    label, colon, value = without_emphasis(line).partition(": ")
    kind = header_kind(label) if colon and not sounds_like_chore(label) else None
    # "Bath time: daily" is a chore, and "Time: 20 min" a fact.
    kind = None if kind == "other" and read_frequency(value) else kind
    text = value if kind else label + colon + value
    if kind in ("frequency", "day") and (reading := read_frequency(text, expected=True)):
        return Typed("", reading)
    typed = read_typed(f"… | {text}")
    if typed.name == "…" and typed.note == typed.when_needed:
        return typed._replace(name="")
    return Typed("", note=line) if kind and kind not in ("chore", "name") else None


def take_clocks(text: str, details: Details, row: str = "") -> WithoutClocks:
    """Return the text without its clock times, and those added to `details`."""
    clocks = find_clocks(text, row=row)
    if not clocks:
        return WithoutClocks(text, details, None)
    for clock in reversed(clocks):
        before, after = text[: clock.start].rstrip(), text[clock.end :]
        if before[-1:].isalnum() or (before and after.lstrip()[:1].isalnum()):
            # It is a part of a phrase, as in "every day at 8 except Sunday".
            text = before + after if after[:1] in " ,;)]" else f"{before} {after}"
        else:
            text = _cut_out(text, (clock.start, clock.end))
    details = add_clocks(details, [clock.time for clock in clocks])
    return WithoutClocks(text, details, clocks[0].minutes)


def unread_clocks(reading: Reading | None) -> list[str]:
    """Return what a frequency has passed over that may be a time or a length: "weekly, 1:30"."""
    if reading is None or "clock" not in reading.signs:
        return []
    return _DIGITS_OF_A_CLOCK.findall(take_clocks(reading.words, _PLAIN).rest)


def _take_minutes(text: str) -> tuple[str, int | None]:
    """Return the line without its duration, and the minutes.

    "10 minute tidy" is a name, and "every 2 hours" a frequency.
    """
    for match in _TIME.finditer(text):
        before, after = text[: match.start()], text[match.end() :]
        ends_here = not after.strip() or after.strip()[0] in _EDGES + ")](" or read_frequency(after)
        minutes = read_minutes(match[1]) if ends_here and not _NO_DURATION.search(before) else None
        if minutes is not None and (rest := _cut_out(text, match.span())):
            return rest, whole_minutes(minutes)
    return text, None


def take_details(text: str, details: Details = _PLAIN) -> tuple[str, Details]:
    """Return the text without the details in it, and those added to `details`."""
    start = 0
    while len(text) <= _LONGEST and (match := DETAIL.search(text, start)):
        if more := add_detail(details, match):
            text, details, start = _cut_out(text, match.span()), more, 0
        else:
            start = match.end()
    return text, details


def _cut_out(text: str, span: tuple[int, int]) -> str:
    """Return the text less the span, and less the brackets or separators that only it needed."""
    before, after = text[: span[0]].rstrip(_EDGES), text[span[1] :].lstrip(_EDGES)
    if before.endswith(("(", "[")) and after.startswith((")", "]")):
        before, after = before[:-1].rstrip(_EDGES), after[1:].lstrip(_EDGES)
    if not before or not after or before.endswith(("(", "[")) or after.startswith((")", "]")):
        return before + after
    if after.startswith(("(", "[")):
        return f"{before} {after}"
    return f"{before}, {after}" if before.count("(") > before.count(")") else f"{before} - {after}"


def _in_brackets(text: str) -> Typed | None:
    for match in _BRACKETS.finditer(text):
        before, after = text[: match.start()], text[match.end() :]
        if not before:
            before, after = after, ""
        # "Bins weekly (Tuesday)" is one frequency.
        if not after and (whole := _at_end(text)) and len(whole.name) < match.start():
            return whole
        if reading := read_frequency(match[1]):
            return Typed(before, reading, after)
        parts = [part.strip() for part in re.split("[,;]", match[1])]
        for at, part in enumerate(parts):
            if reading := read_frequency(part):
                return Typed(before, reading, ", ".join(parts[:at] + parts[at + 1 :]) + after)
    return None


def _between_separators(text: str) -> Typed | None:
    parts = _SEPARATOR.split(text, maxsplit=6)  # the separators stand at the odd places
    if len(parts) == 1:
        return None
    for start in (*range(2, len(parts), 2), 0):
        for stop in range(len(parts), start, -2):
            words = "".join(parts[start:stop])
            if reading := read_frequency(words):
                before, after = "".join(parts[:start]), "".join(parts[stop + 1 :])
                return Typed(before or after, reading, after if before else "")
    if typed := _at_end(parts[0]):
        return typed._replace(note="".join(parts[2:]))
    return _before_remark("".join(parts[:-2]), parts[-1].split())


def _before_remark(name: str, rest: list[str]) -> Typed | None:
    """Read a frequency that a remark follows, as in "Oven - every 4 weeks or so"."""
    for stop in range(min(len(rest) - 1, _LONGEST_FREQUENCY), 0, -1):
        words = " ".join(rest[:stop])
        if (reading := read_frequency(words)) and not reading.ordinary:
            return Typed(name, reading._replace(guessed=True), " ".join(rest[stop:]))
    return None


def _at_end(text: str) -> Typed | None:
    gaps = list(re.finditer(r"[ ,]+|(?<=[^\W\d]{3})[-:](?=\w)|(?=×)", text))
    for gap in gaps[-_LONGEST_FREQUENCY:]:
        words = text[gap.end() :]
        # "Bins Sat" names a day and "Bins, morning" a time; "Plan Date Night" does neither.
        short_day = len(words) == 3 and words.istitle() and not text[: gap.end()].endswith("he ")
        reading = None if _END_OF_NAME.match(words) else read_frequency(words)
        if reading and (not reading.ordinary or short_day or "," in gap[0]):
            return Typed(text[: gap.start()], reading)
    if (aside := re.fullmatch(r"([^()]+) \(([^()]+)\)", text)) and (typed := _at_end(aside[1])):
        return typed._replace(note=aside[2])
    return None


def _at_start(text: str) -> Typed | None:
    for gap in reversed(list(re.finditer(r",? (?=[^\W\d])", text))[:4]):
        reading = read_frequency(text[: gap.start()])
        if reading and not reading.ordinary and re.match(r"per |[\d.]+ x", reading.signs):
            return Typed(text[gap.end() :], reading)
        # "Monthly deep clean" says how often, and needs the word in its name too.
        if reading and re.fullmatch(r"ly( \d)? \w+", reading.signs):
            return Typed(text, reading._replace(guessed=True))
    return None

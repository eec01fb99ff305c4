"""Clock times as people write them: 8:15, 9am, 20h, 8 Uhr, a las 9, 18:00-18:30.

"2h" and "1:30" could as well say how long a chore takes, and one turn rarely takes five hours. So
such a form is a clock time from 5 on, and below that only after a word such as "at". The one
exception is a rare job, which may take all day: "Paint the fence, yearly, 9h".

Without "am" or "pm", words such as "every evening" say which half of the day is meant. Otherwise
"at 3" and "at 3:30" are in the afternoon, and "03:30" is at night.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from allocator.details import TIMES_OF_DAY
from allocator.sheets.grid import mostly
from allocator.sheets.words.durations import LONGEST_LIKELY
from allocator.sheets.words.frequencies import find_frequency, read_frequency
from allocator.sheets.words.lexicon import either
from allocator.sheets.words.vocabulary import header_kind, says

_FIRST_SURE_HOUR = 5
_LONGEST = 400
_PARTS = {part: either("details", part) for part in TIMES_OF_DAY}
_A_PART = "|".join(_PARTS.values())
_AT = rf"{either('time', 'at')} |@ ?"
_AND = rf"[+&/]|\b{either('time', 'and')}\b"
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?:(?P<sign>[:.]| ?h ?)(?P<minute>[0-5]\d)(?::[0-5]\d)?)?"
    rf"(?: ?(?:(?P<half>[ap])\.? ?m\b\.?|(?P<oclock>{either('time', 'oclock')})|(?P<h>h)"
    rf"|(?P<hours>{either('time', 'clock_hours')})))?(?![\w%°]|[.,:]\d|/\d+(?![\d:h]))",
    re.I,
)
_START = re.compile(
    rf"(?:(?P<and>(?:{_AND}) ?)|(?<![\w.:/])(?<!\d,))"
    rf"(?:(?P<at>{_AT})|(?P<from>{either('time', 'from')} ))?(?=\d)",
    re.I,
)
_TO = re.compile(rf" ?[-–—] ?| {either('time', 'to')} ", re.I)
_PART_AFTER = re.compile(rf" (?:{either('time', 'in_the')} )?(?:{_A_PART})\b", re.I)
_ANOTHER_TIME = re.compile(rf" ?(?:{_AND}) ?(?=(?:{_AT})?\d|(?:{_A_PART})\b)", re.I)
# "Every 8h", "for 6h", "by 7am" and the end of "5-6h" are not when a chore is done.
_NO_CLOCK_AFTER = re.compile(
    rf"(?:\b(?:{'|'.join(either('time', n) for n in ('no_duration', 'lasting', 'about'))}) "
    r"|[~≈<>] ?|\d[-–—])$",
    re.I,
)
_NUMBER_BEFORE = re.compile(r"\d ?h?\d* $", re.I)
_EDGES = ",;:-–—|()[]"


class Clock(NamedTuple):
    """A clock time in a text, with the words that belong to it."""

    start: int
    end: int
    # As in "08:15".
    time: str
    # The length of a range, such as "18:00-18:30".
    minutes: int | None = None


def find_clocks(text: str, *, expected: bool = False, row: str = "") -> list[Clock]:
    """Return the clock times that stand by themselves, unlike that of "Catch the 8:15 train".

    Where one is `expected`, "8" and "0:30" are clock times too. `row` is the rest of a cell's row.
    """
    found: list[Clock] = []
    for start in _START.finditer(text, 0, _LONGEST):
        if found and start.end() < found[-1].end:
            continue
        follows_one = bool(found and start["and"]) and start.start() <= found[-1].end + 1
        if start["and"] == "/" and not follows_one:
            continue
        clock = _read_at(start, expected=expected or follows_one)
        if clock and not _is_a_long_job(text[clock.start : clock.end], row or text):
            found.append(clock)
    return found


def read_clocks(text: str) -> list[str] | None:
    """Return the times in a field that is meant for them, or None if it has anything else."""
    if re.fullmatch(r"0[.,]\d{3,}|0[.,](?:25|5|75)", text):
        # A spreadsheet's cell that has lost its format shows the fraction of a day.
        return [_write(round(float(text.replace(",", ".")) * 24 * 60))]
    times = []
    # Some spreadsheets write a time as one on their day zero, in 1899.
    for part in re.split(r" ?[,;] ?", re.sub(r"^1899-\d\d-\d\d ", "", text[:_LONGEST])):
        clocks = find_clocks(part, expected=True)
        # Clock times that follow one another have at most a space between them.
        covered = sum(clock.end - clock.start + 1 for clock in clocks)
        if covered <= len(part):
            return None
        times += [clock.time for clock in clocks]
    return times


def holds_clocks(header: str, values: Sequence[str]) -> bool:
    """Return whether a column says at what time chores are done. A "Time" column may not."""
    if not mostly(values, _is_a_time_of_day, 0.5):
        return False
    if says("<clock>", header):
        return True
    if not says("<clock_or_minutes>", header):
        return header_kind(header) is None and mostly(values, _is_no_length)
    lengths = [value for value in values if re.match(r"00?:|0?[0-4] ?h|\d+ ?m", value)]
    return sum(map(_is_no_length, values)) > len(lengths)


def _is_no_length(text: str) -> bool:
    """Return whether a cell can only be a clock time. A spreadsheet writes 90 minutes as 01:30."""
    return bool(find_clocks(text)) and not re.match(r"0[1-4]:", text)


def _is_a_time_of_day(text: str) -> bool:
    return bool(read_clocks(text) or re.fullmatch(_A_PART, text, re.I))


def _read_at(start: re.Match[str], *, expected: bool) -> Clock | None:
    text = start.string
    before, first = text[: start.start()], _CLOCK.match(text, start.end())
    if first is None or (not start["at"] and _NO_CLOCK_AFTER.search(before)):
        return None
    to = _TO.match(text, first.end())
    last = _CLOCK.match(text, to.end()) if to else None
    if last and not (_is_sure(last) or (last["minute"] and _is_sure(first))):
        last = None
    is_sure = _is_sure(first) or bool(last and (last["half"] or last["oclock"]))
    if start["from"] and _has_an_h(first) and last is None:
        # "Un ménage de 6h"
        return None
    if not (is_sure or expected or _is_announced(first, start["at"], before)):
        return None
    end = (last or first).end()
    hints = "" if start["and"] else before
    if part := _PART_AFTER.match(text, end):
        end, hints = part.end(), part[0]
    minute = _minute_of_day(first, hints)
    if minute is None or not _stands_alone(before, first, text[end:]):
        return None
    if another := _ANOTHER_TIME.match(text, end):
        # A following clock time takes the "and" itself.
        end = end if re.match(rf"(?:{_AT})?\d", text[another.end() :], re.I) else another.end()
    if last is None:
        return Clock(start.start(), end, _write(minute))
    return Clock(start.start(), end, *_read_range(first, minute, last, hints))


def _is_a_long_job(words: str, line: str) -> bool:
    """Return whether the words are such as "9h", in the line of a rare chore with no set day."""
    if not re.fullmatch(r"[5-9] ?h", words, re.I):
        return False
    reading = find_frequency(line.replace(words, ""))
    if reading is None or reading.frequency.weekdays or reading.frequency.nth_weekday:
        return False
    return reading.frequency.unit == "once" or reading.frequency.turns_per_week < 1


def _read_range(
    first: re.Match[str], begins: int, last: re.Match[str], hints: str
) -> tuple[str, int | None]:
    """Return when it begins, and how long it is if one turn could take that long."""
    ends = _minute_of_day(last, hints) or 0
    if last["half"] and not first["half"] and begins + 12 * 60 < ends:
        # "7-8pm"
        begins += 12 * 60
    length = ends - begins
    return _write(begins), length if 0 < length <= LONGEST_LIKELY else None


def _is_sure(clock: re.Match[str]) -> bool:
    """Return whether it can only be a clock time, whatever stands before it."""
    hour = int(clock["hour"])
    if clock["half"] or clock["oclock"]:
        return True
    if clock["hours"]:
        return hour > 12
    if clock["sign"] == ":":
        return hour >= _FIRST_SURE_HOUR or (hour > 0 and clock["hour"].startswith("0"))
    return _has_an_h(clock) and clock["sign"] != "." and hour >= _FIRST_SURE_HOUR


def _has_an_h(clock: re.Match[str]) -> bool:
    return bool(clock["h"]) or "h" in (clock["sign"] or "").lower()


def _is_announced(clock: re.Match[str], at: str | None, before: str) -> bool:
    """Return whether the word before it makes it a clock time: "at 9", "weekdays 3:30"."""
    if at is None:
        day = read_frequency(before.removesuffix(" ").rpartition(" ")[2].lstrip("(["))
        is_after_a_weekday = day and day.frequency.weekdays and not before.endswith(", ")
        return bool(is_after_a_weekday) and clock["sign"] == ":" and int(clock["hour"]) > 0
    if at.lower() == "at " and clock[0].isdigit():
        # "Keep the heating at 19"
        return int(clock[0]) <= 12
    if len(at.strip()) > 1:
        return True
    # "à" is also the "to" of "1h à 2h", and without its accent an article.
    return not clock[0].isdigit() and not _NUMBER_BEFORE.search(before)


def _stands_alone(before: str, clock: re.Match[str], after: str) -> bool:
    rest = after.strip(" .")
    if not rest or rest[0] in _EDGES or _ANOTHER_TIME.match(after):
        return True
    if clock[0].endswith(" am") and read_frequency(f"am {rest}"):
        # In German that is "on": "Bad 2 am Freitag".
        return False
    if reading := read_frequency(re.split(r"[,;(]", rest)[0]):
        return not (clock[0].isdigit() and reading.signs.startswith("x"))
    if clock[0].isdigit():
        return False
    is_followed_by_a_length = re.match(rf"\d+ ?m|{either('time', 'lasting')} \d", rest, re.I)
    if _has_an_h(clock) and not clock["minute"] and re.match(r"\d\d? ?m", rest):
        # "6h 30 min"
        return False
    return not before.strip() or bool(is_followed_by_a_length)


def _minute_of_day(clock: re.Match[str], hints: str) -> int | None:
    hour = int(clock["hour"])
    if hour > 23:
        return None
    if clock["half"] and hour <= 12:
        hour = hour % 12 + (12 if clock["half"].lower() == "p" else 0)
    elif 0 < hour < 12 and not clock["hour"].startswith("0") and _is_after_noon(clock, hints):
        hour += 12
    return 60 * hour + int(clock["minute"] or 0)


def _is_after_noon(clock: re.Match[str], hints: str) -> bool:
    named = {part for part, words in _PARTS.items() if re.search(rf"\b{words}\b", hints, re.I)}
    is_small = int(clock["hour"]) < _FIRST_SURE_HOUR
    if named == {"evening"}:
        # "Every night at 3" is before dawn.
        return not is_small
    if named == {"afternoon"}:
        return int(clock["hour"]) < 10
    return is_small and not named and not _has_an_h(clock)


def _write(minute: int) -> str:
    return f"{minute // 60 % 24:02}:{minute % 60:02}"

"""A plain list, as in a note or a chat message: a chore a line, perhaps under headings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from allocator.names import tidy
from allocator.sheets import limits
from allocator.sheets.grid import Grid, Row
from allocator.sheets.layouts.findings import Findings, quoted
from allocator.sheets.layouts.sections import Sections, heading_frequency, heading_room
from allocator.sheets.words.details import DETAIL
from allocator.sheets.words.durations import WITH_UNIT
from allocator.sheets.words.typed import read_typed, without_bullet, without_emphasis
from allocator.sheets.words.vocabulary import header_kind, is_total, sounds_like_chore, words_of

_CLOCK = r"\d{1,2}[:.]\d\d(?::\d\d)?(?: ?[ap]\.?m\.?)?"
_DATE = r"\d{1,4}[-/.]\d{1,2}(?:[-/.]\d{1,4})?"
_WHEN = rf"(?:{_DATE},? {_CLOCK}|{_CLOCK}(?:,? {_DATE})?)"
# WhatsApp and IRC put the time and sender before the message; Telegram, Discord and Slack above it.
_SENDER = re.compile(
    rf"\u200e?(?:\[{_WHEN}\]|{_DATE},? {_CLOCK} [-–]) (?:[^:]{{1,40}}:(?: |$)|<[^>]{{1,40}}> )?"
    rf"|.{{1,40}}?(?:,? \[{_WHEN}\]| [—-] (?:(?:today|yesterday) at {_CLOCK}|{_DATE},? {_CLOCK}))$",
    re.I,
)
_CHAT_NOISE = re.compile(
    r"<media omitted>|\b(image|video|sticker|audio) omitted|end-to-end encrypted"
    r"|message was deleted|^https?://\S+$",
    re.I,
)
_CHATTER = re.compile(
    r"(hi|hey|hello|thanks|thank you|thx|cheers|ok|okay|lol|sounds good|here s|here is|here are"
    r"|let me know|sent from my)\b"
)
_TITLE = re.compile(
    r"\b(chores|chore (list|chart|wheel|plan)|rota|roster|to ?dos?|checklist|housework|tasks|jobs"
    r"|schedule)\b"
)
_MOST_TITLES = 2
_MARKED_HEADING = re.compile(r"#{1,6} ?\D.*|.*:[*_]*|([=-]{2,}).+\1")
_RULE = re.compile(r"[-=_*~—─ ]{3,}")
_COMMAS = re.compile(r"[,;] *(?![^()]{0,100}\))")


@dataclass(frozen=True)
class _Line:
    number: int
    text: str  # without its bullet
    bulleted: bool
    indent: int
    underlined: bool


def is_chat(line: str) -> bool:
    return bool(_SENDER.match(tidy(line[:200])))


def read_list(grid: Grid, findings: Findings) -> None:
    lines = list(_lines(grid.rows, findings))
    sections = Sections(findings)
    sections.enter_worksheet(grid.name)
    bare_rooms = _rooms_are_headings(lines)
    bulleted = 2 * sum(line.bulleted for line in lines) >= len(lines)
    items = titles = 0
    for at, line in enumerate(lines):
        below = lines[at + 1] if at + 1 < len(lines) else None
        text, number = line.text, line.number
        if reason := _reason_to_skip(line, among_bullets=bulleted):
            findings.skip(number, text, reason)
        elif below and not items and titles < _MOST_TITLES and _is_title(line, below):
            titles += 1
            findings.notice(_("%(text)s was taken as a title.") % {"text": quoted(text)}, number)
        elif _is_heading(line, below, bare_rooms=bare_rooms):
            sections.enter(text, number)
        else:
            items += 1
            limits.check_rows(items)
            _read_line(line, sections, findings, alone=len(lines) == 1)


def _lines(rows: Sequence[Row], findings: Findings) -> Iterator[_Line]:
    for at, row in enumerate(rows):
        raw, text = row.raw[row.start], row.cells[row.start]
        if sender := _SENDER.match(text):
            findings.notice(_("This looks like a chat, so times and senders were left out."))
            raw = text = text[sender.end() :]
        if not text or _RULE.fullmatch(text):
            continue
        rest = without_bullet(text)
        if "\t" in raw.strip():
            rest = without_bullet(tidy(re.sub(r"\t+", " | ", without_bullet(raw.strip()))))
        ruled = [bool(re.fullmatch(r"[-=]{3,}", near.text)) for near in rows[at + 1 : at + 2]]
        yield _Line(
            row.line,
            rest or text,
            bulleted=without_bullet(text) != text,
            indent=4 * row.start + len(raw) - len(raw.lstrip()),
            underlined=any(ruled) and (not at or rows[at - 1].line < row.line - 1),
        )


def _reason_to_skip(line: _Line, *, among_bullets: bool) -> str:
    text = line.text
    words = words_of(text)
    if not read_typed(text).name or (not re.search(r"[^\W\d]", text) and text.isascii()):
        return _("It has no name in it.")
    if re.fullmatch(r"(~~?)[^~]+\1", text):
        return _("It is crossed out.")
    if is_total(text):
        return _("It looks like a total.")
    chatter = _CHATTER.match(words) or (among_bullets and text.endswith(("?", "!")))
    if _CHAT_NOISE.search(text) or (chatter and not line.bulleted and not sounds_like_chore(text)):
        return _("It looks like a message, not a chore.")
    return ""


def _is_title(line: _Line, below: _Line) -> bool:
    text = line.text
    if line.bulleted or heading_room(text) or _has_items(text):
        return False
    if heading_frequency(text):
        # "Weekly chores" is a title above "Daily", and a section above "Hoover".
        return bool(heading_frequency(below.text))
    if header_kind(text) in ("chore", "name"):
        return True
    # "Jobs upstairs" above "Jobs downstairs" is one of a series.
    if words_of(text).split()[:1] == words_of(below.text).split()[:1]:
        return False
    # "Odd jobs - weekly" is written just like the chore under it.
    if read_typed(below.text).reading and (typed := read_typed(text)).reading:
        return typed.name == text
    return bool(_TITLE.search(words_of(text))) and not sounds_like_chore(
        re.sub(r"(?i)cleaning", "", text)
    )


def _is_heading(line: _Line, below: _Line | None, *, bare_rooms: bool) -> bool:
    text = line.text
    if heading_frequency(text) and (not line.bulleted or (below and below.indent > line.indent)):
        return below is not None
    if not line.bulleted and (line.underlined or _MARKED_HEADING.fullmatch(text)):
        return True
    if below is None:
        return False
    above_items = below.indent > line.indent or (below.bulleted and not line.bulleted)
    if heading_room(text):
        return above_items or bare_rooms or _stands_out(text, below.text)
    if above_items and heading_room(read_typed(text).name):
        return True
    typed = read_typed(text)
    unlike_chore = not (sounds_like_chore(text) or typed.reading or typed.minutes)
    return not line.bulleted and unlike_chore and (above_items or _stands_out(text, below.text))


def _stands_out(text: str, below: str) -> bool:
    capitals = text.isupper() and len(text) > 3 and not below.isupper()
    bold = re.fullmatch(r"(\*\*?|__)[^*_]+\1", text) and without_emphasis(below) == below
    return bool(capitals or bold)


def _rooms_are_headings(lines: Sequence[_Line]) -> bool:
    """ "Kitchen" is also a chore. Rooms are headings where there are several, each above chores."""
    plain = [line for line in lines if line.bulleted or not _TITLE.search(words_of(line.text))]
    rooms = "".join("r" if heading_room(read_typed(line.text).name) else "c" for line in plain)
    return bool(re.fullmatch(r"(rc+){2,}", rooms))


def _has_items(text: str) -> re.Match[str] | None:
    """Matches "Kitchen: wash up, mop" and "Mondays - bins", but not "Kitchen: weekly"."""
    match = re.fullmatch(r"([^:]{1,40}?)(?::| [-–—]) (.+)", without_emphasis(text))
    if match is None or heading_frequency(match[2]):
        return None
    head = match[1]
    known = heading_frequency(head) or heading_room(head) or header_kind(head) == "chore"
    return match if known else None


def _read_line(line: _Line, sections: Sections, findings: Findings, *, alone: bool) -> None:
    frequency, room, texts = sections.frequency, sections.room, [line.text]
    if match := _has_items(line.text):
        frequency = findings.accept(heading_frequency(match[1]), match[1], line.number) or frequency
        room = heading_room(match[1]) or room
        texts = [match[2]] if line.bulleted else split_at_commas(match[2])
    elif alone and not line.bulleted and len(parts := split_at_commas(line.text)) > 2:
        texts = parts
    if len(texts) > 1:
        findings.notice(_("each part between commas was taken as a chore."), line.number)
    for text in texts:
        typed = read_typed(text)
        if typed.name:
            own = findings.accept(typed.reading, typed.words, line.number)
            findings.add_chore(
                line.number,
                typed.name,
                own or frequency,
                room,
                typed.note,
                minutes=typed.minutes,
                details=typed.details,
            )


def split_at_commas(text: str) -> list[str]:
    """At commas, except those before a frequency, a time or a detail, as in "bins Mon, Thu"."""
    parts = _COMMAS.split(text)
    limits.check_rows(len(parts))
    items: list[str] = []
    for part in parts:
        if items and (
            heading_frequency(part) or re.fullmatch(WITH_UNIT, part, re.I) or DETAIL.fullmatch(part)
        ):
            items[-1] += f", {part}"
        elif part:
            items.append(part.removeprefix("and "))
    return items

"""Interprets the blocks of a note or a worksheet, each under the headings above it."""

import re
from collections.abc import Callable, Sequence

from django.utils.translation import gettext as _

from allocator.details import Details
from allocator.names import MAX_CHORE_NAME
from allocator.sheets import limits
from allocator.sheets.grid import Block
from allocator.sheets.layouts import doubts
from allocator.sheets.layouts.findings import Findings, Said, within
from allocator.sheets.layouts.sections import (
    Sections,
    heading_frequency,
    heading_month,
    heading_room,
    is_vague,
    split_label,
)
from allocator.sheets.words.details import DETAIL, WHEN_NEEDED
from allocator.sheets.words.durations import WITH_UNIT
from allocator.sheets.words.typed import Typed, read_fact, read_typed
from allocator.sheets.words.vocabulary import header_kind

# A comma between two digits is part of a number.
_COMMAS = re.compile(r"(?!(?<=\d),\d)[,;] *(?![^()]{0,100}\))")


def read_blocks(
    blocks: Sequence[Block],
    worksheet: str,
    findings: Findings,
    read_table: Callable[[Block, Sections], None],
) -> None:
    sections = Sections(findings)
    sections.enter_worksheet(worksheet)
    labels = ((split_label(b.text) or [b.text])[0] for b in blocks if b.kind != "prose")
    sections.has_months = any(month and not month.ordinary for month in map(heading_month, labels))
    limits.check_rows(sum(block.kind == "item" for block in blocks))
    for block in blocks:
        text, line = block.text, block.line
        if block.kind == "table":
            sections.reach(0)
            read_table(block, sections)
        elif block.kind == "prose":
            findings.skip(line, text, block.reason)
        elif block.kind == "title":
            findings.title(line, text)
        elif block.kind == "heading":
            indent = block.indent if block.bulleted else None
            sections.enter(text, line, level=block.level or None, indent=indent)
        else:
            sections.reach(block.indent, block.level)
            _read_item(block, sections, findings, alone=len(blocks) == 1)


def _read_item(block: Block, sections: Sections, findings: Findings, *, alone: bool) -> None:
    outer, room = sections.said, sections.room
    whole, parts, own = block.text, [block.text], None
    label, rest = split_label(block.text) or ("", "")
    if label and (sections.month(label) or not heading_month(label)):
        own = heading_frequency(label) or sections.month(label)
        outer = within(outer, own or (label if is_vague(label) else None))
        room = heading_room(label) or room
        whole, parts = rest, [rest] if block.bulleted else split_at_commas(rest)
    elif alone and not block.bulleted and len(cut := split_at_commas(whole)) > 2:
        parts = cut
    person_doubt = doubts.about_assignee(rest) if heading_room(label) else ""
    if person_doubt:
        # The room may be the chore, so it stays in the name.
        whole, parts = block.text, [block.text]
    commas = doubts.about_commas(parts)
    texts = [whole] if doubts.is_one_sentence(parts) else list(map(without_and, parts))
    if len(texts) > 1:
        findings.notice(_("Each part between commas was taken as a chore."), block.line)
    for typed in filter(lambda typed: typed.name, map(read_typed, texts)):
        typed, said = _with_facts(typed, block.facts)
        if sections.is_aside and not any(said):
            findings.skip(block.line, block.text, _("Its heading is not one for chores."))
        else:
            findings.add_chore(
                block.line,
                typed,
                said,
                outer,
                room=room,
                place=sections.place,
                section=sections.title,
                layout_doubt=block.doubt
                or person_doubt
                or doubts.about_name(typed.name)
                or sections.doubt(says_how_often=any([*said, own]))
                or commas,
            )


def _with_facts(typed: Typed, lines: Sequence[str]) -> tuple[Typed, list[Said]]:
    """Return the item with its facts added, and all that is said of how often it comes."""
    tail = re.search(r"(?:[(\[]|[,;:|] | [-–—] )([^()\[\],;:|]+)[)\]]?$", typed.name[-200:])
    said: list[Said] = [typed.reading or (tail[1] if tail and is_vague(tail[1]) else None)]
    for line in lines:
        fact = read_fact(line) or Typed("", note=line)
        label, colon, value = line.partition(": ")
        said.append(
            fact.reading or (value if colon and header_kind(label) == "frequency" else None)
        )
        typed = typed._replace(
            note="\n".join(filter(None, [typed.note, fact.note])),
            minutes=fact.minutes if typed.minutes is None else typed.minutes,
            details=fact.details if typed.details == Details() else typed.details,
            when_needed=typed.when_needed or fact.when_needed,
        )
    name, *more = re.split(r" [-–—] |[:.] ", typed.name, maxsplit=1)
    if more and len(typed.name) > MAX_CHORE_NAME:
        typed = typed._replace(name=name, note="\n".join(filter(None, [*more, typed.note])))
    name = re.sub(r"(?<=\w\w)(?<!\betc)\.$", "", typed.name)
    return typed._replace(name=name, reading=None), said


def without_and(part: str) -> str:
    return part.removeprefix("and ")


def split_at_commas(text: str) -> list[str]:
    """Split at commas, except those before a frequency, a time or a detail: "bins Mon, Thu"."""
    parts = _COMMAS.split(text)
    limits.check_rows(len(parts))
    items: list[str] = []
    for part in parts:
        if items and (
            heading_frequency(part)
            or re.fullmatch(WITH_UNIT, part, re.I)
            or DETAIL.fullmatch(part)
            or WHEN_NEEDED.fullmatch(part)
        ):
            items[-1] += f", {part}"
        elif part:
            items.append(part)
    return items

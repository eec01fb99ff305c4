"""Inline fields of note apps, such as "repeat:: weekly". They say something about chores.

- repeat:: daily                     opens the list, so it holds for the items below
- Sweep
- Descale [repeat:: monthly]         holds for its own item
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from allocator.explanation.frequencies import describe_frequency
from allocator.sheets.grid import Block
from allocator.sheets.layouts.sections import is_label
from allocator.sheets.words.frequencies import Reading, read_frequency
from allocator.sheets.words.typed import read_fact, without_emphasis
from allocator.sheets.words.vocabulary import header_kind, says, sounds_like_chore

_WHOLE_LINE = re.compile(r"[\[(]?([\w -]{1,30}?)(::|: ) ?([^\[\]]*?)[\])]?")
_IN_BRACKETS = re.compile(r" ?[\[(]([\w -]{1,30}):: ?([^\[\]()]{0,100})[\])]")
_AT_THE_END = re.compile(r" ([\w-]{1,30}):: ?([^:]{1,100})$")


def place_fields(blocks: Sequence[Block]) -> list[Block]:
    """Return the blocks with each field made a fact of its item, a heading, or prose."""
    placed: list[Block] = []
    opens_lists = False
    for block in blocks:
        if block.level:
            opens_lists = False
        if block.kind not in ("item", "line") or block.level:
            placed.append(block)
            continue
        field = read_field(block)
        if not field:
            placed.append(_with_own_fields(block))
            continue
        above = placed[-1] if placed else None
        if above and _belongs_to(above, block, opens_lists=opens_lists):
            placed[-1] = replace(above, facts=(*above.facts, field))
        elif (fact := read_fact(field)) and fact.reading:
            placed.append(Block("heading", block.line, _as_heading(fact.reading)))
            opens_lists = True
        else:
            reason = _("It looks like a remark, not a chore.")
            placed.append(replace(block, kind="prose", reason=reason))
    return placed


def read_field(block: Block) -> str:
    """Return a line that is nothing but a field as "key: value", and any other line as ""."""
    match = _WHOLE_LINE.fullmatch(without_emphasis(block.text[:200]))
    if not match:
        return ""
    key, colons, value = match.groups()
    kind = header_kind(key)
    if sounds_like_chore(key) or is_label(key) or kind in ("chore", "name"):
        return ""
    if colons != "::":
        # With one colon, only a bullet such as "- Repeats: weekly" could pass for a chore.
        is_field = block.bulleted and kind == "frequency" and read_frequency(value)
        return f"{key}: {value}" if is_field else ""
    if kind is None and (" " in key or read_frequency(value)):
        return ""
    if kind == "other" and read_frequency(value):
        return value
    return f"{key}: {value}"


def _as_heading(reading: Reading) -> str:
    """Return words that are a frequency without their key, as the "day" of "every:: day" is not."""
    if read_frequency(reading.words):
        return reading.words
    return describe_frequency(reading.frequency)


def _belongs_to(above: Block, field: Block, *, opens_lists: bool) -> bool:
    """Return whether a field is about the block above it, and not about those below."""
    if above.kind not in ("item", "line") or is_label(above.text):
        return False
    if field.indent > above.indent:
        return True
    if opens_lists or above.text.endswith(":"):
        return False
    is_a_title = field.bulleted or says("(.* )?<title>( .*)?", above.text)
    return above.bulleted or not is_a_title


def _with_own_fields(block: Block) -> Block:
    """Return the block with the fields in its text moved to its facts."""
    if "::" not in block.text:
        return block
    fields = _IN_BRACKETS.findall(block.text)
    text = _IN_BRACKETS.sub("", block.text)
    last = _AT_THE_END.search(text)
    if last and header_kind(last[1]):
        fields.append(last.groups())
        text = text[: last.start()]
    facts = [f"{key}: {value}" for key, value in fields]
    return replace(block, text=text.strip(), facts=(*block.facts, *facts))

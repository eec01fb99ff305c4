"""Decides what each line of a note is: a title, a heading, an item, a fact about one, or prose."""

import re
from collections.abc import Sequence
from dataclasses import replace

from allocator.sheets.grid import Block
from allocator.sheets.layouts.doubts import names_some_weeks
from allocator.sheets.layouts.explained import (
    TITLE,
    find_chore_headings,
    find_explained,
    is_emphasised,
)
from allocator.sheets.layouts.fields import place_fields, read_field
from allocator.sheets.layouts.prose import (
    FULL_LINE,
    could_be_chore,
    find_prose,
    is_sentence,
    remark,
)
from allocator.sheets.layouts.sections import (
    bare_heading,
    heading_frequency,
    heading_room,
    is_label,
    is_vague,
    split_label,
)
from allocator.sheets.words.frequencies import find_frequency
from allocator.sheets.words.typed import read_fact, read_typed
from allocator.sheets.words.vocabulary import (
    header_kind,
    says,
    sounds_like_chore,
    words_of,
)

_MOST_TITLES = 2
_MARKED_HEADING = re.compile(r"#{1,6} ?\D.*|.*:[*_]*|([=-]{2,}).+\1")


def settle(blocks: Sequence[Block]) -> list[Block]:
    """Return the blocks with each "line" made a title, a heading, an item or prose."""
    blocks = find_chore_headings(_join_wrapped(blocks))
    blocks = find_explained(find_prose(place_fields(blocks)))
    kept = [block for block in blocks if block.kind != "prose"]
    bare_rooms = _rooms_are_headings(kept)
    titles_left = _MOST_TITLES
    settled = [block for block in blocks if block.kind == "prose"]
    for block, below in zip(kept, [*kept[1:], None], strict=False):
        if block.kind == "line" and below and titles_left and _is_title(block, below):
            block = replace(block, kind="title")
            titles_left -= 1
        elif block.kind in ("line", "item") and not block.level:
            is_heading = _is_heading(block, below, bare_rooms=bare_rooms)
            block = replace(block, kind="heading" if is_heading else "item")
        if block.kind not in ("title", "heading"):
            # No title comes after the first item.
            titles_left = 0
        settled.append(block)
    return sorted(settled, key=lambda block: block.line)


def _join_wrapped(blocks: Sequence[Block]) -> list[Block]:
    """Join to each item the lines under it that continue its text or are facts about it."""
    joined: list[Block] = []
    for at, block in enumerate(blocks):
        above = joined[-1] if joined and joined[-1].kind in ("item", "line") else None
        if not above or block.kind not in ("item", "line") or is_label(above.text):
            joined.append(block)
            continue
        if read_field(above) or ("::" in block.text and read_field(block)):
            joined.append(block)
            continue
        hangs = block.indent > above.indent or (block.quoted and not above.quoted)
        is_plain = above.bulleted and not block.bulleted and not above.text.endswith(":")
        has_under = any(below.indent > block.indent for below in blocks[at + 1 : at + 2])
        goes_on = block.text[:1].islower() and (hangs or above.text[:1].isupper())
        goes_on |= hangs and (len(above.text) > FULL_LINE or above.text.endswith(","))
        if hangs and ((not has_under and read_fact(block.text)) or _is_step_of(above, block)):
            joined[-1] = replace(above, facts=(*above.facts, block.text))
        elif is_plain and goes_on and blocks[at - 1].line == block.line - 1 and not remark(block):
            joined[-1] = replace(above, text=f"{above.text} {block.text}"[:2000])
        elif is_plain and hangs and (is_sentence(block.text) or not sounds_like_chore(block.text)):
            joined[-1] = replace(above, facts=(*above.facts, block.text))
        else:
            joined.append(block)
    return joined


def _is_step_of(above: Block, block: Block) -> bool:
    """Return whether the block is a step in the note of the chore above it.

    That is a bullet with no time or frequency, under a chore that has its own time.
    """
    chore, step = read_typed(above.text), read_typed(block.text)
    is_a_chore = chore.minutes and not is_label(chore.name)
    return bool(is_a_chore and block.bulleted and not step.minutes and not step.reading)


def _is_title(block: Block, below: Block) -> bool:
    text = block.text
    if heading_room(text) or split_label(text) or block.facts:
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
    unlike_chore = not sounds_like_chore(re.sub(r"(?i)cleaning", "", text))
    return says(TITLE, text) and unlike_chore and not (below.bulleted and find_frequency(text))


def _is_heading(block: Block, below: Block | None, *, bare_rooms: bool) -> bool:
    text = block.text
    has_under = bool(below and below.kind != "heading" and below.indent > block.indent)
    if block.facts and not has_under:
        return False
    fact = read_fact(text)
    if (heading_frequency(text) or (fact and fact.reading)) and (not block.bulleted or has_under):
        return below is not None
    if block.bulleted:
        return below is not None and _heads_bullets(text, below, has_under, bare_rooms=bare_rooms)
    if _MARKED_HEADING.fullmatch(text):
        return True
    return below is not None and _heads_lines(text, below, has_under, bare_rooms=bare_rooms)


def _heads_bullets(text: str, below: Block, has_under: bool, *, bare_rooms: bool) -> bool:
    """Return whether a line that has a bullet itself is a heading."""
    if heading_room(text):
        return has_under or bare_rooms or is_emphasised(text, below.text)
    if not has_under:
        return False
    return _announces_items(text) or not (split_label(text) or could_be_chore(text))


def _heads_lines(text: str, below: Block, has_under: bool, *, bare_rooms: bool) -> bool:
    """Return whether a line with no bullet and no markup is a heading."""
    if names_some_weeks(text) and not sounds_like_chore(text):
        return True
    above_items = has_under or below.bulleted or below.kind == "table"
    stands_out = is_emphasised(text, below.text)
    if heading_room(text):
        return above_items or bare_rooms or stands_out
    if above_items and _announces_items(text):
        return True
    if split_label(text):
        return False
    if is_vague(bare_heading(text)):
        return True
    if above_items and (stands_out or _begins_with_a_frequency(text)):
        return True
    return not could_be_chore(text) and (above_items or stands_out)


def _announces_items(text: str) -> bool:
    """Return whether a line announces items, as "Kitchen (weekly)" and "Before guests come:" do."""
    return bool(heading_room(read_typed(text).name)) or text.endswith(":")


def _begins_with_a_frequency(text: str) -> bool:
    found = find_frequency(text)
    return bool(found and words_of(text).startswith(words_of(found.words)))


def _rooms_are_headings(blocks: Sequence[Block]) -> bool:
    """Return whether bare rooms are headings, since "Kitchen" can also be a chore.

    They are where there are several, each above chores.
    """
    plain = [block for block in blocks if block.bulleted or not says(TITLE, block.text)]
    rooms = "".join("r" if heading_room(read_typed(block.text).name) else "c" for block in plain)
    return bool(re.fullmatch(r"(rc+){2,}", rooms))

"""Headings with only facts or sentences under them: each is a chore, or heads an explanation."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from django.utils.translation import gettext as _

from allocator.sheets.grid import Block
from allocator.sheets.layouts.fields import read_field
from allocator.sheets.layouts.prose import (
    FULL_LINE,
    Part,
    could_be_chore,
    is_sentence,
    parts_of,
)
from allocator.sheets.layouts.sections import (
    heading_frequency,
    heading_room,
    is_vague,
)
from allocator.sheets.words.frequencies import find_frequency
from allocator.sheets.words.typed import read_fact, read_typed, without_emphasis
from allocator.sheets.words.vocabulary import (
    says,
    sounds_like_chore,
)

TITLE = "(.* )?<title>( .*)?"


def find_chore_headings(blocks: Sequence[Block]) -> list[Block]:
    """Make an item of each heading that is itself a chore, with only facts and sentences below.

    They all are, at each level at which one surely is. Beside a list, a heading over sentences
    only explains something, unless facts under it say how often.
    """
    parts, has_list = [], False
    for part in parts_of(blocks):
        if part.heading and _could_head_one_chore(part):
            parts.append((part.heading, part.body))
        elif _holds_a_list(part):
            has_list = True
    levels, explaining = set(), set()
    for heading, body in parts:
        if has_list and _only_explains(heading.text, body):
            explaining |= {block.line for block in body if _is_no_instruction(block.text)}
        elif _is_surely_a_chore(heading.text, body):
            levels.add(heading.level)
    chores = {heading.line: (heading, body) for heading, body in parts if heading.level in levels}
    taken = {block.line for _heading, body in chores.values() for block in body}
    found = []
    for block in blocks:
        if block.line in chores:
            heading, body = chores[block.line]
            facts = tuple(read_field(fact) or fact.text for fact in body)
            doubt = _doubt_heading() if _only_explains(heading.text, body) else ""
            found.append(replace(heading, kind="item", facts=facts, doubt=doubt))
        elif block.line in taken:
            continue
        elif block.line in explaining and block.kind == "line":
            reason = _("It reads like a sentence, not a chore.")
            found.append(replace(block, kind="prose", reason=reason))
        else:
            found.append(block)
    return found


def _holds_a_list(part: Part) -> bool:
    if part.heading and says("<aside>", part.heading.text):
        return False
    if any(block.kind in ("item", "table") for block in part.body):
        return True
    lines = [block.text for block in part.body if block.kind == "line"]
    return sum(could_be_chore(text) and not _reads_as_prose(text) for text in lines) > 1


def _only_explains(heading: str, body: Sequence[Block]) -> bool:
    """Return whether text stands under a heading, and neither gives a frequency or a time."""
    said = [read_typed(heading), *(read_fact(block.text) for block in body)]
    return bool(body) and not any(fact and (fact.reading or fact.minutes) for fact in said)


def _is_no_instruction(text: str) -> bool:
    return _reads_as_prose(text) and not sounds_like_chore(text.split()[0])


def _reads_as_prose(text: str) -> bool:
    """Return whether a line is a sentence, or has one that something such as an emoji follows."""
    if is_sentence(text):
        return True
    first = re.match(r".{20,200}?\w{3}[.!?](?= )", text)
    return bool(first and is_sentence(first[0]) and not read_typed(text).reading)


def _doubt_heading() -> str:
    return _("It may only be the heading of an explanation.")


def find_explained(blocks: Sequence[Block]) -> list[Block]:
    """Make a heading of each line beside a bulleted list that stands right over a sentence."""
    found = list(blocks)
    has_list = sum(block.bulleted for block in blocks) > 1
    for at, (block, below) in enumerate(pairwise(blocks)):
        if block.kind != "line" or below.kind != "prose" or not _only_explains(block.text, [below]):
            continue
        if not is_sentence(below.text) and len(below.text) <= FULL_LINE:
            continue
        if has_list:
            found[at] = replace(block, kind="heading")
        elif is_emphasised(block.text, below.text) or not could_be_chore(block.text):
            found[at] = replace(block, doubt=_doubt_heading())
    return found


def _could_head_one_chore(part: Part) -> bool:
    if not part.heading or part.is_preface or any(block.kind == "table" for block in part.body):
        return False
    text, others = part.heading.text, _other_than_facts(part.body)
    if says(f"<aside>|{TITLE}", text) or heading_frequency(text) or is_vague(text):
        return False
    if others and heading_room(text):
        return False
    is_a_list = any(b.bulleted or not (b.quoted or _reads_as_prose(b.text)) for b in others)
    return not is_a_list or (_says_how_often(part.body) and sounds_like_chore(text))


def _is_surely_a_chore(heading: str, body: Sequence[Block]) -> bool:
    is_a_section = _other_than_facts(body) and find_frequency(heading)
    return _says_how_often(body) or (sounds_like_chore(heading) and not is_a_section)


def _other_than_facts(body: Sequence[Block]) -> list[Block]:
    return [block for block in body if not read_fact(block.text) and block.kind != "prose"]


def _says_how_often(body: Sequence[Block]) -> bool:
    return any(fact.reading for block in body if (fact := read_fact(block.text)))


def is_emphasised(text: str, below: str) -> bool:
    capitals = text.isupper() and len(text) > 3 and not below.isupper()
    bold = re.fullmatch(r"(\*\*?|__)[^*_]+\1", text) and without_emphasis(below) == below
    return bool(capitals or bold)

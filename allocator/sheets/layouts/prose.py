"""Which lines of a note are no chores: sentences, remarks and messages."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from allocator.sheets.grid import Block
from allocator.sheets.layouts.sections import is_label, split_label
from allocator.sheets.words.typed import read_fact, read_typed
from allocator.sheets.words.vocabulary import header_kind, is_total, sounds_like_chore, words_of

_CHAT_NOISE = re.compile(
    r"<media omitted>|\b(image|video|sticker|audio) omitted|end-to-end encrypted"
    r"|message was deleted|^https?://\S+$",
    re.I,
)
_CHATTER = re.compile(
    r"(hi|hey|hello|thanks|thank you|thx|cheers|ok|okay|lol|sounds good|here s|here is|here are"
    r"|let me know|sent from my)\b"
)
# A line this long has been wrapped, even if the next begins with a capital.
FULL_LINE = 60


class Part(NamedTuple):
    """A marked heading, or the top of a note, with what is right under it."""

    heading: Block | None
    body: Sequence[Block]
    # A deeper heading follows, so the body only leads up to that.
    is_preface: bool


def parts_of(blocks: Sequence[Block]) -> Iterator[Part]:
    starts = [at for at, block in enumerate(blocks) if block.level]
    for start, stop in zip([-1, *starts], [*starts, len(blocks)], strict=True):
        heading = blocks[start] if start >= 0 else None
        next_level = blocks[stop].level if stop < len(blocks) else 0
        yield Part(heading, blocks[start + 1 : stop], bool(heading and next_level > heading.level))


def find_prose(blocks: Sequence[Block]) -> list[Block]:
    """Return the same blocks, with those that are no chores turned into prose."""
    note, found = _Note(blocks), []
    for part in parts_of(blocks):
        if part.heading:
            found.append(part.heading)
        found += note.read(part)
    return sorted(found, key=lambda block: block.line)


class _Note:
    """Finds a note's prose.

    Where markup says what the items are, a sentence is no item. Elsewhere most lines are items.
    """

    def __init__(self, blocks: Sequence[Block]) -> None:
        lines = [block for block in blocks if block.kind == "line"]
        marked = sum(len(b.rows) or 1 for b in blocks if b.kind in ("item", "table"))
        sentences = sum(is_sentence(block.text) for block in lines)
        self.is_marked = marked > 0 and marked >= len(lines) - sentences
        self.has_few_sentences = 2 * sentences < len(lines)
        self.is_all_quoted = all(line.quoted for line in lines[:50])

    def read(self, part: Part) -> Iterator[Block]:
        """Yield the blocks bottom up, as a wrapped sentence shows only in its last line."""
        has_list = any(block.kind in ("item", "table") for block in part.body)
        below: Block | None = None
        is_above_prose = False
        for block in reversed(part.body):
            reason = block.reason or remark(block)
            if not reason and block.kind == "line" and not split_label(block.text):
                is_wrapped = bool(is_above_prose and below and below.line == block.line + 1)
                is_beside_list = has_list and not (below and below.bulleted)
                is_aside = part.is_preface or bool(part.heading and is_beside_list)
                reason = self._judge(block, is_wrapped=is_wrapped, is_aside=is_aside)
                is_above_prose = bool(reason)
            yield replace(block, kind="prose", reason=reason) if reason else block
            below = block

    def _judge(self, line: Block, *, is_wrapped: bool, is_aside: bool) -> str:
        """Return why the line is prose, or "". With `is_aside`, no chore is expected there."""
        text = line.text
        is_aside = is_aside or (line.quoted and not self.is_all_quoted)
        reads_as_one = is_sentence(text) or (is_wrapped and len(text) > FULL_LINE)
        is_out_of_place = self.is_marked or is_aside or self._is_the_odd_one(text)
        if reads_as_one and is_out_of_place and not text.endswith(":"):
            return _("It reads like a sentence, not a chore.")
        if is_aside and not (could_be_chore(text) or is_label(text) or read_fact(text)):
            return _("It looks like a remark, not a chore.")
        return ""

    def _is_the_odd_one(self, text: str) -> bool:
        words = text.split()
        return self.has_few_sentences and len(words) > 4 and not sounds_like_chore(words[0])


def is_sentence(text: str) -> bool:
    words = len(text.split())
    stops = words > 2 and re.search(r"(?<!\betc)(?<!\bmin)[.!?…][*_)\"”]*$", text)
    return bool(stops or (words > 14 and not read_typed(text).reading))


def could_be_chore(text: str) -> bool:
    typed = read_typed(text)
    return bool(sounds_like_chore(text) or typed.reading or typed.minutes)


def remark(block: Block) -> str:
    """Return why a line is no chore wherever it stands, or ""."""
    text = block.text
    if block.kind == "table":
        return ""
    if not read_typed(text).name or (not re.search(r"[^\W\d]", text) and text.isascii()):
        return _("It has no name in it.")
    if re.fullmatch(r"(~~?)[^~]+\1", text):
        return _("It is crossed out.")
    if is_total(text):
        return _("It looks like a total.")
    chatter = _CHATTER.match(words_of(text)) and not block.bulleted and not sounds_like_chore(text)
    if chatter or _CHAT_NOISE.search(text):
        return _("It looks like a message, not a chore.")
    if (
        not block.bulleted
        and (fact := read_fact(text))
        and header_kind(fact.note.partition(":")[0].strip("*_")) == "note"
    ):
        return _("It looks like a remark, not a chore.")
    return ""

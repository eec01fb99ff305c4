"""Decides what each line of a note is: a title, a heading, an item, a fact about one, or prose."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from allocator.sheets.grid import Block
from allocator.sheets.layouts.doubts import names_some_weeks
from allocator.sheets.layouts.sections import (
    bare_heading,
    heading_frequency,
    heading_month,
    heading_room,
    is_vague,
)
from allocator.sheets.words.frequencies import find_frequency
from allocator.sheets.words.typed import read_fact, read_typed, without_emphasis
from allocator.sheets.words.vocabulary import (
    header_kind,
    is_total,
    says,
    sounds_like_chore,
    words_of,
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
_TITLE = "(.* )?<title>( .*)?"
_MOST_TITLES = 2
_MARKED_HEADING = re.compile(r"#{1,6} ?\D.*|.*:[*_]*|([=-]{2,}).+\1")
# A line this long has been wrapped, even if the next begins with a capital.
_FULL_LINE = 60


def settle(blocks: Sequence[Block]) -> list[Block]:
    """The same note with no "line" left in it."""
    blocks = _find_prose(_find_chore_headings(_join_wrapped(blocks)))
    kept = [block for block in blocks if block.kind != "prose"]
    bare_rooms = _rooms_are_headings(kept)
    titles = _MOST_TITLES
    settled = [block for block in blocks if block.kind == "prose"]
    for block, below in zip(kept, [*kept[1:], None], strict=False):
        if block.kind == "line" and below and titles and _is_title(block, below):
            block, titles = replace(block, kind="title"), titles - 1
        elif block.kind in ("line", "item") and not block.level:
            is_heading = _is_heading(block, below, bare_rooms=bare_rooms)
            block = replace(block, kind="heading" if is_heading else "item")
        if block.kind not in ("title", "heading"):
            # No title comes after the first item.
            titles = 0
        settled.append(block)
    return sorted(settled, key=lambda block: block.line)


def split_label(text: str) -> tuple[str, str] | None:
    """For "Kitchen: wash up, mop" and "Mondays - bins", but not "Kitchen: weekly"."""
    match = re.fullmatch(r"([^:]{1,40}?)(?::| ?[-–—]) (.+)", without_emphasis(text))
    if match is None or heading_frequency(match[2]):
        return None
    label = match[1]
    known = _is_label(label) or heading_month(label) or header_kind(label) == "chore"
    return (label, match[2]) if known else None


def _is_label(text: str) -> bool:
    return bool(heading_frequency(text) or heading_room(text) or is_vague(bare_heading(text)))


def _is_sentence(text: str) -> bool:
    words = len(text.split())
    stops = words > 2 and re.search(r"(?<!\betc)(?<!\bmin)[.!?…][*_)\"”]*$", text)
    return bool(stops or (words > 14 and not read_typed(text).reading))


def _join_wrapped(blocks: Sequence[Block]) -> list[Block]:
    """What hangs under an item is the rest of its text, or a fact about it, or an item itself."""
    joined: list[Block] = []
    for at, block in enumerate(blocks):
        above = joined[-1] if joined and joined[-1].kind in ("item", "line") else None
        if not above or block.kind not in ("item", "line") or _is_label(above.text):
            joined.append(block)
            continue
        hangs = block.indent > above.indent or (block.quoted and not above.quoted)
        plain = above.bulleted and not block.bulleted and not above.text.endswith(":")
        heads = any(below.indent > block.indent for below in blocks[at + 1 : at + 2])
        goes_on = block.text[:1].islower() and (hangs or above.text[:1].isupper())
        goes_on |= hangs and (len(above.text) > _FULL_LINE or above.text.endswith(","))
        if hangs and ((not heads and read_fact(block.text)) or _is_step_of(above, block)):
            joined[-1] = replace(above, facts=(*above.facts, block.text))
        elif plain and goes_on and blocks[at - 1].line == block.line - 1 and not _remark(block):
            joined[-1] = replace(above, text=f"{above.text} {block.text}"[:2000])
        elif plain and hangs and (_is_sentence(block.text) or not sounds_like_chore(block.text)):
            joined[-1] = replace(above, facts=(*above.facts, block.text))
        else:
            joined.append(block)
    return joined


def _is_step_of(above: Block, block: Block) -> bool:
    """Under a chore that has its own time, a bullet with no time or frequency is its note."""
    chore, step = read_typed(above.text), read_typed(block.text)
    is_a_chore = chore.minutes and not _is_label(chore.name)
    return bool(is_a_chore and block.bulleted and not step.minutes and not step.reading)


def _parts(blocks: Sequence[Block]) -> Iterator[tuple[Block | None, Sequence[Block], int]]:
    """Each marked heading with what is right under it, and the level of the next heading."""
    starts = [at for at, block in enumerate(blocks) if block.level]
    for start, stop in zip([-1, *starts], [*starts, len(blocks)], strict=True):
        following = blocks[stop].level if stop < len(blocks) else 0
        yield blocks[start] if start >= 0 else None, blocks[start + 1 : stop], following


def _find_chore_headings(blocks: Sequence[Block]) -> list[Block]:
    """A heading with nothing under it but facts and sentences can be the chore itself."""
    could_be, sure = {}, set()
    for heading, body, following in _parts(blocks):
        if not heading or following > heading.level or any(b.kind == "table" for b in body):
            continue
        text, facts = heading.text, [fact for b in body if (fact := read_fact(b.text))]
        timed = any(fact.reading for fact in facts)
        listed = [b for b in body if not read_fact(b.text) and b.kind != "prose"]
        is_list = any(b.bulleted or not (b.quoted or _is_sentence(b.text)) for b in listed)
        titled = says(f"<aside>|{_TITLE}", text) or heading_frequency(text) or is_vague(text)
        if titled or (listed and heading_room(text)):
            continue
        if not is_list or (timed and sounds_like_chore(text)):
            could_be[heading.line] = heading, body
            if timed or (sounds_like_chore(text) and not (listed and find_frequency(text))):
                sure.add(heading.level)
    found = {
        b.line: None for heading, body in could_be.values() if heading.level in sure for b in body
    } | {
        heading.line: replace(heading, kind="item", facts=tuple(b.text for b in body))
        for heading, body in could_be.values()
        if heading.level in sure
    }
    return [block for old in blocks if (block := found.get(old.line, old))]


def _find_prose(blocks: Sequence[Block]) -> list[Block]:
    """Where markup says what the items are, a sentence is none. Elsewhere most lines are items."""
    lines = [block for block in blocks if block.kind == "line"]
    marked = sum(len(b.rows) or 1 for b in blocks if b.kind in ("item", "table"))
    sentences = sum(_is_sentence(block.text) for block in lines)
    is_marked = marked > 0 and marked >= len(lines) - sentences
    found: list[Block] = []
    for heading, body, following in _parts(blocks):
        found += [heading] if heading else []
        is_preface = bool(heading and following > heading.level)
        has_list = any(block.kind in ("item", "table") for block in body)
        runs_on = False
        for block, below in reversed(list(zip(body, [*body[1:], None], strict=False))):
            text, reason = block.text, block.reason or _remark(block)
            if not reason and block.kind == "line" and not split_label(text):
                wrapped = runs_on and below and below.line == block.line + 1
                sentence = _is_sentence(text) or bool(wrapped and len(text) > _FULL_LINE)
                odd_one = 2 * sentences < len(lines) and len(text.split()) > 4
                odd_one &= not sounds_like_chore(text.split()[0])
                aside = bool(heading) and (
                    is_preface or (has_list and not (below and below.bulleted))
                )
                aside |= block.quoted and not all(line.quoted for line in lines[:50])
                if sentence and (is_marked or odd_one or aside) and not text.endswith(":"):
                    reason = _("It reads like a sentence, not a chore.")
                elif aside and not (_could_be_chore(text) or _is_label(text) or read_fact(text)):
                    reason = _("It looks like a remark, not a chore.")
                runs_on = bool(reason)
            found.append(replace(block, kind="prose", reason=reason) if reason else block)
    return sorted(found, key=lambda block: block.line)


def _could_be_chore(text: str) -> bool:
    typed = read_typed(text)
    return bool(sounds_like_chore(text) or typed.reading or typed.minutes)


def _remark(block: Block) -> str:
    """Why a line is no chore, wherever it stands."""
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
    return says(_TITLE, text) and unlike_chore and not (below.bulleted and find_frequency(text))


def _is_heading(block: Block, below: Block | None, *, bare_rooms: bool) -> bool:
    text = block.text
    has_under = bool(below and below.kind != "heading" and below.indent > block.indent)
    if block.facts and not has_under:
        return False
    fact = read_fact(text)
    if (heading_frequency(text) or (fact and fact.reading)) and (not block.bulleted or has_under):
        return below is not None
    if not block.bulleted and _MARKED_HEADING.fullmatch(text):
        return True
    if below is None:
        return False
    if not block.bulleted and names_some_weeks(text) and not sounds_like_chore(text):
        return True
    above_items = has_under or (not block.bulleted and (below.bulleted or below.kind == "table"))
    if heading_room(text):
        return above_items or bare_rooms or _stands_out(text, below.text)
    if above_items and (heading_room(read_typed(text).name) or text.endswith(":")):
        return True
    if split_label(text):
        return False
    stands_out = not block.bulleted and _stands_out(text, below.text)
    if not block.bulleted and is_vague(bare_heading(text)):
        return True
    if not block.bulleted and above_items:
        found = find_frequency(text)
        if stands_out or (found and words_of(text).startswith(words_of(found.words))):
            return True
    return not _could_be_chore(text) and (above_items or stands_out)


def _stands_out(text: str, below: str) -> bool:
    capitals = text.isupper() and len(text) > 3 and not below.isupper()
    bold = re.fullmatch(r"(\*\*?|__)[^*_]+\1", text) and without_emphasis(below) == below
    return bool(capitals or bold)


def _rooms_are_headings(blocks: Sequence[Block]) -> bool:
    """ "Kitchen" is also a chore. Rooms are headings where there are several, each above chores."""
    plain = [block for block in blocks if block.bulleted or not says(_TITLE, block.text)]
    rooms = "".join("r" if heading_room(read_typed(block.text).name) else "c" for block in plain)
    return bool(re.fullmatch(r"(rc+){2,}", rooms))

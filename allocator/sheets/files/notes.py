"""Lines of text as blocks. markdown-it finds what Markdown marks; other lines are kept as such.

Lists are not left to it: people use bullets that it does not know, and it would join the "Thursday"
under "- Mop" to that item.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Literal

from django.utils.translation import gettext as _
from markdown_it import MarkdownIt
from markdown_it.token import Token

from allocator.names import tidy
from allocator.sheets import limits
from allocator.sheets.files.chats import SENDER
from allocator.sheets.grid import Block, Row
from allocator.sheets.words.typed import without_bullet, without_emphasis

# Indented lines are lists here, not code. Inline markup is parsed only where there is any.
_BLOCKS = MarkdownIt("commonmark").enable("table").disable(["code", "reference"])
_BLOCKS.core.ruler.disable("inline")
_INLINE = MarkdownIt("commonmark").enable("strikethrough")
_LONGEST_LINE = 2000
_TABLE_RULE = re.compile(r" *(?=.*\|)(?=.*-)[-:| ]+")
_RULE = re.compile(r"[-=_*~—─|:+ ]{3,}")
_HEADING = re.compile(r"#{1,6} ")


def is_markdown(lines: Sequence[str]) -> bool:
    """Return whether the lines have a table or headings.

    One "# " alone may be a comment in a CSV file.
    """
    headings = [line for line in lines if _HEADING.match(line)]
    has_more = any(line.startswith("##") or without_bullet(line) != line for line in lines)
    ruled = (_TABLE_RULE.fullmatch(b) and "|" in a for a, b in pairwise(lines))
    return any(ruled) or bool(headings and has_more)


def read_note(rows: Sequence[Row], notices: list[str]) -> list[Block]:
    """Return the blocks of a note, whose `rows` have one cell each."""
    source: list[str] = []
    at_line: dict[int, Row] = {}
    for above, row in zip([None, *rows], rows, strict=False):
        if above and row.line > above.line + 1:
            source.append("")
        at_line[len(source)] = row
        text = " " * min(_indent(row), 80) + re.sub("^>[> ]*", "> ", row.text[:_LONGEST_LINE])
        if _TABLE_RULE.fullmatch(text) and source and "|" in source[-1]:
            # Markdown wants as many cells here as in the headings, and people do not count them.
            text = "|" + "-|" * len(re.split(r"(?<!\\)\|", re.sub(r"^ *\||\|$", "", source[-1])))
        source.append(text)
    width = max(line.count("|") for line in source)
    limits.check_range(width - 1, width * len(source))
    marked: dict[int, Block | None] = _front_matter(source, at_line)
    tokens = _BLOCKS.parse("\n".join("" if at in marked else s for at, s in enumerate(source)))
    for at, token in enumerate(tokens):
        marked |= _claim(token, tokens[at + 1 : at + 2], at_line)
    for first, table in _tables(tokens, at_line):
        marked[first] = table
    markdown = is_markdown(source)
    blocks = (marked[at] if at in marked else _line(row, notices) for at, row in at_line.items())
    return [
        replace(block, text=_plain(block.text)) if markdown else block for block in blocks if block
    ]


def _indent(row: Row) -> int:
    raw = row.raw[row.start].expandtabs(4)
    return 4 * row.start + len(raw) - len(raw.lstrip())


def _line(row: Row, notices: list[str]) -> Block | None:
    raw, text = row.raw[row.start], row.text
    if sender := SENDER.match(text):
        notices.append(_("This looks like a chat, so times and senders were left out."))
        raw = text = text[sender.end() :]
    if not text or _RULE.fullmatch(text) or text == ">":
        return None
    quoted, rest = text.startswith(">"), without_bullet(text)
    bulleted = rest != text.lstrip("> ")
    if "\t" in raw.strip():
        rest = without_bullet(tidy(re.sub(r"\t+", " | ", without_bullet(raw.strip()))))
    kind: Literal["item", "line"] = "item" if bulleted else "line"
    return Block(kind, row.line, rest or text, 0, _indent(row), bulleted, quoted)


def _markup(row: Row) -> Block:
    return Block("prose", row.line, row.text, reason=_("It is code or a comment."))


def _front_matter(source: Sequence[str], at_line: dict[int, Row]) -> dict[int, Block | None]:
    end = source.index("---", 1) if source[0] == "---" and "---" in source[1:] else 0
    if not end or not re.match(r"[\w-]+:", source[1]):
        return {}
    between = {at: _markup(at_line[at]) for at in range(1, end) if at in at_line}
    return {0: None, **between, end: None}


def _claim(
    token: Token, after: Sequence[Token], at_line: dict[int, Row]
) -> dict[int, Block | None]:
    """Return the blocks for the lines that a token covers, if it tells what they are."""
    lines = [at for at in range(*token.map or (0, 0)) if at in at_line]
    if token.type == "heading_open" and len(lines) <= 2:
        text = after[0].content
        heading = Block("heading", at_line[lines[0]].line, text, level=int(token.tag[1]))
        return dict.fromkeys(lines) | {lines[0]: heading if text else None}
    if token.type == "fence" or (token.type == "html_block" and token.content.startswith("<!--")):
        return {at: _markup(at_line[at]) for at in lines}
    return dict.fromkeys(lines) if token.type == "table_open" else {}


def _tables(tokens: Sequence[Token], at_line: dict[int, Row]) -> Iterator[tuple[int, Block]]:
    rows: list[tuple[int, list[str]]] = []
    for before, token in pairwise(tokens):
        if token.type == "tr_open" and token.map:
            rows.append((token.map[0], []))
        elif before.type in ("th_open", "td_open"):
            rows[-1][1].append(without_emphasis(_plain(token.content)))
        elif token.type == "table_close":
            every = (Row.of(at_line[at].line, cells) for at, cells in rows)
            if kept := [
                row for row in every if row.cells and not _RULE.fullmatch("".join(row.cells))
            ]:
                yield rows[0][0], Block("table", kept[0].line, rows=kept)
            rows = []


def _plain(text: str) -> str:
    """Return the text without links and tags. Emphasis stays, as it may mark a heading."""
    if (
        len(text) > 500
        or not re.search(r"\]\(|\[\[|[<\\&]", text)
        or len(re.findall(r"[<\[]", text)) > 20
    ):
        return text
    parts = []
    without_wiki_links = re.sub(r"\[\[(?:[^][|]*\|)?([^][]*)\]\]", r"\1", text)
    for token in _INLINE.parseInline(without_wiki_links)[0].children or ():
        if token.type in ("text", "code_inline"):
            parts.append(token.content)
        elif token.type == "html_inline":
            parts.append("\n" if token.content.startswith("<br") else "")
        elif token.tag in ("strong", "em", "s"):
            parts.append(token.markup)
    return "".join(parts).strip()

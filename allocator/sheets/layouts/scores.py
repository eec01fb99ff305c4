"""Telling whether columns of numbers or ticks are people's marks."""

from collections.abc import Sequence
from itertools import pairwise

from allocator.sheets.grid import mostly
from allocator.sheets.layouts.candidates import Candidate
from allocator.sheets.results import MARK_ROLES
from allocator.sheets.words.bare_numbers import number
from allocator.sheets.words.marks import (
    high_is_liked,
    is_middling,
    leaning,
    mark_word,
    names_in,
    tick,
)
from allocator.sheets.words.vocabulary import (
    could_be_person,
    sounds_like_chore,
)


def find_scores(columns: Sequence[Candidate], title: str) -> None:
    """Numbers and ticks are marks only side by side, under headings that could be names."""
    named = any(c.kind == "chore" or c.holds(sounds_like_chore, 0.3) for c in columns)
    free = [c for c in columns[not named :] if c.role is None and c.kind is None and c.header]
    worded = any(column.role == "marks" for column in columns)
    scores = [c for c in free if c.holds(is_score, 0.7) and "_" not in c.header]
    if named and not _could_be_people(scores):
        scores = []
    seen = {number(value) for column in scores for value in column.values}
    if (len(scores) > 1 and len(seen) > 1) or (worded and seen <= {1, 3}):
        for column in scores:
            is_liked = high_is_liked(column.header) or high_is_liked(title)
            column.role = "easy" if is_liked else "marks"
    ticks = [
        c for c in free if c.role is None and c.holds(lambda v: tick(v) is not None or v == "1")
    ]
    signs = {tick(v) for c in ticks for v in c.values if v[0] in "✓✔✅✗✘❌"}
    for column in ticks:
        lean = leaning(column.header) or leaning(title)
        if lean == "easy" or lean == "difficult":
            column.role = lean
        elif len(ticks) > 1 and len(signs) > 1:
            column.role = "marks"
    # Someone who has not marked anything yet, or a chore that nobody has.
    marked = [column for column in columns if column.role in MARK_ROLES and column.kind is None]
    for column in free if marked else ():
        beside = column.role is None and column.index >= marked[0].index - 1
        question, bracket, _chore = column.header.partition("[")
        same_question = bracket and marked[0].header.startswith(question + bracket)
        if beside and (same_question or not column.values or column.holds(_is_verdict, 0.25)):
            column.role = marked[0].role


def _could_be_people(scores: Sequence[Candidate]) -> bool:
    """They stand together, most have a name for a heading, and none just counts the rows."""
    names = [name.partition(" (rate")[0] for name in names_in([c.header for c in scores])]
    together = all(right.index == left.index + 1 for left, right in pairwise(scores))
    counts = any(c.values[:6] == list("123456") for c in scores)
    return together and not counts and mostly(names, could_be_person)


def _is_verdict(value: str) -> bool:
    return bool(mark_word(value)) or is_middling(value)


def is_score(value: str) -> bool:
    score = number(value)
    return score is not None and score <= 10

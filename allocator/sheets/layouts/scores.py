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
    """Take numbers and ticks as marks, if they stand side by side under possible names."""
    has_chores = any(c.kind == "chore" or c.holds(sounds_like_chore, 0.3) for c in columns)
    # With no column of chores, the first column names the rows.
    others = columns if has_chores else columns[1:]
    free = [c for c in others if c.role is None and c.kind is None and c.header]
    scores = [c for c in free if c.holds(is_score, 0.7) and "_" not in c.header]
    if not has_chores or _could_be_people(scores):
        _take_scores(scores, title, has_words=any(c.role == "marks" for c in columns))
    _take_ticks([c for c in free if c.role is None and c.holds(_is_tick)], title)
    _take_neighbours(free, [c for c in columns if c.role in MARK_ROLES and c.kind is None])


def _take_scores(scores: Sequence[Candidate], title: str, *, has_words: bool) -> None:
    """Take as marks several columns whose numbers vary, or costs of 1 and 3 beside worded marks."""
    seen = {number(value) for column in scores for value in column.values}
    do_vary = len(scores) > 1 and len(seen) > 1
    if do_vary or (has_words and seen <= {1, 3}):
        for column in scores:
            is_liked = high_is_liked(column.header) or high_is_liked(title)
            column.role = "easy" if is_liked else "marks"


def _take_ticks(ticks: Sequence[Candidate], title: str) -> None:
    """Take ticks as marks if a heading explains them, or several columns mix ticks and crosses."""
    signs = {tick(value) for c in ticks for value in c.values if value[0] in "✓✔✅✗✘❌"}
    for column in ticks:
        lean = leaning(column.header) or leaning(title)
        if lean == "easy" or lean == "difficult":
            column.role = lean
        elif len(ticks) > 1 and len(signs) > 1:
            column.role = "marks"


def _take_neighbours(free: Sequence[Candidate], marked: Sequence[Candidate]) -> None:
    """Take a column beside marks as marks too, if it fits.

    It may be someone who has not marked anything yet, or a chore that nobody has marked.
    """
    if not marked:
        return
    first = marked[0]
    for column in free:
        is_beside = column.role is None and column.index >= first.index - 1
        question, bracket, _chore = column.header.partition("[")
        same_question = bracket and first.header.startswith(question + bracket)
        if is_beside and (same_question or not column.values or column.holds(_is_verdict, 0.25)):
            column.role = first.role


def _is_tick(value: str) -> bool:
    return tick(value) is not None or value == "1"


def _could_be_people(scores: Sequence[Candidate]) -> bool:
    """Return whether the columns stand together, most are headed by names, and none counts rows."""
    names = [name.partition(" (rate")[0] for name in names_in([c.header for c in scores])]
    together = all(right.index == left.index + 1 for left, right in pairwise(scores))
    counts = any(c.values[:6] == list("123456") for c in scores)
    return together and not counts and mostly(names, could_be_person)


def _is_verdict(value: str) -> bool:
    return bool(mark_word(value)) or is_middling(value)


def is_score(value: str) -> bool:
    score = number(value)
    return score is not None and score <= 10

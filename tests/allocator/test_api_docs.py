"""Holds the library's docs to its code."""

import dataclasses
import doctest
import inspect
from pathlib import Path

import pytest

import allocator
from allocator.engine import api, tiers

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("page", ["python-api.md", "algorithms.md"])
def test_the_examples_on_a_page_print_what_it_says(page):
    # A blank line in place of each fence ends the expected output there.
    text = (DOCS / page).read_text(encoding="utf-8").replace("```", "\n")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert result.attempted > 0
    assert result.failed == 0


@pytest.mark.parametrize("module", [api, tiers])
def test_the_examples_in_docstrings_print_what_they_say(module):
    result = doctest.testmod(module)
    assert result.attempted > 0
    assert result.failed == 0


@pytest.mark.parametrize("name", allocator.__all__)
def test_every_public_name_argument_and_field_is_documented(name):
    text = (DOCS / "python-api.md").read_text(encoding="utf-8")
    public, words = getattr(allocator, name), [name]
    if inspect.isfunction(public):
        words += inspect.signature(public).parameters
    elif dataclasses.is_dataclass(public):
        words += [field.name for field in dataclasses.fields(public)]
    assert [word for word in words if f"`{word}`" not in text] == []

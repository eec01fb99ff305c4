"""Holds the library's docs to its code."""

import dataclasses
import doctest
import importlib
import inspect
from pathlib import Path

import pytest

import allocator

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts)
    for package in ("allocator", "chores_site")
    for path in sorted((ROOT / package).rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("page", ["python-api.md", "algorithms.md"])
def test_the_examples_on_a_page_print_what_it_says(page):
    # A blank line in place of each fence ends the expected output there.
    text = (DOCS / page).read_text(encoding="utf-8").replace("```", "\n")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert result.attempted > 0
    assert result.failed == 0


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples_in_docstrings_print_what_they_say(module):
    result = doctest.testmod(importlib.import_module(module))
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

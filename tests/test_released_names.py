"""What a release let a program import is still there. A release adds to the list."""

from importlib import import_module
from pathlib import Path

import pytest

LINES = Path(__file__).with_name("released_names.txt").read_text().splitlines()
RELEASED = dict(line.split(": ") for line in LINES)


@pytest.mark.parametrize("module", RELEASED)
def test_a_released_name_can_still_be_imported(module):
    assert [
        name for name in RELEASED[module].split() if not hasattr(import_module(module), name)
    ] == []

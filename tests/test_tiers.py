"""Runs pytest on a small suite, with the tiers' own rules."""

import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from tests import tiers

ROOT = Path(__file__).parents[1]
SUITE = """
import pytest
from hypothesis import given, settings, strategies

def note(name):
    with open("ran", "a") as ran:
        print(name, file=ran)

@pytest.fixture
def db():
    pass

def test_plain():
    note("plain")

@pytest.mark.slow
def test_slow(db):
    note("slow")

@pytest.mark.sweep
@pytest.mark.parametrize("case", ["first", "second"])
def test_sweep(db, case):
    note(case)

@settings(max_examples=50, database=None)
@given(strategies.integers())
def test_property(number):
    note("example")
"""
EVERYTHING = {"plain": 1, "slow": 1, "first": 1, "second": 1, "example": 50}


@pytest.mark.parametrize(
    ("tier", "paths", "expected"),
    [
        ("quick", [], {"plain": 1, "first": 1, "example": 10}),
        ("rest", [], {"slow": 1, "second": 1, "example": 50}),
        ("postgresql", [], {"slow": 1, "first": 1}),
        ("quick", ["test_suite.py"], EVERYTHING),
        ("", [], EVERYTHING),
    ],
    ids=["quick", "rest", "postgresql", "a named file", "no tier"],
)
def test_each_tier_runs_its_part(tmp_path, tier, paths, expected):
    (tmp_path / "test_suite.py").write_text(SUITE)
    env = os.environ | {"TEST_TIER": tier, "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-m", "pytest", "--disable-plugin-autoload", "-p", "tests.tiers"]
    subprocess.run([*command, *paths], cwd=tmp_path, env=env, check=True)
    assert Counter((tmp_path / "ran").read_text().split()) == expected


def test_the_lists_name_tests_that_exist():
    for entry in (*tiers.SLOW, *tiers.QUICK, *tiers.SWEEPS, *tiers.NOT_ON_POSTGRESQL):
        path, _, name = entry.partition("[")[0].partition("::")
        assert (ROOT / path).exists(), entry
        if name:
            assert f"def {name}" in (ROOT / path).read_text(), entry

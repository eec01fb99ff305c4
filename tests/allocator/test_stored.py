import json
import re
from collections import defaultdict
from fractions import Fraction
from pathlib import Path
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator.engine.results import Envy, Kind, Method, Reason
from allocator.explanation.explain import explain
from allocator.explanation.text import full_text
from allocator.marks import Mark
from allocator.problem import Cause, Chore, Person, Pin, Problem, Turn
from allocator.split import Origin
from allocator.splitting import judge
from allocator.stored import FORMAT, from_json, to_json

DOC = (Path(__file__).parents[2] / "docs" / "split-format.md").read_text(encoding="utf-8")
# Written once, when their format was released. Never edit or regenerate one.
RELEASED = Path(__file__).parent / "stored_splits"


def released(name):
    return json.loads((RELEASED / f"{name}.json").read_text(encoding="utf-8"))


@st.composite
def splits(draw):
    """Owners are drawn at random, so that verdicts fail and have witnesses."""
    size = draw(st.integers(1, 3))
    shares = st.sampled_from([Fraction(1), Fraction(1), Fraction(1, 2)])
    person = st.builds(Person, name=st.text(), rate=st.none() | st.integers(2, 10), share=shares)
    marks = st.tuples(*[st.sampled_from(["easy", "difficult", "unmarked"])] * size)
    row = draw(
        st.sampled_from(
            [
                {"marks": marks},
                {"marks": marks, "minutes": st.integers(1, 60)},
                {"tiers": st.tuples(*[st.integers(1, 3)] * size)},
            ]
        )
    )
    chores = draw(st.lists(st.builds(Chore, name=st.text(), **row), min_size=1, max_size=3))
    turns = [Turn(chore=c) for c in range(len(chores)) for _ in range(draw(st.integers(1, 2)))]
    problem = Problem(
        kind=draw(st.sampled_from(get_args(Kind))),
        people=tuple(draw(person) for _ in range(size)),
        chores=tuple(chores),
        turns=tuple(turns),
    )
    owners = [draw(st.integers(0, size - 1)) for _ in turns]
    return judge(problem, owners, Origin(method="best", seed=draw(st.integers(0, 2**32))))


@settings(max_examples=60)
@given(splits())
def test_a_split_survives_the_round_trip(split):
    assert from_json(json.loads(json.dumps(to_json(split)))) == split


def test_the_current_format_has_a_released_example():
    assert FORMAT in {released(path.stem)["format"] for path in RELEASED.glob("*.json")}


@pytest.mark.parametrize("name", sorted(path.stem for path in RELEASED.glob("*.json")))
def test_a_split_of_any_released_format_is_still_explained(name):
    data = released(name)
    text = full_text(explain(from_json(data)))
    assert all(thing["name"] in text for thing in data["people"] + data["chores"])


def test_format_1_keeps_its_meaning():
    split = from_json(released("1-household"))
    ada, zoe = split.problem.people
    assert (ada.rate, zoe.share, zoe.entered_by) == (4, Fraction(2, 3), ("Ada",))
    assert split.problem.points == [[1, 4, 4], [3, 1, 3]]
    assert split.problem.turns[0] == Turn(chore=0, pinned_to=1, pin="done", ref="a")
    assert split.problem.turns[1].barred == (1,)
    assert split.lists == [{0: 1, 1: 1, 2: 1}, {0: 1}]
    assert split.origin == Origin(method="best", seed=7, cut_short=True, altered=True)
    assert split.verdicts.ef.witnesses == (Envy(person=0, other=1, gap=Fraction(15, 2), item=2),)
    assert (split.verdicts.mms.holds, split.verdicts.mms.reason) == (None, "shares")


def test_a_newer_format_is_refused_with_the_way_out():
    with pytest.raises(ValueError, match="Upgrade"):
        from_json(released("1-household") | {"format": FORMAT + 1})


def test_the_doc_lists_exactly_the_fields_that_are_written():
    written = defaultdict(set)
    witness = {"mms": "Shortfall", "pareto": "Improvement"}
    for name in ("1-household", "1-ranked-goods", "2-minutes", "2-kinds", "2-carried"):
        data = to_json(from_json(released(name)))
        records = [
            ("Split", [data]),
            ("Person", data["people"]),
            ("Chore", data["chores"]),
            ("Turn", data["turns"]),
            ("Carried", data.get("carried", [])),
            ("Verdicts", [data["verdicts"]]),
            ("Verdict", data["verdicts"].values()),
            ("Maximin", filter(None, data["maximin"])),
            *((witness.get(key, "Envy"), v["witnesses"]) for key, v in data["verdicts"].items()),
        ]
        for heading, found in records:
            written[heading].update(*found)
    sections = re.findall(r"^## (\w+)\n(.*?)(?=^## |\Z)", DOC, re.M | re.S)
    assert {name: set(re.findall(r"^\| `(\w+)`", s, re.M)) for name, s in sections} == written
    (row,) = re.findall(r"^\| `format` .*", DOC, re.M)
    assert list(map(int, re.findall(r"\d+", row))) == list(range(1, FORMAT + 1))


def test_the_doc_lists_exactly_the_words_that_a_field_can_hold():
    words = {
        word for choice in (Kind, Method, Mark, Pin, Reason, Cause) for word in get_args(choice)
    }
    assert set(re.findall(r'`"([a-z_]+)"`', DOC)) == words


@pytest.mark.parametrize("name", sorted(path.stem for path in RELEASED.glob("*.json")))
def test_a_released_split_is_written_back_as_it_was(name):
    data = released(name)
    people = [{"link_from": "", **person} for person in data["people"]]
    assert to_json(from_json(data)) == data | {"people": people}


@pytest.mark.parametrize("name", sorted(path.stem for path in RELEASED.glob("*.json")))
def test_a_key_from_a_later_version_is_ignored_wherever_it_stands(name):
    text = json.dumps(released(name))
    later = json.loads(text, object_hook=lambda record: record | {"added_later": [1]})
    assert from_json(later) == from_json(released(name))

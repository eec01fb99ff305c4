"""Each sentence and chart against sums made here, on any lists, fair or not."""

import re
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator.explanation.explain import explain
from allocator.explanation.text import full_text
from allocator.problem import Chore, Person, Problem, Turn
from allocator.split import Origin
from allocator.splitting import judge

NAMES = ("Ada", "Ben", "Sam")


@st.composite
def splits(draw, shares=(1,)):
    people = tuple(
        Person(
            name=name,
            rate=draw(st.sampled_from([None, 2, 5])),
            share=Fraction(draw(st.sampled_from(shares))),
        )
        for name in NAMES[: draw(st.integers(1, 3))]
    )
    marks = st.tuples(*[st.sampled_from(["easy", "difficult", "unmarked"])] * len(people))
    chores = tuple(Chore(name=name, marks=draw(marks)) for name in ("Mop", "Dust", "Cook"))
    turns = tuple(Turn(chore=c) for c in draw(st.lists(st.integers(0, 2), max_size=6)))
    owners = [draw(st.integers(0, len(people) - 1)) for _ in turns]
    problem = Problem(people=people, chores=chores, turns=turns)
    return judge(problem, owners, Origin(method="best", seed=0, altered=draw(st.booleans())))


def costs(split, person):
    rate = split.problem.people[person].rate or 3
    marks = [split.problem.chores[turn.chore].marks[person] for turn in split.problem.turns]
    return [1 if mark == "easy" else rate for mark in marks]


def totals(row, owners, people):
    return [sum(c for c, o in zip(row, owners, strict=True) if o == i) for i in range(people)]


def numbers(text):
    return [float(n) for n in re.findall(r"\d+(?:\.\d+)?", text)]


@given(splits(shares=(1, 1, Fraction(1, 2))))
def test_the_envy_sentence_and_its_bars(split):
    people = split.problem.people
    for i, part in enumerate(explain(split).parts):
        row = costs(split, i)
        lists = totals(row, split.owners, len(people))
        scaled = [c * people[i].share / p.share for c, p in zip(lists, people, strict=True)]
        assert [numbers(bar.points)[0] for bar in part.evidence.bars] == scaled
        rivals = scaled[:i] + scaled[i + 1 :]
        comparison = explain(split, reader=i).reader.comparison
        assert numbers(comparison) == ([lists[i], min(rivals)] if rivals and lists[i] else [])
        worst = max((c for c, o in zip(row, split.owners, strict=True) if o == i), default=0)
        gap = lists[i] - min(scaled)
        assert part.envy.status == ("holds" if not gap else "near" if gap <= worst else "fails")
        assert len(part.envy.details) == sum(cost < lists[i] for cost in scaled)
        assert ("smaller share" in part.envy.text) == (len({p.share for p in people}) > 1)
        for detail in part.envy.details:
            other = NAMES.index(re.search(r"(\w+)’s list", detail)[1])
            chore = ("Mop", "Dust", "Cook").index(re.search("“(.*)”", detail)[1])
            left = lists[i] - split.problem.points[i][chore] - scaled[other]
            assert split.lists[i][chore]
            assert numbers(detail) == [lists[i] - scaled[other], *([left] if left > 0 else [])]


@settings(max_examples=60)
@given(splits())
def test_the_piles_and_the_swap_sentence(split):
    explanation, n = explain(split), len(split.problem.people)
    every = list(product(range(n), repeat=len(split.owners)))
    rows = [costs(split, i) for i in range(n)]
    loads = [totals(rows[i], split.owners, n)[i] for i in range(n)]
    for i, part in enumerate(explanation.parts):
        share = min(max(totals(rows[i], owners, n)) for owners in every)
        assert numbers(part.maximin.details[0]) == [share, loads[i]]
        assert part.maximin.status == ("holds" if loads[i] <= share else "fails")
        piles = [(*numbers(p.label), *numbers(p.points)) for p in part.evidence.piles[:-1]]
        assert sum(count for count, _ in piles) == n
        assert sum(count * points for count, points in piles) == sum(rows[i])
        assert piles[0][1] == share
    others = ([totals(rows[i], owners, n)[i] for i in range(n)] for owners in every)
    improvable = any(o != loads and all(map(int.__le__, o, loads)) for o in others)
    [swap] = [claim for claim in explanation.claims if "swap" in claim.text]
    assert swap.status == ("fails" if improvable else "holds")


@given(splits())
def test_each_reason_restates_the_marks(split):
    for i, part in enumerate(explain(split).parts):
        assert sum(line.count for line in part.lines) == split.owners.count(i)
        for line in part.lines:
            said = re.findall(r"(easy|difficult|not marked) \w+ (.*?)(?=[,;] [a-z]|$)", line.reason)
            assert said
            for mark, who in said:
                named = [j for j, name in enumerate(NAMES) if name in who]
                marks = [line.chore.marks[j] for j in named] or line.chore.marks
                assert set(marks) == {mark.replace("not ", "un")}


@given(splits(shares=(1, 1, Fraction(1, 2))))
def test_a_reason_says_truly_what_one_more_turn_would_do(split):
    people = split.problem.people
    for i, part in enumerate(explain(split).parts):
        for line in part.lines:
            if not (said := re.search(r"with one more turn (\w+) would rather", line.reason)):
                continue
            taker, chore = NAMES.index(said[1]), split.problem.chores.index(line.chore)
            dealt = [(t.chore, o) for t, o in zip(split.problem.turns, split.owners, strict=True)]
            owners = list(split.owners)
            owners[dealt.index((chore, i))] = taker
            lists = totals(costs(split, taker), owners, len(people))
            scaled = [cost / person.share for cost, person in zip(lists, people, strict=True)]
            assert min(scaled) < scaled[taker]


@pytest.mark.parametrize(
    ("owners", "reason"),
    [
        ((0, 1, 1, 0), "easy for Ben, but with one more turn Ben would rather have another list"),
        ((0, 1, 0, 0), "easy for Ben"),
        ((0, 0, 0, 1), "easy for Ben, but one more turn would take Ben to 1 h 20"),
    ],
)
def test_why_a_disliked_chore_did_not_go_to_one_who_finds_it_easy(owners, reason):
    people = (Person(name="Ada"), Person(name="Ben"))
    chores = (
        Chore(name="Mop", marks=("difficult", "easy"), minutes=20),
        Chore(name="Dust", marks=("easy", "difficult"), minutes=20),
        Chore(name="Cook", marks=("easy", "easy"), minutes=60),
    )
    problem = Problem(
        people=people, chores=chores, turns=tuple(Turn(chore=c) for c in (0, 1, 1, 2))
    )
    split = judge(problem, owners, Origin(method="best", seed=0))
    assert explain(split).parts[0].lines[0].reason == f"difficult for Ada; {reason}"


@given(splits())
def test_the_saving_counts_turns_against_a_full_cycle_of_rotation(split):
    n, saving = len(split.problem.people), explain(split).saving
    hard = [[cost > 1 for cost in costs(split, i)] for i in range(n)]
    ours = sum(hard[owner][turn] for turn, owner in enumerate(split.owners))
    rotation = sum(map(sum, hard)) / n
    if n == 1 or not rotation:
        assert saving == ""
    else:
        assert numbers(saving) == [*([ours] if ours else []), max(1, round(rotation))]


@given(splits(shares=(1, Fraction(1, 2))), st.sampled_from([None, 0]))
def test_plurals_are_right_and_jargon_waits_for_the_end(split, reader):
    text = full_text(explain(split, reader=reader))
    assert not re.search(r"(?<![\d.])1 (turns|points|piles|chores|others)\b", text)
    assert not re.search(r"(\b[02-9]|\d\d|\.\d) (turn|point|pile|chore|other)\b", text)
    assert not re.search("EF|MMS|Pareto|nvy-free", text.partition("How this was worked out")[0])


@given(splits())
def test_closed_marks_leave_no_reason_and_no_points(split):
    text = full_text(explain(split, open_marks=False))
    assert not re.search(r"points?\b|easy|difficult for", text)

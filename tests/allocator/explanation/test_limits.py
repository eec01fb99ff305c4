"""Envy of a member who cannot take more is no failure of the split, and any other envy is."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from allocator.explanation.explain import explain
from allocator.explanation.limits import sort_envy
from allocator.explanation.text import full_text
from allocator.problem import Chore, Person, Problem, Turn
from allocator.split import Origin
from allocator.splitting import judge

PEOPLE = (Person(name="Ada"), Person(name="Ben"), Person(name="Kit"))
ADA, BEN, KIT = range(3)
ORIGIN = Origin(method="best", seed=0)
COOK, BINS = Turn(chore=0), Turn(chore=1)


def family(dinners, bins=(KIT,), *, kit_cooks="cannot", dinner=COOK):
    """Return a split in which `dinners` and `bins` have the owner of each turn."""
    chores = (
        Chore(name="Cook", marks=("easy", "easy", kit_cooks), minutes=60),
        Chore(name="Bins", marks=("easy", "easy", "easy"), minutes=5),
    )
    turns = (dinner,) * len(dinners) + (BINS,) * len(bins)
    return judge(Problem(people=PEOPLE, chores=chores, turns=turns), (*dinners, *bins), ORIGIN)


def verdict(split, **options):
    return [(claim.status, claim.text) for claim in explain(split, **options).verdict]


def test_a_member_who_cannot_take_more_gets_one_neutral_sentence_and_the_audit_stays_exact():
    split = family([ADA, BEN] * 3)
    said = "Kit cannot take more turns, because of chores marked “Can’t”."
    assert verdict(split) == [("limited", f"{said} Apart from that, nobody would trade lists.")]
    explanation = explain(split)
    assert (explanation.parts[ADA].envy.status, explanation.parts[ADA].maximin.status) == (
        "limited",
        "moot",
    )
    failing = [claim.text for claim in explanation.properties if claim.status == "fails"]
    assert {"Envy-free up to one item (EF1)", "Maximin share (MMS)"} <= set(failing)


def test_days_that_bar_a_member_are_not_called_a_mark():
    split = family([ADA, BEN] * 3, kit_cooks="easy", dinner=replace(COOK, barred=(KIT,)))
    [(status, text)] = verdict(split)
    assert status == "limited"
    assert "for reasons such as busy days or days away." in text


def test_closed_marks_name_neither_the_member_nor_the_cause():
    split = family([ADA, BEN] * 3)
    [(status, text)] = verdict(split, open_marks=False)
    assert status == "limited"
    assert "Kit" not in text
    everything = full_text(explain(split, open_marks=False))
    assert "Can’t" not in everything
    assert "cannot take" not in everything


@pytest.mark.parametrize(
    ("dinners", "status", "sentence"),
    [
        ([ADA] * 4 + [BEN] * 3, "near", "Apart from that, Ada would prefer another list, but only"),
        ([ADA] * 5 + [BEN], "fails", "Ada would prefer another list by more than one turn."),
    ],
)
def test_envy_among_the_others_still_counts(dinners, status, sentence):
    first_status, text = verdict(family(dinners))[0]
    assert first_status == status
    assert sentence in text


def test_one_turn_that_the_member_could_take_makes_it_a_failure():
    assert verdict(family([ADA, BEN] * 3, bins=(KIT, BEN)))[0][0] == "fails"


def test_envy_that_pins_cause_is_not_blamed_on_a_mark():
    chores = (
        Chore(name="Cook", marks=("easy", "easy"), minutes=60),
        Chore(name="Bins", marks=("easy", "cannot"), minutes=5),
    )
    turns = (replace(COOK, pinned_to=ADA, pin="admin"),) * 3 + (BINS,)
    split = judge(Problem(people=PEOPLE[:2], chores=chores, turns=turns), [ADA] * 4, ORIGIN)
    assert verdict(split)[0][0] == "fails"


def test_a_comparison_says_how_a_chore_that_one_cannot_do_is_counted():
    chores = (
        Chore(name="Cook", marks=("easy", "easy"), minutes=60),
        Chore(name="Bins", marks=("cannot", "easy"), minutes=5),
    )
    split = judge(Problem(people=PEOPLE[:2], chores=chores, turns=(COOK, BINS)), [ADA, BEN], ORIGIN)
    explanation = explain(split, reader=ADA)
    assert "a chore that one can’t do counts as difficult" in explanation.verdict[0].details[0]
    assert "a chore that you can’t do counts as difficult" in explanation.reader.envy.details[-1]
    assert "counts as difficult" not in full_text(explain(split, open_marks=False))


@given(st.data())
def test_no_split_gives_an_excused_member_more_of_anything(data):
    marks = st.tuples(st.just("easy"), *[st.sampled_from(["easy", "difficult", "cannot"])] * 2)
    chores = tuple(Chore(name=name, marks=data.draw(marks)) for name in ("Cook", "Bins"))
    turn = st.builds(Turn, chore=st.integers(0, 1), barred=st.sampled_from([(), (BEN,), (KIT,)]))
    turns = tuple(data.draw(st.lists(turn, max_size=6)))

    def able(turn):
        marks = chores[turn.chore].marks
        return [i for i in range(3) if marks[i] != "cannot" and i not in turn.barred]

    owners = [data.draw(st.sampled_from(able(turn))) for turn in turns]
    split = judge(Problem(people=PEOPLE, chores=chores, turns=turns), owners, ORIGIN)
    envies = sort_envy(split)
    for envy in split.verdicts.ef.witnesses:
        pairs = zip(turns, owners, strict=True)
        has_all = all(owner == envy.other for turn, owner in pairs if envy.other in able(turn))
        assert (envy in envies.excused, envy in envies.counted) == (has_all, not has_all)


@pytest.mark.parametrize(
    ("percents", "labels"),
    [
        ((60, 40), ["a share of 60%", "a share of 40%"]),
        ((100, 35), ["", "35% of a share"]),
        ((55, 55), ["", ""]),
    ],
)
def test_any_share_is_worded(percents, labels):
    people = tuple(Person(name=f"P{n}", share=Fraction(p, 100)) for n, p in enumerate(percents))
    chores = (Chore(name="Cook", marks=("easy", "easy"), minutes=45),)
    split = judge(Problem(people=people, chores=chores, turns=(COOK,) * 3), [0, 0, 1], ORIGIN)
    assert [part.share for part in explain(split).parts] == labels


@pytest.mark.parametrize("altered", [False, True])
def test_a_search_that_was_cut_short_is_not_named_once_the_lists_have_changed(altered):
    origin = replace(ORIGIN, cut_short=True, altered=altered)
    notes = explain(replace(family([ADA] * 3), origin=origin)).notes
    assert any("cut short" in note for note in notes) != altered

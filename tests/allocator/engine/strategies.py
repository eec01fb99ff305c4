"""Instances small enough for brute force."""

from fractions import Fraction
from itertools import product

from hypothesis import strategies as st

from allocator import costs_from_tiers
from tests.allocator.engine.brute_force import Case

kinds = st.sampled_from(["chores", "goods"])
seeds = st.integers(0, 2**32)
# People and items, the larger first because Hypothesis favours the front.
SIZES = [(3, 5), (3, 6), (2, 7), (4, 5), (3, 4), (2, 5), (4, 4), (2, 4), (4, 3), (2, 3), (3, 2)]


@st.composite
def tables(draw, values):
    # A seeded generator fills the cells: Hypothesis's own lists are mostly constant.
    rng = draw(st.randoms(use_true_random=True))
    people, items = draw(st.sampled_from(SIZES))
    rows = [rng.choices(values, k=items) for _ in range(people)]
    if draw(st.integers(0, 3)) == 3:
        rows[-1] = rows[0][:]
    return rows


@st.composite
def one_rate(draw, rates=(3, 2, 4, 10)):
    rate = draw(st.sampled_from(rates))
    return draw(tables([1] + [rate] * draw(st.integers(1, 3))))


@st.composite
def personal_rates(draw):
    rows = draw(tables([False, True]))
    rates = draw(st.permutations([2, 3, 4, 7]))
    return [[p if hard else 1 for hard in row] for row, p in zip(rows, rates, strict=False)]


tiers = tables([1, 2, 3, 4]).map(costs_from_tiers)
positive = tables(range(1, 13))
with_zeros = tables([0, 0, 1, 2, 3, 5])
fractions = tables([Fraction(1, 2), Fraction(2, 3), 1, Fraction(7, 4)])

VALUES = {
    "one rate": one_rate(),
    "personal rates": personal_rates(),
    "tiers": tiers,
    "positive": positive,
    "zeros": with_zeros,
    "fractions": fractions,
}
any_values = st.one_of(*VALUES.values())
CONSTRAINTS = ["", "shares", "bans", "pins", "shares bans pins"]


@st.composite
def cases(draw, values=any_values, constraints="", kind=kinds):
    costs = draw(values)
    rng = draw(st.randoms(use_true_random=True))
    people, items = range(len(costs)), range(len(costs[0]))
    # This split obeys every constraint, so there always is one.
    possible = rng.choices(people, k=len(items))
    case = {}
    if "shares" in constraints:
        case["shares"] = rng.choices([1, Fraction(1, 2), Fraction(5, 7), 2], k=len(people))
    if "bans" in constraints:
        pairs = [(i, c) for i in people for c in items if i != possible[c]]
        case["forbidden"] = [pair for pair in pairs if rng.random() < 0.35]
    if "pins" in constraints:
        case["pinned"] = {c: possible[c] for c in items if rng.random() < 0.35}
    if "apart" in constraints:
        left, case["apart"] = rng.sample(items, len(items)), []
        for _set in range(2):
            chosen = list({possible[c]: c for c in left[: rng.randint(2, 4)]}.values())
            case["apart"].append(chosen)
            left = [c for c in left if c not in chosen]
        for first, *others in filter(None, case["apart"] if rng.random() < 0.7 else []):
            for row, c in product(costs, others):
                row[c] = row[first]
    if "carried" in constraints:
        turns = [rng.choices([-2, -1, 0, 0, 0, Fraction(1, 2), 1], k=2) for _ in people]
        case["carried"] = [[a * row[0] + b * row[1] for a, b in turns] for row in costs]
    return Case(costs, draw(kind), **case)

from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator import MethodError, allocate, audit
from allocator.engine.methods.market import Market
from tests.allocator.engine.brute_force import Case, from_marks
from tests.allocator.engine.strategies import one_rate, seeds

RATIOS = (3, 2, 7, Fraction(3, 2), Fraction(101, 100), Fraction(22, 7), 10**30)


def assert_prices_certify(costs, result):
    """Everybody holds only chores of their least cost per price, and the lists are pEF1."""
    lists = [[] for _ in costs]
    for item, (owner, price) in enumerate(zip(result.owners, result.prices, strict=True)):
        ratios = [Fraction(cost) / p for cost, p in zip(costs[owner], result.prices, strict=True)]
        assert ratios[item] == min(ratios)
        lists[owner].append(price)
    assert max(sum(sorted(prices)[:-1]) for prices in lists) <= min(map(sum, lists))


@settings(max_examples=150)
@given(one_rate(RATIOS), seeds, st.integers(1, 5))
def test_the_market_is_ef1_and_pareto_optimal(costs, seed, scale):
    costs[0] = [cost * scale for cost in costs[0]]
    result, case = allocate(costs, "market", seed=seed), Case(costs)
    assert not case.envy(result.owners, "ef1")
    assert case.pareto(result.owners)
    assert_prices_certify(costs, result)
    assert audit(costs, result.owners, prices=result.prices, budget=0).pareto.holds is True


@pytest.mark.parametrize(
    ("marks", "rate"),
    [("DDe DDe DDD eDD", 4), ("DDDDDeDDD DDeDDDDeD DDDDDDDDD", 3), ("eDDe eDDD DDDe", 2.5)],
)
def test_cases_that_a_literal_reading_gets_wrong(marks, rate):
    costs = from_marks(marks, rate)
    for seed in range(24):
        assert_prices_certify(costs, allocate(costs, "market", seed=seed))


class Watched(Market):
    """Asserts that each step is one of the paper's, and H1 to H7, from costs and prices alone."""

    def __init__(self, easy, ratio, seen, rng):
        super().__init__(easy, ratio)
        self.p, self.seen, self.rng = ratio, seen, rng
        self.costs = [[1 if flag else ratio for flag in row] for row in easy]
        self.people, self.chores = range(len(easy)), range(easy.shape[1])
        self.in_phase_2a = False

    def initialise(self):
        super().initialise()
        # Any split of least total cost may start the market, and a lopsided one has more to do.
        if self.rng.random() < 0.7:
            for chore in self.chores:
                column = [row[chore] for row in self.costs]
                if (first := column.index(min(column))) != self.owner[chore]:
                    super().transfer(chore, first)

    def cost_of(self, chore):
        (power,) = (k for k, chores in enumerate(self.priced) if chores >> chore & 1)
        return self.p**power

    def held(self, person):
        return [chore for chore in self.chores if self.owner[chore] == person]

    def rights(self, person):
        return {chore for chore in self.chores if self.entitled[person] >> chore & 1}

    def pain(self, person):
        return [self.costs[person][chore] / self.cost_of(chore) for chore in self.chores]

    def reallocate_among_groups(self):
        self.in_phase_2a = True
        super().reallocate_among_groups()
        self.in_phase_2a = False

    def transfer(self, chore, taker):
        giver, pain = self.owner[chore], self.pain(taker)
        assert pain[chore] == min(pain)
        assert chore not in self.rights(giver)
        lists = [sorted(map(self.cost_of, self.held(person))) for person in self.people]
        assert sum(lists[giver][:-1]) > min(map(sum, lists))
        if not self.in_phase_2a:
            assert taker in self.last_steps(lists)
        else:
            self.seen["2a"] += 1
            spare = set(self.held(giver)) - self.rights(giver)
            assert chore in spare, "H2"
            assert all(pain[other] == min(pain) for other in spare), "H2"
        super().transfer(chore, taker)

    def last_steps(self, lists):
        """Who is next to last on some shortest path from a least spender to a violator."""
        least = min(map(sum, lists))
        reached = nearest = {person for person in self.people if sum(lists[person]) == least}
        while nearest:
            givers = {}
            for person in nearest:
                lowest = min(pain := self.pain(person))
                givers[person] = {self.owner[c] for c in self.chores if pain[c] == lowest}
            if takers := [i for i in nearest if any(sum(lists[j][:-1]) > least for j in givers[i])]:
                return takers
            nearest = set().union(*givers.values()) - reached
            reached = reached | nearest
        return []

    def reduce_prices(self, group):
        earlier = [person for members in self.groups for person in members]
        self.seen[f"fall {min(len(self.groups) + 1, 3)}"] += 1
        assert not set(group) & set(earlier), "H1"
        reduced = earlier + group
        lists = [sorted(map(self.cost_of, self.held(person))) for person in self.people]
        assert all(sum(lists[i][:-1]) <= min(map(sum, lists)) for i in reduced), "H3"
        outside = [chore for chore in self.chores if self.owner[chore] not in group]
        pains = map(self.pain, group)
        assert min(min(pain[c] for c in outside) / min(pain) for pain in pains) == self.p, "H5"

        super().reduce_prices(group)

        assert all(self.rights(i) <= set(self.held(i)) for i in reduced), "H4"
        entitled = set().union(*map(self.rights, reduced))
        for chore in self.chores:
            assert self.cost_of(chore) in ((1, self.p) if chore in entitled else (self.p,)), "H6"
        for person in self.people:
            assert min(self.pain(person)) == (1 if person in reduced else 1 / self.p), "H7"


def lopsided_marks(rng):
    people, chores = rng.integers(2, 9), rng.integers(3, 40)
    easy = rng.random((people, chores)) < rng.choice([0, 0, 0, 0.03, 0.2])
    easy[rng.choice(people, chores, p=rng.dirichlet([2] * people)), range(chores)] = True
    easy[:, rng.random(chores) < rng.choice([0, 0, 0.2])] = False
    easy[~easy.any(axis=1), rng.integers(chores)] = True
    return easy


def test_the_papers_invariants_hold_in_every_phase():
    rng, seen = np.random.default_rng(0), Counter()
    for _ in range(400):
        # With a ratio near 1 a fall in prices changes little, so there are more of them.
        ratio = Fraction(RATIOS[rng.integers(len(RATIOS))] if rng.random() < 0.6 else "6/5")
        market = Watched(lopsided_marks(rng), ratio, seen, rng)
        market.run()
        lists = [sorted(map(market.cost_of, market.held(i))) for i in market.people]
        assert max(sum(prices[:-1]) for prices in lists) <= min(map(sum, lists))
    assert min(seen[event] for event in ("2a", "fall 1", "fall 2", "fall 3")) >= 10


def test_larger_markets_return_a_certificate():
    rng = np.random.default_rng(1)
    for seed in range(60):
        easy = np.repeat(lopsided_marks(rng), rng.integers(1, 5), axis=1)
        costs = np.where(easy, 2, rng.integers(3, 12)).tolist()
        assert_prices_certify(costs, allocate(costs, "market", seed=seed))


@pytest.mark.parametrize(
    ("costs", "kind", "message"),
    [
        ([[1, 2], [2, 1]], "goods", "chores only"),
        ([[1, 2], [3, 1]], "chores", 'same ratio for everyone; method "best" or "mms" would work'),
        ([[2, 3, 4], [2, 3, 4]], "chores", 'method "best" would work'),
        ([[0, 1], [1, 0]], "chores", "above zero"),
    ],
)
def test_the_market_refuses_what_it_does_not_cover(costs, kind, message):
    with pytest.raises(MethodError, match=message):
        allocate(costs, "market", kind)

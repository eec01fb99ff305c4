"""Quality and speed on generated homes whose chores take different times."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
from django.conf import settings
from django.utils import translation
from numpy.typing import NDArray

from allocator import allocate, audit
from allocator.starters import Starter, list_housework

from .instances import Costs
from .measuring import ms, table, target, timed

HOMES = 200


@dataclass(frozen=True)
class Home:
    """One week of a home. Its columns are turns."""

    # 1 where a member finds the turn easy, and else their rate.
    factors: Costs
    minutes: Costs
    groups: NDArray[np.intp]

    @property
    def costs(self) -> Costs:
        return self.factors * self.minutes


@cache
def _starters() -> list[Starter]:
    if not settings.configured:
        settings.configure(USE_I18N=False)
    with translation.override(None):
        return list_housework()


def draw(rng: np.random.Generator, number: int) -> tuple[list[Starter], Costs]:
    """Draw 8 to 20 housework starters, and for 2 to 6 members what each makes of them.

    In every second home the members mostly agree on what is difficult, and in every second pair of
    homes they have personal rates from 2 to 6.
    """
    members, starters = int(rng.integers(2, 7)), _starters()
    chosen = [starters[k] for k in rng.choice(len(starters), rng.integers(8, 21), replace=False)]
    nastiness = rng.normal(scale=1.5 * (number % 2), size=len(chosen))
    fussiness = rng.normal(0, 0.5, (members, 1))
    difficult = nastiness + rng.normal(size=(members, len(chosen))) > fussiness
    return chosen, np.where(
        difficult, rng.integers(2, 7, (members, 1)) if number // 2 % 2 else 3, 1
    )


def generate(number: int, rounded: bool = True) -> Home:
    """Return one week of a home, in which a chore that is rarer than weekly falls by chance.

    Unless `rounded`, each estimate is off by up to a third, to the minute.
    """
    rng = np.random.default_rng(number)
    chosen, factors = draw(rng, number)
    turns = [int(chore.frequency.turns_per_week + rng.random()) for chore in chosen]
    minutes = np.array([chore.minutes for chore in chosen])
    if not rounded:
        minutes = np.rint(minutes * rng.uniform(2 / 3, 4 / 3, len(chosen))).astype(np.int64)
    groups = np.repeat(np.arange(len(chosen)), turns)
    return Home(factors[:, groups], minutes[groups], groups)


@dataclass(frozen=True)
class Score:
    envy_free: int
    # How many are EF1, MMS and Pareto optimal.
    complete: int
    # The median and the 90th percentile of the busiest member's minutes over the lightest's.
    ratios: list[float]
    # The median and the 95th percentile of the seconds.
    seconds: list[float]


def split_by_turns(home: Home) -> Sequence[int]:
    return allocate(home.factors, groups=home.groups).owners


def split_by_costs(home: Home) -> Sequence[int]:
    return allocate(home.costs, groups=home.groups).owners


def split_by_minutes(home: Home) -> Sequence[int]:
    return allocate(home.costs, groups=home.groups, sizes=home.minutes).owners


def run() -> None:
    homes = [generate(number) for number in range(HOMES)]
    odd = [generate(number, rounded=False) for number in range(HOMES)]
    rows = {
        "every turn counts the same": _score(split_by_turns, homes),
        "costs in minutes, no `sizes`": _score(split_by_costs, homes),
        "costs in minutes, with `sizes`": _score(split_by_minutes, homes),
        "the same, times to the minute": _score(split_by_minutes, odd),
    }
    equal, _no_sizes, sized, _odd = rows.values()
    table(
        ["split", "EF", "EF1 + MMS + PO", "busiest ÷ lightest", "median", "95th", "95th ÷ first"],
        [
            (
                name,
                score.envy_free,
                score.complete,
                ", ".join(f"{ratio:.2f}" for ratio in score.ratios),
                *map(ms, score.seconds),
                f"{score.seconds[1] / equal.seconds[1]:.1f}×",
            )
            for name, score in rows.items()
        ],
    )
    median, ninetieth = sized.ratios
    slower = sized.seconds[1] / equal.seconds[1]
    target("all are EF1 + MMS + PO", sized.complete, sized.complete == HOMES)
    target("median ratio at most 1.15", f"{median:.2f}", median <= 1.15)
    target("90th percentile at most 1.9", f"{ninetieth:.2f}", ninetieth <= 1.9)
    target("95th percentile of time at most 5×", f"{slower:.1f}×", slower <= 5)


def _score(method: Callable[[Home], Sequence[int]], homes: list[Home]) -> Score:
    """Score a method. The audit goes by the true costs, whatever the method knew."""
    times, ratios, envy_free, complete = [], [], 0, 0
    for home in homes:
        owners, seconds = timed(partial(method, home))
        report = audit(home.costs, owners)
        minutes = np.bincount(owners, home.minutes, len(home.factors))
        times.append(seconds)
        ratios.append(minutes.max() / max(minutes.min(), 1))
        envy_free += bool(report.ef.holds)
        complete += bool(report.ef1.holds and report.mms.holds and report.pareto.holds)
    return Score(
        envy_free,
        complete,
        np.percentile(ratios, [50, 90]).tolist(),
        np.percentile(times, [50, 95]).tolist(),
    )

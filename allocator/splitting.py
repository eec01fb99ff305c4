"""From a problem to an audited split: the one place that calls the engine."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np
from django.utils.translation import gettext as _

from allocator import AllocationError, allocate, audit
from allocator.engine.results import Maximin, Method
from allocator.explanation.words import listed
from allocator.problem import Problem
from allocator.split import Origin, Piles, Split, Verdicts

SEARCH_SECONDS = 2.0
AUDIT_SECONDS = 1.0

# Earlier rounds, newest first: each person's number of turns of each chore.
History = Sequence[Sequence[Sequence[int]]]


class SplitError(ValueError):
    """The problem cannot be split this way. The message is for the user."""


def split_problem(problem: Problem, *, method: Method = "best", seed: int = 0) -> Split:
    return judge(problem, *choose_owners(problem, method=method, seed=seed))


def choose_owners(
    problem: Problem,
    *,
    method: Method,
    seed: int,
    history: History = (),
    repeat: Literal["rotate", "keep"] = "rotate",
    held: Mapping[int, int] | None = None,
) -> tuple[tuple[int, ...], Origin]:
    """`held` keeps turns with their owners for this search only; the audit does not know of it."""
    _check(problem, method)
    if method != "best":
        # The paper's theorems are for two costs a person.
        problem = problem.without_minutes()
    sizes = [problem.chores[turn.chore].minutes or 1 for turn in problem.turns]
    market_rate = problem.default_rate if method == "market" and _rates_differ(problem) else None
    rates = [market_rate or rate for rate in problem.rates]
    try:
        allocation = allocate(
            _costs(problem, problem.points_at(rates)),
            method,
            problem.kind,
            seed,
            shares=[person.share for person in problem.people],
            forbidden=_forbidden(problem),
            pinned={**(held or {}), **_pinned(problem)},
            budget=SEARCH_SECONDS,
            groups=[turn.chore for turn in problem.turns],
            history=history,
            repeat=repeat,
            sizes=sizes if problem.timed else None,
        )
    except AllocationError as error:
        raise SplitError(str(error)) from error
    origin = Origin(
        method=method, seed=seed, cut_short=allocation.cut_short, market_rate=market_rate
    )
    return allocation.owners, origin


def judge(problem: Problem, owners: Sequence[int], origin: Origin) -> Split:
    """Audit the owners by the minutes and each person's own rate, however they were chosen."""
    report = audit(
        _costs(problem, problem.points),
        owners,
        problem.kind,
        shares=[person.share for person in problem.people],
        forbidden=_forbidden(problem),
        pinned=_pinned(problem),
        budget=AUDIT_SECONDS,
    )
    return Split(
        problem=problem,
        owners=tuple(owners),
        origin=origin,
        verdicts=Verdicts(
            ef=report.ef, efx=report.efx, ef1=report.ef1, mms=report.mms, pareto=report.pareto
        ),
        maximin=tuple(
            _piles(problem, person, found) if found else None
            for person, found in enumerate(report.maximin)
        ),
    )


def check_somebody_can(problem: Problem) -> None:
    everyone = len(problem.people)
    stuck = {turn.chore for turn in problem.turns if len(problem.unable(turn)) == everyone}
    if stuck:
        raise nobody_can_do([str(problem.chores[chore]) for chore in sorted(stuck)])


def _check(problem: Problem, method: Method) -> None:
    check_somebody_can(problem)
    if method != "best" and (problem.constrained or not problem.equal_shares):
        raise SplitError(
            _(
                "This method cannot allow for “can’t do” marks, pins, unequal shares, days away "
                "or turns already done. Choose the best split instead."
            )
        )
    if method == "market" and (problem.kind == "goods" or problem.ranked):
        raise SplitError(
            _("The market only splits chores marked easy or difficult. Choose another method.")
        )


def nobody_can_do(names: Sequence[str]) -> SplitError:
    return SplitError(
        _("Nobody can do %(chores)s. Somebody has to change their mark, or it has to go.")
        % {"chores": listed(names, most=10)}
    )


def _rates_differ(problem: Problem) -> bool:
    return len(set(problem.rates)) > 1


def _costs(problem: Problem, points: list[list[int]]) -> np.ndarray:
    # Tiers can outgrow 64 bits.
    table = np.array(points, dtype=object if problem.ranked else np.int64)
    return table[:, [turn.chore for turn in problem.turns]]


def _forbidden(problem: Problem) -> list[tuple[int, int]]:
    return [(i, item) for item, turn in enumerate(problem.turns) for i in problem.unable(turn)]


def _pinned(problem: Problem) -> dict[int, int]:
    return {
        item: turn.pinned_to
        for item, turn in enumerate(problem.turns)
        if turn.pinned_to is not None
    }


def _piles(problem: Problem, person: int, maximin: Maximin) -> Piles:
    points = [problem.points[person][turn.chore] for turn in problem.turns]
    piles = (Counter(points[item] for item in pile) for pile in maximin.piles)
    return Piles(
        share=int(maximin.value),
        piles=tuple(tuple(sorted(pile.items(), reverse=True)) for pile in piles),
    )

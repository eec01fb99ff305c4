"""The audit: what holds for a split, from the values and the owners alone, in exact arithmetic."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ..clock import Deadline
from ..problem import Indices, Problem
from ..results import Improvement, Maximin, Report, Shortfall, Verdict
from ..solver import Undecided
from .certificate import certifies, multipliers_from_prices
from .envy import envy_verdicts
from .maximin import Share, maximin_shares
from .pareto import find_improvement


def report(
    problem: Problem, owners: Indices, prices: Sequence[Fraction] | None, deadline: Deadline
) -> Report:
    placed = (owners, np.arange(problem.items))
    broken = np.flatnonzero(~problem.may_take[placed])
    if len(broken):
        # An improvement is not asked to mend what the split itself breaks.
        allowed = problem.may_take.copy()
        allowed[placed] = True
        problem = replace(problem, allowed=allowed)
    envy = envy_verdicts(problem, owners)
    mms: Verdict[Shortfall] = Verdict(holds=None, reason="shares")
    maximin: list[Maximin | None] = [None] * problem.people
    if problem.equal_shares:
        shares = maximin_shares(problem, deadline.part(0.6))
        mms, maximin = _mms(problem, owners, shares), [_maximin(problem, s) for s in shares]
    return Report(
        ef=envy["ef"],
        efx=envy["efx"],
        ef1=envy["ef1"],
        mms=mms,
        pareto=_pareto(problem, owners, prices, deadline.part(0.9)),
        maximin=tuple(maximin),
        broken=tuple(broken.tolist()),
    )


def _maximin(problem: Problem, share: Share) -> Maximin | None:
    if not share.exact:
        return None
    return Maximin(value=problem.points(abs(share.reached)), piles=tuple(map(tuple, share.piles)))


def _mms(problem: Problem, owners: Indices, shares: list[Share]) -> Verdict[Shortfall]:
    """A share that is only bounded still settles the verdict for a list within the bound."""
    burdens = (problem.sign * problem.loads(owners)).tolist()
    doubtful = [person for person, share in enumerate(shares) if burdens[person] > share.bound]
    witnesses = tuple(
        Shortfall(person=person, gap=problem.points(burdens[person] - shares[person].reached))
        for person in doubtful
        if shares[person].exact
    )
    if doubtful and not witnesses:
        return Verdict(holds=None, reason=shares[doubtful[0]].reason)
    return Verdict(holds=not witnesses, witnesses=witnesses)


def _pareto(
    problem: Problem, owners: Indices, prices: Sequence[Fraction] | None, deadline: Deadline
) -> Verdict[Improvement]:
    if prices and certifies(problem, owners, multipliers_from_prices(problem, owners, prices)):
        return Verdict(holds=True)
    try:
        better = find_improvement(problem, owners, deadline)
    except Undecided as stop:
        return Verdict(holds=None, reason=stop.reason)
    if better is None:
        return Verdict(holds=True)
    return Verdict(holds=False, witnesses=(Improvement(owners=tuple(better.tolist())),))

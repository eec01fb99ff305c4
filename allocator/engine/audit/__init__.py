"""The audit: what holds for a split, from the values and the owners alone, in exact arithmetic."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from allocator.engine.audit.certificate import certifies, multipliers_from_prices
from allocator.engine.audit.envy import envy_verdicts
from allocator.engine.audit.maximin import MaximinBounds, bound_maximin_shares
from allocator.engine.audit.pareto import find_improvement
from allocator.engine.instance import Indices, Instance
from allocator.engine.results import Improvement, Maximin, Report, Shortfall, Verdict
from allocator.engine.support.apart import find_clashes
from allocator.engine.support.deadline import Deadline
from allocator.engine.support.solver import Undecided


def audit_split(
    instance: Instance, owners: Indices, prices: Sequence[Fraction] | None, deadline: Deadline
) -> Report:
    placed = (owners, np.arange(instance.items))
    broken = np.flatnonzero(~instance.may_take[placed])
    if len(broken):
        # An improvement is not asked to mend what the split itself breaks.
        allowed = instance.may_take.copy()
        allowed[placed] = True
        instance = replace(instance, allowed=allowed)
    if instance.apart is not None and (clashes := find_clashes(instance, owners)):
        labels = instance.apart.copy()
        labels[np.concatenate(clashes)] = -1
        instance = replace(instance, apart=labels)
        broken = np.union1d(broken, np.concatenate(clashes))
    envy = envy_verdicts(instance, owners)
    mms: Verdict[Shortfall] = Verdict(
        holds=None, reason="carried" if instance.equal_shares else "shares"
    )
    maximin: list[Maximin | None] = [None] * instance.people
    if instance.has_maximin:
        maximins = bound_maximin_shares(instance, deadline.part(0.6))
        mms, maximin = _mms(instance, owners, maximins), [_maximin(instance, s) for s in maximins]
    return Report(
        ef=envy["ef"],
        efx=envy["efx"],
        ef1=envy["ef1"],
        mms=mms,
        pareto=_pareto(instance, owners, prices, deadline.part(0.9)),
        maximin=tuple(maximin),
        broken=tuple(broken.tolist()),
    )


def _maximin(instance: Instance, bounds: MaximinBounds) -> Maximin | None:
    if not bounds.exact:
        return None
    return Maximin(
        value=instance.points(abs(bounds.reached)), piles=tuple(map(tuple, bounds.piles))
    )


def _mms(instance: Instance, owners: Indices, maximins: list[MaximinBounds]) -> Verdict[Shortfall]:
    """Return the verdict on maximin shares. A bound on a share is enough for a list within it."""
    burdens = (instance.sign * instance.loads(owners)).tolist()
    doubtful = [person for person, bounds in enumerate(maximins) if burdens[person] > bounds.bound]
    witnesses = tuple(
        Shortfall(person=person, gap=instance.points(burdens[person] - maximins[person].reached))
        for person in doubtful
        if maximins[person].exact
    )
    if doubtful and not witnesses:
        return Verdict(holds=None, reason=maximins[doubtful[0]].reason)
    return Verdict(holds=not witnesses, witnesses=witnesses)


def _pareto(
    instance: Instance, owners: Indices, prices: Sequence[Fraction] | None, deadline: Deadline
) -> Verdict[Improvement]:
    if prices and certifies(instance, owners, multipliers_from_prices(instance, owners, prices)):
        return Verdict(holds=True)
    try:
        better = find_improvement(instance, owners, deadline)
    except Undecided as stop:
        return Verdict(holds=None, reason=stop.reason)
    if better is None:
        return Verdict(holds=True)
    return Verdict(holds=False, witnesses=(Improvement(owners=tuple(better.tolist())),))

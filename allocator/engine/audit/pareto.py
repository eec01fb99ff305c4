"""Pareto optimality among the splits that obey the constraints."""

import math

import numpy as np

from allocator.engine.audit.certificate import certifies, find_multipliers
from allocator.engine.instance import Indices, Instance
from allocator.engine.methods.cycles import apply_one_cycle
from allocator.engine.support.apart import find_clashes
from allocator.engine.support.deadline import Deadline
from allocator.engine.support.solver import Linear, Undecided, total
from allocator.engine.support.split_program import SplitProgram, find_item_types
from allocator.engine.support.value_patterns import is_tiered, levels


def find_improvement(instance: Instance, owners: Indices, deadline: Deadline) -> Indices | None:
    """Return a split that is better for somebody and worse for nobody, or None if there is none.

    The question is coNP-hard in general, so the polynomial tests come first. Unless items stay
    apart, they settle every case with tiers, and every unconstrained one with two values and one
    ratio. Raises `Undecided` if the integer program that follows them does not finish.
    """
    if certifies(instance, owners, find_multipliers(instance, owners)):
        return None
    for find in (_give_away, apply_one_cycle):
        better = find(instance, owners)
        if better is not None and not find_clashes(instance, better):
            return better
    if not instance.sets and all(is_tiered(*levels(row[instance.free])) for row in instance.values):
        return None
    return _search(instance, owners, deadline)


def _give_away(instance: Instance, owners: Indices) -> Indices | None:
    """Hand over a chore that costs its taker nothing, or a good that its owner does not value."""
    mine, theirs = instance.own_values(owners) > 0, instance.values > 0
    gifts = instance.may_take & (mine & ~theirs if instance.sign > 0 else theirs & ~mine)
    if not gifts.any():
        return None
    taker, item = np.argwhere(gifts)[0]
    better = owners.copy()
    better[item] = taker
    return better


def _search(instance: Instance, owners: Indices, deadline: Deadline) -> Indices | None:
    if deadline.must_stop():
        raise Undecided("budget")
    program = SplitProgram(instance, find_item_types(instance))
    changes = []
    for person, load in enumerate(instance.loads(owners).tolist()):
        change = (program.worth(person, instance.values[person]) - load) * instance.sign
        # Scaling one person's values changes nothing, and small numbers suit the solver.
        unit = math.gcd(change.constant, *change.terms.values()) or 1
        changes.append(
            Linear({k: a // unit for k, a in change.terms.items()}, change.constant // unit)
        )
        program.at_most(changes[-1], 0)
    program.at_most(total(changes), -1)
    solution = program.minimise(total(changes), deadline)
    return None if solution is None else program.owners(solution.point, like=owners)

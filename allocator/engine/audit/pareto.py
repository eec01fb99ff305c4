"""Pareto optimality among the splits that obey the constraints."""

import math

import numpy as np

from ..classes import is_tiered, levels
from ..clock import Deadline
from ..cycles import after_one_cycle
from ..lots import SplitProgram, find_lots
from ..problem import Indices, Problem
from ..solver import Linear, Undecided, total
from .certificate import certifies, find_multipliers


def find_improvement(problem: Problem, owners: Indices, deadline: Deadline) -> Indices | None:
    """A split that is better for somebody and worse for nobody, or None if there is none.

    The question is coNP-hard in general, so the polynomial tests come first. They settle every
    case with tiers, and every unconstrained one with two values and one ratio. Raises `Undecided`
    if the integer program that follows them does not finish.
    """
    if certifies(problem, owners, find_multipliers(problem, owners)):
        return None
    for find in (_after_gift, after_one_cycle):
        if (better := find(problem, owners)) is not None:
            return better
    if all(is_tiered(*levels(row[problem.free])) for row in problem.values):
        return None
    return _search(problem, owners, deadline)


def _after_gift(problem: Problem, owners: Indices) -> Indices | None:
    """Hand over a chore that costs its taker nothing, or a good that its owner does not value."""
    mine, theirs = problem.own_values(owners) > 0, problem.values > 0
    gifts = problem.may_take & (mine & ~theirs if problem.sign > 0 else theirs & ~mine)
    if not gifts.any():
        return None
    taker, item = np.argwhere(gifts)[0]
    better = owners.copy()
    better[item] = taker
    return better


def _search(problem: Problem, owners: Indices, deadline: Deadline) -> Indices | None:
    if not deadline.left:
        raise Undecided("budget")
    program = SplitProgram(problem, find_lots(problem))
    changes = []
    for person, load in enumerate(problem.loads(owners).tolist()):
        change = (program.worth(person, problem.values[person]) - load) * problem.sign
        # Scaling one person's values changes nothing, and small numbers suit the solver.
        unit = math.gcd(change.constant, *change.terms.values()) or 1
        changes.append(
            Linear({k: a // unit for k, a in change.terms.items()}, change.constant // unit)
        )
        program.at_most(changes[-1], 0)
    program.at_most(total(changes), -1)
    solution = program.minimise(total(changes), deadline)
    return None if solution is None else program.owners(solution.point, like=owners)

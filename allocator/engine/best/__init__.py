"""The fairest split that can be found within a budget."""

import numpy as np

from ..classes import two_values
from ..clock import Deadline
from ..cycles import without_cycles
from ..market import market_split
from ..mms import mms_split, ordered_instance
from ..picking import picking_split
from ..problem import Indices, Problem


def best_split(problem: Problem, deadline: Deadline) -> tuple[Indices, bool]:
    """The owners, and whether the search was cut short."""
    if problem.allowed is not None:
        owners = problem.allowed.argmax(axis=0)
        loads = problem.by_list(np.add, problem.values * ~problem.free, owners, 0).diagonal().copy()
        for item in np.flatnonzero(problem.free):
            after = (loads + problem.values[:, item]) / np.array(problem.weights)
            owners[item] = person = np.where(problem.allowed[:, item], after, np.inf).argmin()
            loads[person] += problem.values[person, item]
        return without_cycles(problem, owners), True
    two = two_values(problem.values)
    if problem.plain and problem.sign > 0 and two and (ratio := two.common_ratio()):
        return market_split(two.is_low, ratio)[0], True
    if problem.plain and (ordered := ordered_instance(problem)):
        return without_cycles(problem, mms_split(problem, ordered)), True
    return picking_split(problem), True

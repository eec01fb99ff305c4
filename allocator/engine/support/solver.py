"""Integer programs with whole coefficients. The only module that knows HiGHS."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from threading import TIMEOUT_MAX, Thread
from typing import Literal

import highspy
import numpy as np

from allocator.engine.support.deadline import Deadline

# HiGHS takes a number within 1e-6 of a whole one for whole. With larger coefficients than this,
# that slack could add up to a whole point, and "no solution" would prove nothing.
LARGEST_COEFFICIENT = 10**5
LARGEST_BOUND = 10**9
# On larger programs HiGHS finds nothing within seconds, and is slow to notice its time limit.
MOST_TERMS = 60_000
# It is told to stop this far into the time left, so that it can hand over what it has.
SOLVING_PART = 0.9

OPTIONS: dict[str, bool | int | float] = {
    "output_flag": False,
    # Each web worker has its own search, and one thread keeps the answer repeatable.
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
}
# Where items have many different values, sub-searches, restarts and strong branching take half the
# time and find no more.
LIGHT_OPTIONS: dict[str, bool | int | float] = {
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
}


class Undecided(Exception):
    """The search ended with neither an answer nor a proof that there is none."""

    def __init__(self, reason: Literal["budget", "precision"]) -> None:
        super().__init__(reason)
        self.reason = reason


@dataclass(frozen=True)
class Linear:
    """A constant plus whole multiples of variables."""

    terms: Mapping[int, int] = field(default_factory=dict)
    constant: int = 0

    def __add__(self, other: "Linear | int") -> "Linear":
        if isinstance(other, int):
            return Linear(self.terms, self.constant + other)
        return total((self, other))

    def __sub__(self, other: "Linear | int") -> "Linear":
        return self + other * -1

    def __mul__(self, factor: int) -> "Linear":
        if factor == 1:
            return self
        return Linear({k: factor * a for k, a in self.terms.items()}, factor * self.constant)

    def at(self, point: list[int]) -> int:
        return self.constant + sum(a * point[k] for k, a in self.terms.items())


def total(parts: Iterable[Linear]) -> Linear:
    terms: dict[int, int] = {}
    constant = 0
    for part in parts:
        constant += part.constant
        for k, a in part.terms.items():
            terms[k] = terms.get(k, 0) + a
    return Linear(terms, constant)


@dataclass(frozen=True)
class Solution:
    """A point that meets every constraint in exact arithmetic."""

    point: list[int]
    optimal: bool


class Program:
    """Whole-number variables under linear constraints, with at most `room` terms in all."""

    def __init__(self, room: int = MOST_TERMS) -> None:
        self.bounds: list[tuple[int, int]] = []
        self.rows: list[tuple[Linear, bool]] = []
        self.room = room

    def variable(self, most: int, least: int = 0) -> Linear:
        self.bounds.append((least, most))
        return Linear({len(self.bounds) - 1: 1})

    def most(self, expression: Linear) -> int:
        """Return the largest value that the variables' bounds allow."""
        most = expression.constant
        for variable, factor in expression.terms.items():
            low, high = self.bounds[variable]
            most += factor * (high if factor > 0 else low)
        return most

    def named(self, expression: Linear) -> Linear:
        """Return one variable in place of a long expression, for the solver to branch on."""
        if not expression.terms:
            return expression
        unit = math.gcd(*expression.terms.values())
        varying = Linear({k: a // unit for k, a in expression.terms.items()})
        name = self.variable(self.most(varying), -self.most(varying * -1))
        self.equal(varying, name)
        return name * unit + expression.constant

    def above_zero(self, expression: Linear) -> Linear:
        """Return an expression that is at least the given one, and at least 0."""
        if self.most(expression) <= 0:
            return Linear()
        if self.most(expression * -1) <= 0:
            return expression
        part = self.variable(self.most(expression))
        self.at_most(expression, part)
        return part

    def one_at_most_zero(self, expressions: Iterable[Linear]) -> None:
        """Require that at least one of the expressions is at most 0."""
        choices = []
        for expression in expressions:
            choices.append(self.variable(1))
            most = max(self.most(expression), 0)
            self.at_most(expression + choices[-1] * most, most)
        self.at_most(Linear(constant=1), total(choices))

    def at_most(self, left: Linear, right: Linear | int) -> None:
        row = left - right
        if self.most(row) > 0:
            # The variables are whole, so a common factor can be taken out and the rest rounded.
            unit = math.gcd(*row.terms.values())
            if unit > 1:
                row = Linear({k: a // unit for k, a in row.terms.items()}, -(-row.constant // unit))
            self._add(row, False)

    def equal(self, left: Linear, right: Linear | int) -> None:
        self._add(left - right, True)

    def _add(self, row: Linear, is_equation: bool) -> None:
        self.room -= len(row.terms)
        if self.room < 0:
            raise Undecided("budget")
        self.rows.append((row, is_equation))

    def minimise(
        self,
        objective: Linear,
        deadline: Deadline,
        *,
        nodes: int | None = None,
        patient: bool = True,
        light: bool = False,
    ) -> Solution | None:
        """Return the best point found, or None if there is provably none.

        Raise `Undecided` if the search shows neither.

        A limit on `nodes` ends a search at the same place on every run, which a clock does not.
        Unless `patient`, it ends soon after it has a point, without proving that point the best.
        """
        if not self.bounds:
            return Solution([], True) if self._holds([]) else None
        if deadline.must_stop():
            raise Undecided("budget")
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in (OPTIONS | LIGHT_OPTIONS if light else OPTIONS).items():
            highs.setOptionValue(name, value)
        highs.passModel(self._model(objective))
        if nodes is not None:
            highs.setOptionValue("mip_max_nodes", nodes)
        if nodes is not None and light:
            # So few nodes make no use of a large pool of cuts.
            highs.setOptionValue("mip_pool_soft_limit", 1)
        if not patient:
            highs.setOptionValue("mip_max_stall_nodes", 50)
        _run(highs, deadline)
        status = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kTimeLimit:
            deadline.note_stop()
        if status == highspy.HighsModelStatus.kInfeasible:
            return None
        solution = highs.getSolution()
        if not solution.value_valid:
            raise Undecided("budget")
        point = [round(value) for value in solution.col_value]
        optimal = status == highspy.HighsModelStatus.kOptimal
        if not self._holds(point):
            raise Undecided("precision" if optimal else "budget")
        return Solution(point, optimal)

    def _holds(self, point: list[int]) -> bool:
        within = all(low <= x <= high for x, (low, high) in zip(point, self.bounds, strict=True))
        return within and all(
            row.at(point) == 0 if is_equation else row.at(point) <= 0
            for row, is_equation in self.rows
        )

    def _model(self, objective: Linear) -> highspy.HighsLp:
        coefficients = [a for row, _ in self.rows for a in row.terms.values()]
        limits = [-row.constant for row, _ in self.rows]
        lows, highs = zip(*self.bounds, strict=True)
        if (
            max(map(abs, coefficients), default=0) > LARGEST_COEFFICIENT
            or max(map(abs, [*limits, *lows, *highs, *objective.terms.values()])) > LARGEST_BOUND
        ):
            raise Undecided("precision")
        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = len(self.bounds), len(self.rows)
        model.col_cost_ = np.array([objective.terms.get(k, 0) for k in range(len(lows))], float)
        model.col_lower_, model.col_upper_ = np.array(lows, float), np.array(highs, float)
        model.integrality_ = [highspy.HighsVarType.kInteger] * len(lows)
        model.row_upper_ = np.array(limits, float)
        model.row_lower_ = np.where([same for _, same in self.rows], limits, -highspy.kHighsInf)
        matrix = model.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_ = np.cumsum([0] + [len(row.terms) for row, _ in self.rows]).tolist()
        matrix.index_ = [k for row, _ in self.rows for k in row.terms]
        matrix.value_ = np.array(coefficients, float)
        return model


def _run(highs: highspy.Highs, deadline: Deadline) -> None:
    """Solve in a thread of its own, and stop waiting for it at the deadline.

    HiGHS releases the interpreter's lock, so other threads carry on. It can go for seconds without
    looking at the clock; left behind, it ends at its next look. It also ties its number of workers
    to the calling thread, so a fresh thread keeps us apart from the caller's own use of HiGHS.
    """

    def solve() -> None:
        highs.run()
        highs.resetGlobalScheduler(True)

    highs.setOptionValue("time_limit", deadline.left * SOLVING_PART)
    thread = Thread(target=solve, name="fairchores-solver", daemon=False)
    thread.start()
    thread.join(min(deadline.left, TIMEOUT_MAX))
    if thread.is_alive():
        deadline.note_stop()
        raise Undecided("budget")

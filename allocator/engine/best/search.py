"""The exact search: improve the split in hand on one measure after another."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from ..audit.envy import LEVELS, Level, envy_gaps
from ..clock import Deadline
from ..deal import rearranged
from ..problem import Indices
from ..solver import MOST_TERMS, Undecided
from .program import FairProgram, Waste
from .standing import Judge, Ranked, Taste

# Up to this many people, every pair's envy is written out from the start.
FEW_PEOPLE = 12
# Matters of taste get a fixed effort, so that they neither eat the budget nor depend on the clock.
TASTE_NODES = 50
TASTE_TRIES = 6
TASTE_TERMS = 10_000


@dataclass(frozen=True)
class Goal:
    """Splits at an envy `level`, if any, with each named measure at most its limit."""

    level: Level | None = None
    pareto: bool = False
    limits: dict[str, int] = field(default_factory=dict)

    def within(self, measure: str, limit: int) -> "Goal":
        return replace(self, limits={**self.limits, measure: limit})


class Search:
    """Holds the best split so far. What the solver offers is ranked exactly before it counts."""

    def __init__(self, judge: Judge, start: Ranked, deadline: Deadline) -> None:
        self.judge, self.deadline = judge, deadline
        self.start = self.best = start
        self.cut_short = False
        self.wastes: list[Waste] = []
        problem = judge.problem
        self.watched = envy_gaps(problem, start.owners)["ef"] > 0
        if problem.people <= FEW_PEOPLE:
            self.watched = ~np.eye(problem.people, dtype=bool)
        # The split, if any, that is known to be the least work among those as fair as it.
        self.least_work: Ranked | None = None

    def run(self) -> None:
        if self.best.fairness.wasteful:
            self.offer(self.best.owners, self.deadline.part(0.2))
        self.climb(Goal(pareto=True, limits={"shortfall": 0}), LEVELS)
        if not self.best.fairness.complete:
            self.come_close()
        self.refine()

    def climb(self, goal: Goal, levels: tuple[Level, ...]) -> None:
        """Reach the strongest of these levels that the goal allows."""
        problem = self.judge.problem
        if problem.items < problem.people and problem.values.all():
            # One list is empty and another is not, so somebody is envious.
            levels = levels[1:]
        for rung, level in enumerate(levels):
            if self.meets(replace(goal, level=level)):
                return
            # The next rung must get its chance if this one proves hard.
            last = rung + 1 == len(levels) or self.meets(replace(goal, level=levels[rung + 1]))
            self.attempt(replace(goal, level=level), "burden", 0.9 if last else 0.5)

    def come_close(self) -> None:
        """Not everything can be had: lower the envy, then the shortfall, then the waste."""
        floor = self.judge.floor
        goal = Goal(pareto=floor.pareto, limits={"shortfall": 0} if floor.mms else {})
        for measure in ("envy", "shortfall"):
            if reached := getattr(self.best.fairness, measure):
                self.attempt(goal.within(measure, reached - 1), measure, 0.4)
            goal = goal.within(measure, getattr(self.best.fairness, measure))
        if self.best.fairness.wasteful:
            self.attempt(replace(goal, pareto=True), "burden", 0.6)
        if not self.best.fairness.envy:
            self.climb(replace(goal, pareto=not self.best.fairness.wasteful), LEVELS[:2])

    def refine(self) -> None:
        """Among equally fair splits, lower each measure of taste without raising an earlier one."""
        arranged = self.start
        for place, measure in enumerate(Taste._fields):
            if not self.deadline.left:
                return
            if measure in ("repeats", "heaps") and self.best is not arranged:
                self.offer(rearranged(self.judge.habits, self.best.owners), self.deadline)
                arranged = self.best
            fairness, taste = self.best.fairness, self.best.taste
            if taste[place] <= self.lower_bound(measure):
                continue
            limits = {"envy": fairness.envy, "shortfall": fairness.shortfall}
            limits |= dict(zip(Taste._fields[:place], taste, strict=False))
            level = None if fairness.envy else LEVELS[fairness.level]
            goal = Goal(level, not fairness.wasteful, limits).within(measure, taste[place] - 1)
            with suppress(Undecided):
                self.reach(goal, measure, self.deadline.part(0.7), taste=True)

    def lower_bound(self, measure: str) -> int:
        """A value that counting shows cannot be beaten, given the earlier measures."""
        problem, taste = self.judge.problem, self.best.taste
        match measure:
            case "repeats" if self.judge.habits.keep:
                added = self.judge.habits.sizes - self.judge.habits.past[0].sum(axis=0)
                return int(np.maximum(added, 0).sum())
            case "burden":
                if self.least_work and self.least_work.fairness == self.best.fairness:
                    return self.least_work.taste.burden
                burdens = np.where(problem.may_take, problem.sign * problem.values, problem.peak)
                return int(burdens.min(axis=0).sum())
            case "load_spread":
                unit = int(np.gcd.reduce(problem.values, axis=None)) or 1
                return unit * (problem.equal_shares and taste.burden // unit % problem.people > 0)
            case "turn_spread":
                return int(problem.equal_shares and problem.items % problem.people > 0)
        return 0

    def meets(self, goal: Goal) -> bool:
        fairness = self.best.fairness
        if goal.level and (fairness.envy or fairness.level > LEVELS.index(goal.level)):
            return False
        within = all(getattr(fairness, name) <= limit for name, limit in goal.limits.items())
        return within and not (goal.pareto and fairness.wasteful)

    def offer(self, owners: Indices, deadline: Deadline | None = None) -> Ranked:
        ranked = self.judge.rank(owners, deadline)
        self.best = min(self.best, ranked)
        return ranked

    def attempt(self, goal: Goal, objective: str, part: float) -> None:
        """Search for a fairer split, and note it if the question stays open."""
        try:
            self.reach(goal, objective, self.deadline.part(part))
        except Undecided:
            self.cut_short |= objective != "burden" or not self.meets(goal)

    def reach(self, goal: Goal, objective: str, deadline: Deadline, taste: bool = False) -> None:
        """Offer the split that meets the goal with the least objective, if there is one.

        No short list of constraints says "Pareto optimal", so each answer is tested, and a
        wasteful one is cut off before the next try.
        """
        tries = 0
        while deadline.left and not (taste and tries == TASTE_TRIES):
            tries += 1
            program = self.program(goal, objective, taste)
            # The solver stops early enough for its answer to be checked.
            solution = program.minimise(
                program.measure(objective),
                deadline.part(0.85),
                nodes=TASTE_NODES if taste else None,
                patient=objective != "burden",
            )
            if solution is None:
                return
            owners = program.owners(solution.point, like=self.best.owners)
            ranked = self.offer(owners, deadline)
            if goal.level or "envy" in (objective, *goal.limits):
                envious = envy_gaps(self.judge.problem, owners)[goal.level or "ef1"] > 0
                if (envious & ~self.watched).any():
                    self.watched = self.watched | envious
                    continue
            if goal.pareto and (better := self.judge.improvement(owners, deadline)) is not None:
                self.wastes.append(Waste(owners, better))
                self.offer(better)
                continue
            if not solution.optimal:
                break
            if objective == "burden":
                self.least_work = ranked
            return
        raise Undecided("budget")

    def program(self, goal: Goal, objective: str, taste: bool) -> FairProgram:
        room = TASTE_TERMS if taste else MOST_TERMS
        program = FairProgram(self.judge, (objective, *goal.limits), self.watched, room)
        if level := goal.level or ("ef1" if goal.limits.get("envy") == 0 else None):
            program.require(level)
        for measure, limit in goal.limits.items():
            if measure == "shortfall" and not limit:
                for shortfall in program.shortfalls():
                    program.at_most(shortfall, 0)
            elif measure != "envy" or limit:
                program.at_most(program.measure(measure), limit)
        if not taste or not len(self.judge.habits.past):
            program.order_twins()
        for waste in self.wastes if goal.pareto else ():
            program.exclude(waste)
        return program

"""Lexicographic optimisation: integer programs improve the best split, measure by measure.

First it looks for maximin shares and Pareto optimality together with EF, else EFX, else EF1. If
none of those exists, it comes as close as it can. Then `tie_breaks.py` has it lower each tie-break
in turn, holding everything that counts before it.

Two kinds of constraint are generated lazily, once an answer breaks them: Pareto optimality, which
no short list of constraints expresses, and in a large household the envy between a pair of people.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from allocator.engine.audit.envy import LEVELS, Level, envy_gaps
from allocator.engine.best.program import STEERED, Domination, FairProgram
from allocator.engine.best.ranking import Measure, Ranked, Ranker
from allocator.engine.instance import Indices
from allocator.engine.support.deadline import Deadline
from allocator.engine.support.solver import MOST_TERMS, Undecided

# Up to this many people, every pair's envy is written out from the start.
FEW_PEOPLE = 12


@dataclass(frozen=True)
class Effort:
    """Limits on a search besides the clock: branch-and-bound nodes, programs, and their terms."""

    nodes: int | None = None
    programs: int | None = None
    terms: int = MOST_TERMS
    # No further program is written once those of all tie-breaks have this many terms together.
    total_terms: int | None = None


FOR_FAIRNESS = Effort()


@dataclass(frozen=True)
class Goal:
    """Splits with no envy at `level`, if there is one, and each measure at most its limit."""

    level: Level | None = None
    pareto: bool = False
    limits: dict[Measure, int] = field(default_factory=dict)

    def within(self, measure: Measure, limit: int) -> "Goal":
        return replace(self, limits={**self.limits, measure: limit})


class ExactSearch:
    """Holds the best split so far. What the solver offers is ranked exactly before it counts."""

    def __init__(self, ranker: Ranker, start: Ranked, deadline: Deadline) -> None:
        self.ranker, self.deadline = ranker, deadline
        self.start = self.best = start
        self.cut_short = False
        # The number of terms in the programs that were written under a limit of `total_terms`.
        self.terms = 0
        self.dominations: list[Domination] = []
        instance = ranker.instance
        self.envy_pairs = envy_gaps(instance, start.owners)["ef"] > 0
        if instance.people <= FEW_PEOPLE:
            self.envy_pairs = ~np.eye(instance.people, dtype=bool)
        # The split, if any, that is known to have the least total burden of those as fair as it.
        self.least_burden: Ranked | None = None
        # The least spread of sizes that was found before rotation had its say.
        self.least_spread: int | None = None
        self.has_sizes = instance.sizes is not None

    def seek_fairness(self) -> None:
        self.remove_envy(Goal(pareto=True, limits={Measure.SHORTFALL: 0}), self.ranker.levels)
        if not self.best.fairness.is_ef1_mms_po:
            self.come_close()

    def remove_envy(self, goal: Goal, levels: tuple[Level, ...]) -> None:
        """Reach the strongest of these levels that the goal allows."""
        instance = self.ranker.instance
        if instance.items < instance.people and instance.values.all() and instance.carried is None:
            # One list is empty and another is not, so somebody is envious.
            levels = levels[1:]
        for at, level in enumerate(levels):
            if self.meets(replace(goal, level=level)):
                return
            # The next level must get its time if this one proves hard.
            last = at + 1 == len(levels) or self.meets(replace(goal, level=levels[at + 1]))
            self.attempt(replace(goal, level=level), Measure.TOTAL_BURDEN, 0.9 if last else 0.5)

    def come_close(self) -> None:
        """Lower the envy, then the shortfall, then seek PO, for when not all three can be had."""
        guarantee = self.ranker.guarantee
        limits = {Measure.SHORTFALL: 0} if guarantee.mms else {}
        goal = Goal(pareto=guarantee.pareto, limits=limits)
        for measure in (Measure.ENVY, Measure.SHORTFALL):
            if reached := self.best[measure]:
                self.attempt(goal.within(measure, reached - 1), measure, 0.4)
            goal = goal.within(measure, self.best[measure])
        if self.best.fairness.not_pareto:
            self.attempt(replace(goal, pareto=True), Measure.TOTAL_BURDEN, 0.6)
        if not self.best.fairness.envy:
            goal = replace(goal, pareto=not self.best.fairness.not_pareto)
            self.remove_envy(goal, self.ranker.levels[:-1])

    def lower(self, measure: Measure, earlier: list[Measure], effort: Effort) -> bool:
        """Lower one tie-break. Return whether it is known to be as low as it can be."""
        fairness, bound = self.best.fairness, self.lower_bound(measure)
        if self.best[measure] <= bound:
            return True
        level = None if fairness.envy else LEVELS[fairness.level]
        goal = Goal(level, not fairness.not_pareto, {held: self.best[held] for held in earlier})
        try:
            goal = goal.within(measure, self.best[measure] - 1)
            self.reach(goal, measure, self.deadline.part(0.7), effort)
        except Undecided:
            return self.best[measure] <= bound
        return True

    def lower_bound(self, measure: Measure) -> int:
        """Return a value that counting shows cannot be beaten, given the earlier measures."""
        instance, history = self.ranker.instance, self.ranker.history
        match measure:
            case Measure.REPEATS if history.keep:
                added = history.group_turns - history.past[0].sum(axis=0)
                return int(np.maximum(added, 0).sum())
            case Measure.SIZE_SPREAD if self.least_spread is not None:
                return self.least_spread
            case Measure.SIZE_SPREAD:
                left_over = int(instance.list_sizes(self.best.owners).sum()) % instance.people
                return int(instance.equal_shares and left_over > 0)
            case Measure.TOTAL_BURDEN:
                if self.least_burden and self.least_burden.fairness == self.best.fairness:
                    return self.least_burden[measure]
                burdens = instance.sign * instance.values
                return int(np.where(instance.may_take, burdens, instance.peak).min(axis=0).sum())
            case Measure.LOAD_SPREAD if instance.carried is None:
                unit = int(np.gcd.reduce(instance.values, axis=None)) or 1
                left_over = int(instance.loads(self.best.owners).sum()) // unit % instance.people
                return unit if instance.equal_shares and left_over else 0
            case Measure.TURN_SPREAD:
                return int(instance.equal_shares and instance.items % instance.people > 0)
        return 0

    def meets(self, goal: Goal) -> bool:
        fairness = self.best.fairness
        if goal.level and (fairness.envy or fairness.level > LEVELS.index(goal.level)):
            return False
        within = all(self.best[measure] <= limit for measure, limit in goal.limits.items())
        return within and not (goal.pareto and fairness.not_pareto)

    def offer(self, owners: Indices, deadline: Deadline | None = None) -> Ranked:
        """Rank a split, and keep it if it is the best so far."""
        ranked = self.ranker.rank(owners, deadline)
        self.best = min(self.best, ranked)
        return ranked

    def attempt(self, goal: Goal, objective: Measure, part: float) -> None:
        """Search for a fairer split in that part of the time left. Note it if that runs out."""
        try:
            self.reach(goal, objective, self.deadline.part(part), FOR_FAIRNESS)
        except Undecided:
            self.cut_short |= objective != Measure.TOTAL_BURDEN or not self.meets(goal)

    def reach(self, goal: Goal, objective: Measure, deadline: Deadline, effort: Effort) -> None:
        """Offer the split that meets the goal with the least objective, if there is one."""
        programs = 0
        while programs != effort.programs and not deadline.must_stop():
            if effort.total_terms and self.terms > effort.total_terms:
                break
            program = self.write_program(goal, objective, effort)
            programs += 1
            if effort.total_terms:
                self.terms += effort.terms - program.room
            # The solver stops early enough for its answer to be checked.
            solution = program.minimise(
                program.objective(objective),
                deadline.part(0.85),
                nodes=effort.nodes,
                patient=objective != Measure.TOTAL_BURDEN,
                light=self.has_sizes,
            )
            if solution is None:
                return
            owners = program.owners(solution.point, like=self.best.owners)
            ranked = self.offer(owners, deadline)
            if goal.level or Measure.ENVY in (objective, *goal.limits):
                envious = envy_gaps(self.ranker.instance, owners)[goal.level or "ef1"] > 0
                if (envious & ~self.envy_pairs).any():
                    self.envy_pairs = self.envy_pairs | envious
                    continue
            better = self.ranker.find_improvement(owners, deadline) if goal.pareto else None
            if better is not None:
                self.dominations.append(Domination(owners, better))
                # For the tally this is often the best split met, so it gets the full test of PO.
                self.offer(better, deadline if objective == Measure.TALLY else None)
                continue
            if not solution.optimal:
                break
            if objective in STEERED:
                # The least of a steered objective need not be the least of its measure.
                if self.best[objective] <= self.lower_bound(objective):
                    return
                goal = goal.within(objective, self.best[objective] - 1)
                continue
            if objective == Measure.TOTAL_BURDEN:
                self.least_burden = ranked
            return
        raise Undecided("budget")

    def write_program(self, goal: Goal, objective: Measure, effort: Effort) -> FairProgram:
        program = FairProgram(self.ranker, (objective, *goal.limits), self.envy_pairs, effort.terms)
        if level := goal.level or ("ef1" if goal.limits.get(Measure.ENVY) == 0 else None):
            program.require(level)
        for measure, limit in goal.limits.items():
            if measure == Measure.SHORTFALL and not limit:
                for shortfall in program.shortfalls():
                    program.at_most(shortfall, 0)
            elif measure != Measure.ENVY or limit:
                program.at_most(program.measure(measure), limit)
        # Only the tie-breaks tell identical people apart, and only by earlier rounds.
        if effort is FOR_FAIRNESS or not (len(self.ranker.history.past) or self.ranker.tally):
            program.break_symmetry()
        if goal.pareto:
            for domination in self.dominations:
                program.exclude(domination)
        return program

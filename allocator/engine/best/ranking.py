"""What "best" means: an exact ranking of splits, by fairness and then by the tie-breaks."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, assert_never

import numpy as np

from allocator.engine.audit.envy import LEVELS, Level, envy_gaps
from allocator.engine.audit.maximin import MaximinBounds
from allocator.engine.audit.pareto import find_improvement
from allocator.engine.instance import Indices, Whole
from allocator.engine.rotation.history import History, Penalty
from allocator.engine.rotation.tally import TallyPenalty
from allocator.engine.support.apart import separate
from allocator.engine.support.deadline import Deadline
from allocator.engine.support.solver import Undecided


class Measure(Enum):
    """A whole number that can be worked out for any split. Lower is better."""

    # What EF1 is missed by, summed over ordered pairs of people.
    ENVY = auto()
    # What maximin shares are missed by, summed over people.
    SHORTFALL = auto()
    # The penalty on the envy of all rounds together, this one included: see `TallyPenalty`.
    TALLY = auto()
    # The largest list's size less the smallest's, each scaled to the same share.
    SIZE_SPREAD = auto()
    # By how much that exceeds what rotation may use, `Ranker.allowed_spread`.
    EXCESS_SPREAD = auto()
    # Everybody's burden for their own list, added up.
    TOTAL_BURDEN = auto()
    # The largest load less the smallest, each with its carried work and scaled to the same share.
    LOAD_SPREAD = auto()
    # The same for numbers of turns.
    TURN_SPREAD = auto()
    # These four are defined under the same names in `History`.
    REPEATS = auto()
    UNEVEN_DISLIKED = auto()
    RECENT_REPEATS = auto()
    REPEATED_LOAD = auto()


WITHOUT_SIZES = (
    Measure.REPEATS,
    Measure.TOTAL_BURDEN,
    Measure.LOAD_SPREAD,
    Measure.TURN_SPREAD,
    Measure.UNEVEN_DISLIKED,
    Measure.RECENT_REPEATS,
    Measure.REPEATED_LOAD,
)
# Sizes count before the total burden, which anybody can sway by scaling their own values. They
# leave so few ties that the last two above would change nothing that a household could notice.
WITH_SIZES = (Measure.REPEATS, Measure.SIZE_SPREAD, Measure.TOTAL_BURDEN, Measure.UNEVEN_DISLIKED)


def order_tie_breaks(history: History) -> tuple[Measure, ...]:
    """Return the measures that rank equally fair splits. Earlier ones count first."""
    if history.instance.sizes is None:
        return WITHOUT_SIZES
    rotating = not history.keep and history.repeats.per_turn.any()
    return (Measure.EXCESS_SPREAD, *WITH_SIZES) if rotating else WITH_SIZES


class Fairness(NamedTuple):
    """How fair a split is. Lower is better, and earlier fields count first."""

    misses_guarantee: bool
    envy: int
    shortfall: int
    # Pareto optimality fails or is not established.
    not_pareto: bool
    # The first of `Ranker.levels` that holds, as 0 for EF and 1 for EFX; else 2.
    level: int

    @property
    def is_ef1_mms_po(self) -> bool:
        return not (self.misses_guarantee or self.envy or self.shortfall or self.not_pareto)

    @property
    def is_ef_mms_po(self) -> bool:
        return self.is_ef1_mms_po and not self.level


@dataclass(frozen=True)
class Guarantee:
    """What the paper's methods, or else picking, are proved to reach on this instance."""

    ef1: bool = False
    mms: bool = False
    pareto: bool = False


@dataclass(frozen=True)
class Ranked:
    """A split with its place in the ranking: `min` of several gives the best."""

    owners: Indices
    fairness: Fairness
    # In the order in which they count.
    tie_breaks: dict[Measure, int]

    def __lt__(self, other: "Ranked") -> bool:
        mine, theirs = self.tie_breaks.values(), other.tie_breaks.values()
        return (self.fairness, *mine) < (other.fairness, *theirs)

    def __getitem__(self, measure: Measure) -> int:
        fairness = {Measure.ENVY: self.fairness.envy, Measure.SHORTFALL: self.fairness.shortfall}
        return (fairness | self.tie_breaks)[measure]


class Ranker:
    """Ranks splits of one instance. `maximins` is empty where maximin shares do not apply."""

    def __init__(
        self,
        history: History,
        guarantee: Guarantee,
        maximins: list[MaximinBounds],
        tally: TallyPenalty | None = None,
    ) -> None:
        self.instance, self.history, self.guarantee = history.instance, history, guarantee
        self.maximins = maximins
        # The burden that each person's maximin share allows.
        self.limits = [bounds.reached for bounds in maximins]
        self.tally, self.tie_breaks = tally, order_tie_breaks(history)
        # The kinds of envy-freeness that are sought, the strongest first.
        self.levels: tuple[Level, ...] = LEVELS
        if tally:
            # EFX often leaves one choice of who has the heavier list, round after round.
            self.levels = ("ef", "ef1")
            self.tie_breaks = (Measure.TALLY, *self.tie_breaks)
        # The search raises it once it knows how even the sizes can be.
        self.allowed_spread = 0
        self.penalties: dict[Measure, Penalty] = {
            Measure.REPEATS: history.repeats,
            Measure.UNEVEN_DISLIKED: history.uneven_disliked,
            Measure.RECENT_REPEATS: history.recent_repeats,
        }
        # Pareto optimality depends on nothing but the loads.
        self._improvements: dict[tuple[int, ...], Indices | None] = {}

    def find_improvement(self, owners: Indices, deadline: Deadline) -> Indices | None:
        loads = tuple(self.instance.loads(owners).tolist())
        if loads not in self._improvements:
            self._improvements[loads] = find_improvement(self.instance, owners, deadline)
        return self._improvements[loads]

    def rank(self, owners: Indices, deadline: Deadline | None = None) -> Ranked:
        """Rank a split, after separating the items that have to stay apart.

        The heuristics do not separate them. Without a deadline, only the polynomial tests of Pareto
        optimality run.
        """
        owners = separate(self.instance, owners)
        try:
            not_pareto = self.find_improvement(owners, deadline or Deadline(0)) is not None
        except Undecided:
            not_pareto = True
        tie_breaks = {measure: self.measure(measure, owners) for measure in self.tie_breaks}
        return Ranked(owners, self.rate_fairness(owners, not_pareto), tie_breaks)

    def rate_fairness(self, owners: Indices, not_pareto: bool) -> Fairness:
        guarantee, gaps = self.guarantee, envy_gaps(self.instance, owners)
        envy, shortfall = _sum_above_zero(gaps["ef1"]), self.measure(Measure.SHORTFALL, owners)
        misses = (
            (guarantee.ef1 and envy)
            or (guarantee.mms and shortfall)
            or (guarantee.pareto and not_pareto)
        )
        holding = (level for level in self.levels if not (gaps[level] > 0).any())
        level = LEVELS.index(next(holding, "ef1"))
        return Fairness(bool(misses), envy, shortfall, not_pareto, level)

    def measure(self, measure: Measure, owners: Indices) -> int:
        instance = self.instance
        match measure:
            case Measure.ENVY:
                return _sum_above_zero(envy_gaps(instance, owners)["ef1"])
            case Measure.SHORTFALL:
                burdens = (instance.sign * instance.loads(owners)).tolist()
                pairs = zip(burdens, self.limits, strict=False)
                return sum(max(burden - limit, 0) for burden, limit in pairs)
            case Measure.TALLY:
                return self.tally.of(envy_gaps(instance, owners)["ef"]) if self.tally else 0
            case Measure.SIZE_SPREAD:
                return self._spread(instance.list_sizes(owners))
            case Measure.EXCESS_SPREAD:
                return max(self.measure(Measure.SIZE_SPREAD, owners) - self.allowed_spread, 0)
            case Measure.TOTAL_BURDEN:
                return instance.sign * int(instance.own_values(owners).sum())
            case Measure.LOAD_SPREAD:
                return self._spread(instance.loads(owners) + instance.own_carried)
            case Measure.TURN_SPREAD:
                return self._spread(np.bincount(owners, minlength=instance.people))
            case Measure.REPEATS | Measure.UNEVEN_DISLIKED | Measure.RECENT_REPEATS:
                return self.penalties[measure].of(self.history.count_turns(owners))
            case Measure.REPEATED_LOAD:
                return self.history.repeated_load(owners)
        assert_never(measure)

    def _spread(self, amounts: Whole) -> int:
        """Return the range of the amounts, each scaled to the largest share, rounded outwards."""
        weights = self.instance.weights
        scaled = [(a * max(weights), w) for a, w in zip(amounts.tolist(), weights, strict=True)]
        return int(max(-(-a // w) for a, w in scaled) - min(a // w for a, w in scaled))


def _sum_above_zero(gaps: Whole) -> int:
    return int(np.maximum(gaps, 0).sum())

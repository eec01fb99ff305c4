"""Drawing a list or a pile as a row of blocks, each turn to its length."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from allocator.engine.results import Number
from allocator.problem import Problem

# Past this many turns a row has one block for each size, since single turns would be slivers.
MOST_BLOCKS = 40


@dataclass(frozen=True)
class Block:
    """One block of a chart. Positions are percentages as text, so no locale rewrites them."""

    x: str
    width: str
    heavy: bool


class Run(NamedTuple):
    """The turns of a row that count the same and have the same mark."""

    points: int
    # Not marked easy, or for goods precious. With tiers: not in the person's last one.
    heavy: bool
    number: int


Runs = tuple[Run, ...]


def sort_turns(problem: Problem, person: int, turns: Counter[int]) -> Runs:
    """Group turns, counted by chore, into runs as this person sees them, the largest first."""
    last_tier = max(chore.tiers[person] for chore in problem.chores) if problem.ranked else 0
    counts: Counter[tuple[int, bool]] = Counter()
    for index, number in turns.items():
        chore = problem.chores[index]
        heavy = chore.tiers[person] < last_tier if chore.tiers else chore.marks[person] != "easy"
        counts[problem.points[person][index], heavy] += number
    return tuple(sorted((Run(*key, number) for key, number in counts.items()), reverse=True))


def draw(runs: Runs, full_width: Number) -> list[Block]:
    merged = sum(run.number for run in runs) > MOST_BLOCKS
    blocks, start = [], 0
    for points, heavy, count in runs:
        for size in [points * count] if merged else [points] * count:
            x, width = float(100 * start / full_width), float(100 * size / full_width)
            blocks.append(Block(f"{x:.1f}", f"{width:.1f}", heavy))
            start += size
    return blocks

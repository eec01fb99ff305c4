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
    last_tier = 0
    if problem.ranked:
        last_tier = max(chore.tiers[person] for chore in problem.chores)
    counts: Counter[tuple[int, bool]] = Counter()
    for index, number in turns.items():
        chore = problem.chores[index]
        if chore.tiers:
            heavy = chore.tiers[person] < last_tier
        else:
            mark = chore.marks[person]
            heavy = mark != "easy"
        counts[problem.points[person][index], heavy] += number
    runs = [Run(points, heavy, number) for (points, heavy), number in counts.items()]
    return tuple(sorted(runs, reverse=True))


def draw(runs: Runs, full_width: Number) -> list[Block]:
    merged = sum(run.number for run in runs) > MOST_BLOCKS
    blocks = []
    start = 0
    for points, heavy, count in runs:
        sizes = [points * count] if merged else [points] * count
        for size in sizes:
            x = float(100 * start / full_width)
            width = float(100 * size / full_width)
            blocks.append(Block(f"{x:.1f}", f"{width:.1f}", heavy))
            start += size
    return blocks

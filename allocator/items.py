"""A problem's turns as the engine's items, and the engine's answers in terms of turns again.

An item is one turn, except that the turns of a chore that one person keeps are a single item.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from allocator.engine.results import Envy, Improvement, Report, Verdict
from allocator.problem import Problem
from allocator.split import Verdicts


class Items:
    def __init__(self, problem: Problem, owners: Sequence[int | None]) -> None:
        """Group the problem's turns into items. `owners` has None for each undecided turn."""
        self.problem = problem
        # For each item, its turns and its chore.
        self.turns = problem.bundle(owners)
        self.chores = [problem.turns[turns[0]].chore for turns in self.turns]

    @property
    def sizes(self) -> list[int]:
        sizes: list[int] = self.add_up([[c.minutes or 1 for c in self.problem.chores]])[0].tolist()
        return sizes

    def add_up(self, by_chore: list[list[int]]) -> np.ndarray:
        """Convert a table with a column for one turn of each chore to one with a column an item."""
        # Tiers can outgrow 64 bits.
        dtype = object if self.problem.ranked else np.int64
        counts = np.array([len(turns) for turns in self.turns], dtype=dtype)
        return np.asarray(np.array(by_chore, dtype=dtype)[:, self.chores] * counts)

    def constraints(self, held: Mapping[int, int]) -> dict[str, Any]:
        """Return the keywords that `allocate` and `audit` share. `held` pins further turns."""
        problem, forbidden, pinned, apart = self.problem, [], {}, defaultdict(list)
        for item, indices in enumerate(self.turns):
            turns = [problem.turns[index] for index in indices]
            forbidden += [(i, item) for i in frozenset().union(*map(problem.unable, turns))]
            owner = held.get(indices[0]) if turns[0].pinned_to is None else turns[0].pinned_to
            if owner is not None:
                pinned[item] = owner
            if turns[0].apart is not None:
                apart[turns[0].apart].append(item)
        return {
            "shares": [person.share for person in problem.people],
            "forbidden": forbidden,
            "pinned": pinned,
            "apart": list(apart.values()),
        }

    def owners_of_turns(self, owners: Sequence[int]) -> tuple[int, ...]:
        by_turn = {i: owner for turns, owner in zip(self.turns, owners, strict=True) for i in turns}
        return tuple(by_turn[index] for index in range(len(by_turn)))

    def verdicts_on_turns(self, report: Report) -> Verdicts:
        better = (
            Improvement(owners=self.owners_of_turns(w.owners)) for w in report.pareto.witnesses
        )
        return Verdicts(
            ef=self._on_turns(report.ef),
            efx=self._on_turns(report.efx),
            ef1=self._on_turns(report.ef1),
            mms=report.mms,
            pareto=replace(report.pareto, witnesses=tuple(better)),
        )

    def _on_turns(self, verdict: Verdict[Envy]) -> Verdict[Envy]:
        witnesses = tuple(
            envy if envy.item is None else replace(envy, item=self.turns[envy.item][0])
            for envy in verdict.witnesses
        )
        return replace(verdict, witnesses=witnesses)

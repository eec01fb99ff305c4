"""What members have said: as it is now for a new split, or as a stored split has it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from allocator.marks import Mark
from allocator.problem import Carried, Chore, Person, Problem, Turn


@dataclass(frozen=True)
class Inputs:
    """People, chore names, minutes and marks, by the ids of members and chores."""

    people: list[Person]
    chore_names: dict[int, str]
    marks: dict[tuple[int, int], Mark]
    default_rate: int
    left_out: tuple[str, ...] = ()
    # Empty where every turn counts the same.
    minutes: dict[int, int] = field(default_factory=dict)
    # The chores that were on the list when the marks were read. Empty for a stored split.
    listed: tuple[int, ...] = ()

    def marks_of(self, chore_id: int, people: Iterable[Person]) -> tuple[Mark, ...]:
        return tuple(self.marks.get((person.ref, chore_id), "unmarked") for person in people)

    def chore(self, chore_id: int, people: Iterable[Person]) -> Chore:
        """Return the chore as a problem needs it, with these people's marks."""
        marks = self.marks_of(chore_id, people)
        return Chore(
            name=self.chore_names[chore_id],
            marks=marks,
            ref=chore_id,
            minutes=self.minutes.get(chore_id),
        )

    def filled_in(self, now: "Inputs", *, timed: bool) -> "Inputs":
        """Return these inputs for today's members, with `now`'s for whatever they lack.

        "Can't" is public at once, so those marks are always today's.
        """
        known = {person.ref: person for person in self.people}
        marks = now.marks | {key: mark for key, mark in self.marks.items() if mark != "cannot"}
        marks |= {key: mark for key, mark in now.marks.items() if mark == "cannot"}
        return replace(
            self,
            people=[known.get(person.ref, person) for person in now.people],
            chore_names=now.chore_names | self.chore_names,
            marks=marks,
            minutes=now.minutes | self.minutes if timed else {},
        )

    def with_one_turn_each(self, chore_ids: Iterable[int]) -> Problem:
        """Return a problem with one turn of each of these chores, whether or not it is due."""
        chores = tuple(self.chore(chore_id, self.people) for chore_id in chore_ids)
        turns = tuple(Turn(chore=index) for index in range(len(chores)))
        return Problem(people=tuple(self.people), chores=chores, turns=turns)


def recall_inputs(problem: Problem) -> Inputs:
    """Return the inputs that a stored problem was made from.

    A change without a new split uses these, as marks made since then have to stay private.
    """
    rated: list[Chore | Carried] = [*problem.chores, *problem.carried]
    marks = {}
    for chore in rated:
        for person, mark in zip(problem.people, chore.marks, strict=True):
            marks[person.ref, chore.ref] = mark
    names = {chore.ref: chore.name for chore in problem.chores}
    minutes = {chore.ref: chore.minutes for chore in problem.chores if chore.minutes}
    return Inputs(
        list(problem.people), names, marks, problem.default_rate, problem.left_out, minutes
    )

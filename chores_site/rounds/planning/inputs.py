"""What members have said: as it is now for a new split, or as a stored split has it."""

from collections import defaultdict
from dataclasses import dataclass
from typing import cast

from allocator.marks import Mark as MarkValue
from allocator.problem import Person, Problem
from chores_site.households.models import Household, Mark


@dataclass(frozen=True)
class Inputs:
    """People, chore names and marks, by the ids of members and chores."""

    people: list[Person]
    chore_names: dict[int, str]
    marks: dict[tuple[int, int], MarkValue]
    default_rate: int
    left_out: tuple[str, ...] = ()


def current(household: Household) -> Inputs:
    marks: dict[tuple[int, int], MarkValue] = {}
    helpers = defaultdict(set)
    rows = Mark.objects.filter(member__household=household).values_list(
        "member_id", "chore_id", "value", "entered_by__name", "chore__removed_at"
    )
    for member_id, chore_id, value, helper, removed_at in rows:
        marks[member_id, chore_id] = cast(MarkValue, value)
        if helper and not removed_at:
            helpers[member_id].add(helper)
    people = [
        Person(
            name=member.name,
            rate=member.rate,
            entered_by=tuple(sorted(helpers[member.pk])),
            link_from=member.link_from,
            colour=member.colour,
            ref=member.pk,
        )
        for member in household.current_members()
    ]
    names = dict(household.chores.values_list("pk", "name"))
    return Inputs(people, names, marks, household.default_rate)


def stored(problem: Problem) -> Inputs:
    """For changing a split without a new one: marks made since then have to stay private."""
    marks = {
        (person.ref, chore.ref): mark
        for chore in problem.chores
        for person, mark in zip(problem.people, chore.marks, strict=True)
    }
    names = {chore.ref: chore.name for chore in problem.chores}
    return Inputs(list(problem.people), names, marks, problem.default_rate, problem.left_out)

"""One name for each member on a page. A stored split has the names of the day it was made.

Until a round is over, its newest version stands beside its board and its offers, which have today's
names, so it is shown with those too. After that its page keeps the stored names. What is stored
never changes.
"""

from collections.abc import Iterable
from dataclasses import replace

from allocator.problem import Problem
from allocator.split import Split
from chores_site.households.models import Household, Member
from chores_site.rounds.models import Version


def use_stored_names(members: Iterable[Member | None], problem: Problem) -> None:
    """Set the names that the problem has on these instances, which must not be saved."""
    stored = {person.ref: person.name for person in problem.people}
    for member in filter(None, members):
        member.name = stored.get(member.pk, member.name)


class Names:
    def __init__(self, household: Household) -> None:
        self.by_id: dict[int, str] = dict(household.members.values_list("pk", "name"))

    def in_split(self, split: Split) -> Split:
        problem = self.in_problem(split.problem)
        return split if problem is split.problem else replace(split, problem=problem)

    def in_problem(self, problem: Problem) -> Problem:
        new_names = self._find_new_names(problem)
        if not new_names:
            return problem

        def rename(name: str) -> str:
            return new_names.get(name, name)

        people = tuple(
            replace(
                person,
                name=self.by_id.get(person.ref, person.name),
                entered_by=tuple(map(rename, person.entered_by)),
                link_from=rename(person.link_from),
            )
            for person in problem.people
        )
        carried = tuple(replace(work, other=rename(work.other)) for work in problem.carried)
        return replace(problem, people=people, carried=carried)

    def rename_makers(self, versions: Iterable[Version]) -> None:
        """Set `made_by` to today's name on these instances, which must not be saved.

        A split is read only for a name that no member has, and then once.
        """
        known = {name: name for name in ["", *self.by_id.values()]}
        for version in sorted(versions, key=lambda version: version.pk):
            name = version.made_by
            if name not in known:
                known[name] = self._find_new_names(version.split.problem).get(name, name)
            version.made_by = known[name]

    def _find_new_names(self, problem: Problem) -> dict[str, str]:
        """Return today's name by the stored one, for each person who has been renamed."""
        new_names = {}
        for person in problem.people:
            name = self.by_id.get(person.ref, person.name)
            if name != person.name:
                new_names[person.name] = name
        return new_names

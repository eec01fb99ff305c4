"""Sets of items that have to go to different people, such as the two places of a pair of cooks."""

import numpy as np

from allocator.engine.instance import Flags, Indices, Instance


def find_clashes(instance: Instance, owners: Indices) -> list[Indices]:
    """Return the sets in which somebody has two items."""
    return [items for items in instance.sets if len(set(owners[items].tolist())) < len(items)]


def find_rivals(instance: Instance, owners: Indices) -> Flags:
    """Return who may take each item, leaving out those with another place in its team."""
    if instance.apart is None:
        return instance.may_take
    teams = instance.teams
    # The last column is for the items in no team.
    has_place = np.zeros((instance.people, len(instance.sets) + 1), dtype=bool)
    has_place[owners, teams] = teams >= 0
    is_teammate = has_place[:, teams]
    is_teammate[owners, np.arange(instance.items)] = False
    return np.asarray(instance.may_take & ~is_teammate)


def separate(instance: Instance, owners: Indices) -> Indices:
    """Return the split with each clashing item passed to whoever minds it least and has least."""
    clashes = find_clashes(instance, owners)
    owners = owners.copy() if clashes else owners
    for items in clashes:
        loads = instance.loads(owners) / instance.peak / instance.float_shares
        wishes = [
            [owners[item], *np.lexsort((loads, instance.sign * instance.float_values[:, item]))]
            for item in items
        ]
        matched = match(instance.may_take[:, items], np.array(wishes))
        assert matched is not None
        owners[items] = matched
    return owners


def match(allowed: Flags, wishes: Indices | None = None) -> list[int] | None:
    """Return a different person for each column by Kuhn's algorithm, or None if impossible.

    `wishes` has, for each column, the people in the order in which to try them.

    >>> match(np.array([[True, True], [True, False]]))
    [1, 0]
    """
    people, items = allowed.shape
    item_of: dict[int, int] = {}

    def place(item: int, tried: set[int]) -> bool:
        order = range(people) if wishes is None else wishes[item].tolist()
        takers = [person for person in order if allowed[person, item]]
        for person in sorted(takers, key=lambda person: person in item_of):
            if person not in tried:
                tried.add(person)
                if person not in item_of or place(item_of[person], tried):
                    item_of[person] = item
                    return True
        return False

    if items > people or not all(place(item, set()) for item in range(items)):
        return None
    return sorted(item_of, key=item_of.__getitem__)

"""How fair are the splits of big houses with teams, busy days and half shares?

Each house is split for two weeks through the services, and the figures are those of the stored
splits. Run as a module, it does that in this process.
"""

import os
from datetime import timedelta
from random import Random
from typing import TYPE_CHECKING

import django
import numpy as np
import time_machine
from django.core.management import call_command

from allocator.split import Split
from allocator.starters import Starter, list_starters
from benchmarks.instances import Costs
from benchmarks.living import MONDAY, found
from benchmarks.measuring import run_with_the_site, table, target

if TYPE_CHECKING:
    from chores_site.households.models import Member

# How many houses there are of each number of members.
HOUSES = {12: 10, 20: 10, 50: 2}
WEEKS = 2
CHORES_A_MEMBER = 2
# A chore that takes this long is done by a team, more often than not.
TEAM_MINUTES = 20


def run() -> None:
    run_with_the_site("benchmarks.houses")


def draw_house(size: int, number: int) -> tuple[list[Starter], Costs]:
    """Return chores, and what each member makes of them, as `homes.draw` does for a small home."""
    rng, starters = np.random.default_rng([size, number]), list_starters()
    chosen: list[Starter] = []
    for index in np.resize(rng.permutation(len(starters)), CHORES_A_MEMBER * size):
        starter = starters[index]
        chosen.append(starter._replace(name=f"{starter.name} {len(chosen)}"))
    nastiness = rng.normal(scale=1.5 * (number % 2), size=len(chosen))
    fussiness = rng.normal(0, 0.5, (size, 1))
    difficult = nastiness + rng.normal(size=(size, len(chosen))) > fussiness
    has_personal_rates = number // 2 % 2
    rates = rng.integers(2, 7, (size, 1)) if has_personal_rates else 3
    return chosen, np.where(difficult, rates, 1)


def found_house(name: str, size: int, number: int) -> "list[Member]":
    """Return the members of a new house. A third have busy days, and a sixth have half a share."""
    from chores_site.households.services import chores, members

    rng, people = Random(number), found(name, *draw_house(size, number))
    admin = people[0]
    for chore in admin.household.chores.filter(minutes__gte=TEAM_MINUTES):
        chore.people = rng.choice([1, 2, 2, 3])
        chores.save(chore, by=admin)
    for member in rng.sample(people, size // 3):
        members.set_busy_days(member, rng.sample(range(7), rng.randint(1, 3)), by=admin)
    for member in rng.sample(people, size // 6):
        members.change(member, by=admin, share_percent=50)
    return people


def split_weeks(size: int, number: int) -> list[Split]:
    """Return each week's stored split."""
    from chores_site.rounds.splitting.services import splitting, versions

    splits = []
    with time_machine.travel(MONDAY, tick=False) as clock:
        admin = found_house(f"house-{size}-{number}", size, number)[0]
        for week in range(WEEKS):
            clock.move_to(MONDAY + timedelta(weeks=week))
            round = splitting.next_round(admin.household)
            splitting.split(round, by=admin, seen=versions.newest(admin.household))
            splits.append(round.latest().split)
    return splits


def busiest_over_lightest(split: Split) -> float:
    """Return the most minutes for a whole share, divided by the fewest."""
    people = enumerate(split.problem.people)
    minutes = [float(split.minutes(index) / person.share) for index, person in people]
    return max(minutes) / max(min(minutes), 1)


def report() -> None:
    rows, fair_parts = [], {}
    for size, houses in HOUSES.items():
        splits = []
        for number in range(houses):
            splits += split_weeks(size, number)
        ef1 = [split for split in splits if split.verdicts.ef1.holds]
        fair = sum(bool(split.verdicts.pareto.holds) for split in ef1)
        improvable = sum(split.verdicts.pareto.holds is False for split in splits)
        median, ninetieth = np.percentile(list(map(busiest_over_lightest, splits)), [50, 90])
        rows.append((size, len(splits), fair, improvable, f"{median:.2f}, {ninetieth:.2f}"))
        fair_parts[size] = fair / len(splits)
    table(["members", "splits", "EF1 + PO", "PO fails", "busiest ÷ lightest"], rows)
    for size in (12, 20):
        part = fair_parts[size]
        target(f"95% are EF1 + PO at {size} members", f"{part:.0%}", part >= 0.95)


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "chores_site.settings"
    django.setup()
    call_command("migrate", verbosity=0)
    report()

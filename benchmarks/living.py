"""One process of the `months` section: python -m benchmarks.living KIND:NUMBER:WEEKS…

A `flat` has four to six members, and no daily chore. In a home with `favours`, others do a fifth of
one member's turns, except in the last three weeks.
"""

import json
import os
import sys
from datetime import UTC, datetime, timedelta
from itertools import count
from random import Random
from typing import TYPE_CHECKING

import django
import numpy as np
import time_machine
from django.core.management import call_command

from allocator.starters import Starter
from benchmarks.homes import draw
from benchmarks.instances import Costs
from benchmarks.months import Outcome

if TYPE_CHECKING:
    from chores_site.households.models import Member

QUIET_WEEKS = 3
MONDAY = datetime(2027, 1, 4, 12, tzinfo=UTC)


def draw_flat(number: int) -> tuple[list[Starter], Costs]:
    rng = np.random.default_rng([number, 1])
    homes = (draw(rng, number) for _attempt in count())
    starters, factors = next(home for home in homes if len(home[1]) >= 4)
    kept = [index for index, s in enumerate(starters) if s.frequency.turns_per_week < 7]
    return [starters[index] for index in kept], factors[:, kept]


def found(name: str, starters: list[Starter], factors: Costs) -> "list[Member]":
    """Found a household, and return its members, who are named by their rows in `factors`."""
    from chores_site.accounts.models import User
    from chores_site.households.models import Chore
    from chores_site.households.services import households, marks, members

    listed = [Chore.new(s.name, s.frequency, minutes=s.minutes) for s in starters]
    user = User.objects.create_user(name)
    admin = households.found(user, name="Home", founder="0", time_zone="UTC", chore_list=listed)
    people = [admin, *(members.add_guest(admin.household, str(n)) for n in range(1, len(factors)))]
    ids = [chore.pk for chore in admin.household.chores.all()]
    for member, row in zip(people, factors.tolist(), strict=True):
        said = {pk: "easy" if f == 1 else "difficult" for pk, f in zip(ids, row, strict=True)}
        marks.save(member, said, by=member)
        marks.set_rate(member, max(*row, 2), by=member)
    return people


def live(kind: str, number: int, weeks: int) -> Outcome:
    from chores_site.rounds.daily.services import turns
    from chores_site.rounds.splitting.services import splitting, versions

    rng, fair_rounds = Random(number), 0
    is_flat = kind == "flat"
    starters, factors = (
        draw_flat(number) if is_flat else draw(np.random.default_rng(number), number)
    )
    with time_machine.travel(MONDAY, tick=False) as clock:
        admin, *others = found(f"{kind}-{number}-{weeks}", starters, factors)
        household = admin.household
        for week in range(weeks):
            clock.move_to(MONDAY + timedelta(weeks=week))
            round = splitting.next_round(household)
            split = splitting.split(round, by=admin, seen=versions.newest(household)).split
            mms = split.verdicts.mms.holds or bool(split.problem.carried)
            fair_rounds += bool(split.verdicts.ef1.holds and split.verdicts.pareto.holds and mms)
            if not is_flat and week < weeks - QUIET_WEEKS:
                for turn in round.turns.filter(holder=admin):
                    if rng.random() < 1 / 5:
                        doer = rng.choice(others)
                        turns.set_done(turn, True, by=doer, doer=doer)
    return Outcome(_turns_behind(admin, factors), weeks, fair_rounds)


def _turns_behind(admin: "Member", factors: Costs) -> float:
    """Return the largest envy in heaviest turns, from the turns and true costs, not the tally."""
    from chores_site.rounds.models import Turn

    ids = [chore.pk for chore in admin.household.chores.all()]
    rows = Turn.objects.filter(round__household=admin.household).select_related("holder", "done_by")
    doers = np.array([int((turn.done_by or turn.holder).name) for turn in rows])
    costs = factors[:, [ids.index(t.chore_id) for t in rows]] * [t.minutes or 0 for t in rows]
    worst = 0.0
    for member, row in enumerate(costs):
        lists = np.bincount(doers, weights=row, minlength=len(costs))
        if (envy := lists[member] - lists.min()) > 0:
            worst = max(worst, envy / row[doers == member].max())
    return worst


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "chores_site.settings"
    django.setup()
    call_command("migrate", verbosity=0)
    for job in sys.argv[1:]:
        sort, first, length = job.split(":")
        print(json.dumps(live(sort, int(first), int(length))), flush=True)

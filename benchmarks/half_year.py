"""One process of the `favours` section: python -m benchmarks.half_year NUMBER…"""

import os
import sys
from datetime import UTC, datetime, timedelta
from random import Random

import django
import numpy as np
import time_machine
from django.core.management import call_command

from allocator import audit

WEEKS, QUIET_WEEKS = 26, 3
MONDAY = datetime(2027, 1, 4, 12, tzinfo=UTC)


def live(number: int) -> bool:
    """Whether all the work done is EF1, each member judging by their own marks."""
    from benchmarks.homes import draw
    from chores_site.accounts.models import User
    from chores_site.households.models import Chore
    from chores_site.households.services import households, marks, members
    from chores_site.rounds.daily.services import turns
    from chores_site.rounds.models import Turn
    from chores_site.rounds.splitting.services import splitting, versions

    rng, (starters, factors) = Random(number), draw(np.random.default_rng(number), number)
    with time_machine.travel(MONDAY, tick=False) as clock:
        listed = [Chore.new(s.name, s.frequency, minutes=s.minutes) for s in starters]
        user = User.objects.create_user(f"founder{number}")
        admin = households.found(user, name="Home", founder="0", time_zone="UTC", chore_list=listed)
        household = admin.household
        people = [admin, *(members.add_guest(household, str(n)) for n in range(1, len(factors)))]
        ids = [chore.pk for chore in household.chores.all()]
        for member, row in zip(people, factors.tolist(), strict=True):
            said = {pk: "easy" if f == 1 else "difficult" for pk, f in zip(ids, row, strict=True)}
            marks.save(member, said, by=member)
            marks.set_rate(member, max(*row, 2), by=member)
        for week in range(WEEKS):
            clock.move_to(MONDAY + timedelta(weeks=week))
            round = splitting.next_round(household)
            splitting.split(round, by=admin, seen=versions.newest(household))
            for turn in round.turns.filter(holder=admin) if week < WEEKS - QUIET_WEEKS else ():
                if rng.random() < 1 / 5:
                    doer = rng.choice(people[1:])
                    turns.set_done(turn, True, by=doer, doer=doer)
    done = Turn.objects.filter(round__household=household).select_related("holder", "done_by")
    owners = [int((turn.done_by or turn.holder).name) for turn in done]
    minutes = np.array([turn.minutes for turn in done])
    costs = factors[:, [ids.index(turn.chore_id) for turn in done]] * minutes
    return bool(audit(costs, owners, budget=0).ef1.holds)


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "chores_site.settings"
    django.setup()
    call_command("migrate", verbosity=0)
    for argument in sys.argv[1:]:
        print(argument, live(int(argument)), flush=True)

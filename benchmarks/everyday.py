"""How fair are homes with everyday settings, and do their plans obey those? Through the services.

Each home has rotas, usual days and a busy day. It lives for four weeks, ticks its turns, and now
and then has a "can't", a trip or a dated one-off. Run as a module, it does that in this process.
"""

import os
from collections import Counter
from datetime import timedelta
from random import Random
from typing import TYPE_CHECKING

import django
import numpy as np
import time_machine
from django.core.management import call_command

from allocator.frequency import Frequency
from benchmarks.homes import draw
from benchmarks.living import MONDAY, found
from benchmarks.measuring import run_with_the_site, target

if TYPE_CHECKING:
    from chores_site.households.models import Household, Member

HOMES, WEEKS = 24, 4
CHANCE_OF_A_CHANGE_A_DAY = 0.15


def run() -> None:
    run_with_the_site("benchmarks.everyday")


def choose_settings(people: "list[Member]", rng: Random) -> None:
    from chores_site.households.services import chores, members

    admin = people[0]
    for chore in admin.household.chores.all():
        chore.in_turns = rng.random() < 0.3
        if chore.unit == "week" and chore.times < 4 and rng.random() < 0.3:
            chore.usual_days = "".join(map(str, sorted(rng.sample(range(7), chore.times))))
        chores.save(chore, by=admin)
    members.set_busy_days(rng.choice(people), [rng.randrange(7)], by=admin)


def change_something(people: "list[Member]", rng: Random) -> None:
    from chores_site.households.models import Chore
    from chores_site.households.services import chores, marks
    from chores_site.rounds.models import Absence
    from chores_site.rounds.splitting.services import absences

    admin, member = people[0], rng.choice(people[1:])
    household = admin.household
    soon = household.today() + timedelta(rng.randint(1, 5))
    match rng.choice(["cannot", "trip", "one-off"]):
        case "cannot":
            chore = rng.choice(list(household.current_chores()))
            marks.save(member, {chore.pk: "cannot"}, by=member)
        case "trip":
            days = {"first_day": soon, "last_day": soon + timedelta(rng.randint(0, 3))}
            absences.add(Absence(household=household, member=member, **days), by=member)
        case _:
            chore = Chore.new(f"Job {household.today()}", Frequency(1, 1, "once"), minutes=30)
            chore.household, chore.first_due = household, soon
            chores.save(chore, by=admin)


def live(number: int) -> Counter[str]:
    from chores_site.rounds.daily.services import turns
    from chores_site.rounds.models import Pulse, Turn
    from chores_site.rounds.periodic.services import run_periodic
    from chores_site.rounds.splitting.services import splitting

    rng, counts = Random(number), Counter[str]()
    with time_machine.travel(MONDAY, tick=False) as clock:
        people = found(f"everyday {number}", *draw(np.random.default_rng(number), number))
        household = people[0].household
        choose_settings(people, rng)
        splitting.split(splitting.next_round(household), by=people[0], seen=0)
        for days in range(7 * WEEKS):
            clock.move_to(MONDAY + timedelta(days))
            if rng.random() < CHANCE_OF_A_CHANGE_A_DAY:
                change_something(people, rng)
            run_periodic()
            counts["avoidable violations"] += count_avoidable(household)
            for turn in Turn.objects.filter(round__household=household, day=household.today()):
                turns.set_done(turn, True, by=people[0])
    for round in household.rounds.order_by("starts_on")[:WEEKS]:
        for name, version in (("first", round.versions.get(number=1)), ("last", round.latest())):
            verdicts = version.split.verdicts
            counts[name] += bool(verdicts.ef1.holds and verdicts.pareto.holds)
    # The next home starts afresh, on the same first day.
    household.delete()
    Pulse.objects.all().delete()
    return counts


def count_avoidable(household: "Household") -> int:
    from chores_site.rounds.planning.check import check_plan
    from chores_site.rounds.state.loading import load_facts

    rounds = household.rounds.filter(ends_on__gte=household.today())
    all_facts = [load_facts(round) for round in rounds]
    return sum(v.avoidable for facts in all_facts for v in check_plan(facts, facts.slots))


def report() -> None:
    total, weeks = sum(map(live, range(HOMES)), Counter[str]()), HOMES * WEEKS
    print(f"EF1 + PO as first split: {total['first']} of {weeks} weeks.")
    print(f"EF1 + PO after the week's changes: {total['last']} of {weeks} weeks.")
    broken = total["avoidable violations"]
    target("no avoidable violation on any day", str(broken), broken == 0)


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "chores_site.settings"
    django.setup()
    call_command("migrate", verbosity=0)
    report()

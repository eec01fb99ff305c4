"""Do chores keep their day, and what do busy days cost? Through the site's services.

Run as a module, it does that in a process of its own: it needs the site's settings and a clock.
"""

import os
from collections import Counter, defaultdict
from contextlib import AbstractContextManager, nullcontext
from datetime import date, timedelta
from itertools import pairwise
from statistics import fmean
from unittest.mock import patch

import django
import numpy as np
import time_machine
from django.core.management import call_command

from benchmarks.homes import draw
from benchmarks.living import MONDAY, found
from benchmarks.measuring import run_with_the_site, target

HOMES, WEEKS, HOMES_WITH_BUSY_DAYS = 20, 6, 40
BUSY_DAYS = (1, 3, 5)


def run() -> None:
    run_with_the_site("benchmarks.days")


def _keeping_days() -> None:
    from chores_site.rounds.planning.spacing import Spacing

    # The method is named through its attribute, so that mypy notices if it is renamed.
    forgetting = patch.object(Spacing, Spacing.regular_day.__name__, return_value=None)
    ways: dict[str, AbstractContextManager[object]] = {
        "with no memory of weekdays": forgetting,
        "as the site does": nullcontext(),
    }
    figures = {}
    for name, way in ways.items():
        with way:
            homes = [_live(f"{name} {number}", number) for number in range(HOMES)]
        kept = fmean(same for home in homes for same in home[0])
        figures[name] = kept, fmean(minutes for home in homes for minutes in home[1])
        print(
            f"{name}: same weekday {kept:.0%}, heaviest day {figures[name][1]:.0f} min", flush=True
        )
    (_kept, before), (kept, after) = figures.values()
    target("90% of weekly chores keep their day", f"{kept:.0%}", kept >= 0.9)
    target(
        "the heaviest day grows by a tenth at most", f"{after / before:.2f}×", after <= 1.1 * before
    )


def _live(name: str, number: int) -> tuple[list[bool], list[int]]:
    """Return whether each weekly turn keeps its weekday, and each member's heaviest days."""
    from chores_site.rounds.models import Turn
    from chores_site.rounds.splitting.services import splitting, versions

    with time_machine.travel(MONDAY, tick=False) as clock:
        admin = found(name, *draw(np.random.default_rng(number), number))[0]
        household = admin.household
        for week in range(WEEKS):
            clock.move_to(MONDAY + timedelta(weeks=week))
            splitting.split(
                splitting.next_round(household), by=admin, seen=versions.newest(household)
            )
    weekdays = defaultdict(list)
    work: dict[tuple[int, int], Counter[date]] = defaultdict(Counter)
    for turn in Turn.objects.filter(round__household=household).select_related("chore"):
        work[turn.holder_id, turn.round_id][turn.day] += turn.minutes or 0
        if turn.chore.frequency.turns_per_week == 1:
            weekdays[turn.chore_id].append(turn.day.weekday())
    same = [one == other for days in weekdays.values() for one, other in pairwise(days)]
    return same, [max(days.values()) for days in work.values()]


def _with_busy_days() -> None:
    from chores_site.households.services import members
    from chores_site.rounds.splitting.services import splitting

    for busy_days in ((), BUSY_DAYS):
        holds = Counter[str]()
        for number in range(HOMES_WITH_BUSY_DAYS):
            with time_machine.travel(MONDAY, tick=False):
                admin = found(
                    f"{busy_days} {number}", *draw(np.random.default_rng(number), number)
                )[0]
                members.set_busy_days(admin, busy_days, by=admin)
                round = splitting.next_round(admin.household)
                verdicts = splitting.split(round, by=admin, seen=0).split.verdicts
            holds["EF"] += bool(verdicts.ef.holds)
            holds["EF1 + MMS + PO"] += all(
                (verdicts.ef1.holds, verdicts.mms.holds, verdicts.pareto.holds)
            )
        print(f"{len(busy_days)} busy days for one member: {dict(holds)} of {HOMES_WITH_BUSY_DAYS}")


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "chores_site.settings"
    django.setup()
    call_command("migrate", verbosity=0)
    _keeping_days()
    _with_busy_days()

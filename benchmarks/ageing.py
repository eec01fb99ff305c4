"""Do the split's page, Progress and a repair slow down as a house grows old?

Two like houses live for four weeks. One then gets copies of those weeks as its past, since
splitting three years of rounds would take too long. Run as a module, it does that in this process.
"""

import os
from collections.abc import Callable
from datetime import date, timedelta
from functools import partial
from random import Random
from typing import TYPE_CHECKING, Any, TypeVar
from unittest.mock import patch

import django
import time_machine
from django.core.management import call_command
from django.db import transaction
from django.db.models import Model

from benchmarks.houses import found_house
from benchmarks.living import MONDAY
from benchmarks.measuring import ms, run_with_the_site, side_by_side, table, target

if TYPE_CHECKING:
    from chores_site.households.models import Household, Member
    from chores_site.rounds.models import Round

SIZES = (20, 50)
WEEKS_LIVED, WEEKS_IN_ALL = 4, 156
CHANCE_OF_A_TICK, CHANCE_OF_A_FAVOUR = 0.9, 0.05
MOST = 1.2

Row = TypeVar("Row", bound=Model)


def run() -> None:
    run_with_the_site("benchmarks.ageing")


def live_a_month(name: str, size: int) -> "Member":
    """Return the admin of a house that ticks most of its turns, and does some as favours."""
    from chores_site.rounds.daily.services import turns
    from chores_site.rounds.splitting.services import splitting, versions

    rng = Random(0)
    with time_machine.travel(MONDAY, tick=False) as clock:
        people = found_house(name, size, 0)
        admin, household = people[0], people[0].household
        for week in range(WEEKS_LIVED):
            clock.move_to(MONDAY + timedelta(weeks=week))
            round = splitting.next_round(household)
            splitting.split(round, by=admin, seen=versions.newest(household))
            for turn in round.turns.all():
                noon = MONDAY + (turn.day - MONDAY.date())
                draw = rng.random()
                if draw < CHANCE_OF_A_FAVOUR:
                    clock.move_to(noon)
                    doer = rng.choice(people)
                    turns.set_done(turn, True, by=doer, doer=doer)
                elif draw < CHANCE_OF_A_TICK:
                    # The service would take most of the section's time.
                    round.turns.filter(pk=turn.pk).update(done_at=noon, ticked_at=noon)
    return admin


@transaction.atomic
def add_a_past(household: "Household", weeks: int) -> None:
    """Repeat the household's weekly rounds backwards in time, until there are that many."""
    from chores_site.rounds.state.services import following

    lived = list(household.rounds.order_by("starts_on"))
    for copies in range(weeks // len(lived) - 1, 0, -1):
        for round in lived:
            _copy_round(round, timedelta(weeks=copies * len(lived)))
    first = household.rounds.earliest("starts_on")
    household.members.update(joined_on=first.starts_on)
    following.follow(first)


def _copy_round(round: "Round", earlier_by: timedelta) -> None:
    """Copy a round with its versions, turns and favours. The favours are all paid back."""
    from chores_site.rounds.models import Entry, Payback, Turn

    copy = _copy(round, earlier_by, share_token="")
    copy.save()
    for version in round.versions.all():
        _copy(version, earlier_by, round_id=copy.pk).save()
    turns = {turn.pk: _copy(turn, earlier_by, round_id=copy.pk) for turn in round.turns.all()}
    Turn.objects.bulk_create(turns.values())
    for entry in Entry.objects.filter(turn__round=round):
        assert entry.turn_id
        favour = _copy(entry, earlier_by, turn_id=turns[entry.turn_id].pk)
        favour.save()
        Payback.objects.create(entry=favour, round=copy, minutes=favour.minutes)


def _copy(row: Row, earlier_by: timedelta, **changes: object) -> Row:
    """Return an unsaved copy with all its dates moved back."""
    values = {}
    for field in row._meta.concrete_fields:
        value = getattr(row, field.attname)
        if not field.primary_key:
            values[field.attname] = value - earlier_by if isinstance(value, date) else value
    return type(row)(**values | changes)


def visits(admin: "Member") -> dict[str, Callable[[], Any]]:
    from django.test import Client
    from django.urls import reverse

    from chores_site.rounds.models import Turn

    assert admin.user
    client, household = Client(headers={"Host": "localhost"}), admin.household
    client.force_login(admin.user)
    round = household.rounds.latest("starts_on")
    turn = Turn.objects.filter(round=round, done_at=None).exclude(holder=admin).latest("day", "pk")
    tick_path = reverse("tick", args=[household.pk, turn.pk])
    post = partial(client.post, tick_path, headers={"HX-Request": "true"})

    def do_a_favour_and_undo_it() -> object:
        """Both update all derived data, and undoing ends with a repair."""
        post({"done": "", "doer": admin.pk})
        return post({"undo": ""})

    return {
        "the split": partial(client.get, round.get_absolute_url()),
        "progress": partial(client.get, reverse("progress", args=[household.pk])),
        "a favour, undone": do_a_favour_and_undo_it,
    }


def report() -> None:
    rows, worst = [], 0.0
    for size in SIZES:
        # With no time to search, the two houses take less long to build.
        with patch("allocator.splitting.SEARCH_SECONDS", 0):
            young, old = (live_a_month(f"{age}-{size}", size) for age in ("young", "old"))
        with time_machine.travel(MONDAY + timedelta(weeks=WEEKS_LIVED, days=-1), tick=False):
            add_a_past(old.household, WEEKS_IN_ALL)
            young_visits, old_visits = visits(young), visits(old)
            for name in young_visits:
                pair = young_visits[name], old_visits[name]
                if any(visit().status_code != 200 for visit in pair):
                    raise RuntimeError(f"The page {name!r} did not answer.")
                at_first, later = side_by_side(pair, seconds=4)
                worst = max(worst, later / at_first)
                rows.append((size, name, ms(at_first), f"{later / at_first:.2f}×"))
    table(["members", "page", "first month", "three years ÷ that"], rows)
    target(f"no request takes more than {MOST} times as long", f"{worst:.2f}×", worst <= MOST)


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "chores_site.settings"
    django.setup()
    call_command("migrate", verbosity=0)
    report()

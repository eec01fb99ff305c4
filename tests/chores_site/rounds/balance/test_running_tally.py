"""The stored sum of the tally agrees with the rounds that it sums."""

from datetime import date
from importlib import import_module

import pytest
from django.apps import apps

from chores_site.rounds.balance import months
from chores_site.rounds.balance.services import recording
from chores_site.rounds.daily.services import turns
from chores_site.rounds.models import RunningTally
from chores_site.rounds.planning.tally import Envy, add_up
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.rounds.living import day, live_until, remove_member

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def people(clock):
    """Three members in their third week, with seven turns a week."""
    marks = {"Ada": "e", "Ben": "e", "Sam": "e"}
    everyone = make_household(marks, {"Cook": DAILY}, minutes=[45], auto_start=True)
    split_round(everyone[0])
    live_until(clock, 14, step=7)
    return everyone


def tally(member):
    return months.tally_of(member.household, before=date.max)


def added_up(rounds):
    return add_up(Envy.from_json(round.envy) for round in rounds.order_by("starts_on"))


def test_a_change_to_an_old_round_reaches_the_newest_sum(people):
    ada = people[0]
    before, rounds = tally(ada), ada.household.rounds
    turns.skip(rounds.last().turns.filter(holder=ada).first(), by=ada)
    assert tally(ada).envy == added_up(rounds) != before.envy
    assert (tally(ada).since, tally(ada).rounds) == (day(0), 3)


def test_a_round_split_ahead_starts_the_sum_again_once_it_is_called_even(people):
    ada = people[0]
    split_round(ada)
    recording.call_even(0, by=ada)
    assert tally(ada).envy == added_up(ada.household.rounds.filter(starts_on=day(21)))
    assert (tally(ada).since, tally(ada).rounds) == (day(21), 1)


def test_envy_of_or_by_a_leaver_is_forgotten(people):
    ada, ben, sam = people
    assert tally(ada).had_envy
    for leaver in (ben, sam):
        remove_member(leaver, by=ada)
    earlier = months.tally_of(ada.household, before=day(14))
    assert (earlier.envy.between, earlier.had_envy) == ({}, False)


def test_the_migration_stores_the_same_sums(people):
    stored = list(RunningTally.objects.order_by("pk").values())
    RunningTally.objects.all().delete()
    migration = import_module("chores_site.rounds.migrations.0027_fill_in_running_tally")
    migration.add_up_stored_rounds(apps, None)
    assert list(RunningTally.objects.order_by("pk").values()) == stored

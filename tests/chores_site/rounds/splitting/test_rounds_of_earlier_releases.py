"""The facts that a repair needs are worked out from rounds that were stored without them."""

from importlib import import_module

import pytest

from chores_site.households.services import members
from chores_site.rounds.models import Turn
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.rounds.living import adjust, day, go_away, on

pytestmark = pytest.mark.usefixtures("db", "clock")

migration = import_module("chores_site.rounds.migrations.0020_facts_for_the_plan_check")


def test_adjustments_are_found_in_the_versions_and_other_moves_are_not():
    ada, ben = make_household({"Ada": "eD", "Ben": "De"}, {"Cook": DAILY, "Wash up": DAILY})
    round = split_round(ada).round
    adjust(ada, round, {on(ada, 1).ref: ben.pk})
    split_round(ada, round)
    kept = on(ada, 2).ref
    adjust(ada, round, {kept: ben.pk})
    go_away(ada, 4, 4)
    Turn.objects.update(adjusted=False)
    migration.note_adjustments(round, list(round.versions.order_by("number")))
    assert [turn.ref for turn in Turn.objects.filter(adjusted=True)] == [kept]


def test_a_member_who_is_away_throughout_is_in_the_round_and_a_newcomer_is_not(clock):
    ada, ben, sam = make_household()
    clock.set(day(1))
    go_away(sam, 1, 20)
    round = split_round(ada).round
    members.add_guest(ada.household, "Kim")
    migration.note_members(ada.household, round, list(round.versions.order_by("number")))
    assert round.member_ids == [ada.pk, ben.pk, sam.pk]

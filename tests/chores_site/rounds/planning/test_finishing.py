"""The steps that finish a plan come to an end."""

import pytest

from allocator.frequency import Frequency
from chores_site.rounds.planning import finishing
from chores_site.rounds.planning.check import SettingsCheck
from tests.chores_site.rounds.living import day
from tests.chores_site.rounds.planning.paper_home import ADA, BEN, PaperHome


@pytest.fixture
def adas_rota():
    """Ada has both turns of a rota, and would owe them. Ben is free only off its usual days."""
    home = PaperHome(2)
    home.change_member(BEN, busy_days=(0, 1, 2, 3, 4, 5))
    bins = home.add(Frequency(2), in_turns=True, usual_days=(1, 4))
    home.split()
    for turn, number in zip(home.turns(bins), (1, 4), strict=True):
        home.put(turn.held_by(ADA).on(day(number)))
    facts = home.facts()
    return facts, facts.slots, {slot.ref: ADA for slot in facts.slots}


def avoidable(facts, slots):
    return [found for found in SettingsCheck(facts, slots).violations() if found.avoidable]


def test_a_turn_that_leaves_its_debtor_for_a_rotas_sake_is_no_favour(adas_rota):
    slots = finishing.finish(*adas_rota)
    assert [(slot.planned_for_id, slot.handed_to_id, slot.day) for slot in slots] == [
        (ADA, None, day(1)),
        (BEN, None, day(6)),
    ]
    assert avoidable(adas_rota[0], slots) == []


def test_steps_that_undo_each_other_stop_and_leave_a_violation(adas_rota, monkeypatch):
    monkeypatch.setattr(finishing, "_still_owing", lambda _slots, debtors: debtors)
    assert avoidable(adas_rota[0], finishing.finish(*adas_rota))

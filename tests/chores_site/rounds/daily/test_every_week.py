"""Making a turn its holder's every week, and undoing that."""

import pytest
from django.core.exceptions import PermissionDenied

from allocator.frequency import Frequency
from chores_site.households.errors import RefusedError
from chores_site.rounds.daily.services.standing import can_stand, is_standing, set_standing
from chores_site.rounds.models import Turn
from tests.chores_site.builders import WEEKLY, make_household, split_round
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import change_chore, day, hand_over, move, repair

pytestmark = pytest.mark.usefixtures("db", "clock")

CHORES = {"Run": Frequency(2, 1, "week", (1, 3)), "Mop": WEEKLY, "Vacuum": Frequency(2)}


@pytest.fixture
def home(built_once):
    def build():
        ada, ben = make_household({"Ada": "eee", "Ben": "eee"}, CHORES, round_weeks=4)
        split_round(ada)
        return ada, ben

    return built_once(build)


def turns_of(name):
    return list(Turn.objects.not_withdrawn().filter(chore__name=name))


def test_its_weekday_is_the_holders_in_the_later_weeks_until_it_is_undone(home):
    ada, ben = home
    first = turns_of("Run")[0]
    hand_over(first, ada if first.holder == ben else ben)
    set_standing(first, True, by=ada)
    repair(ada.household)
    tuesdays = turns_of("Run")[::2]
    assert [turn.holder for turn in tuesdays] == [first.holder] * 4
    assert all(map(is_standing, tuesdays))
    assert not any(map(is_standing, turns_of("Run")[1::2]))
    set_standing(tuesdays[2], False, by=ada)
    assert repair(ada.household).changes == []
    assert ada.household.chores.get(name="Run").standing == []


def test_a_moved_turn_stands_for_its_set_day_and_a_second_tap_changes_nothing(home):
    ada, _ben = home
    turn = turns_of("Run")[0]
    move(turn, day(2), by=ada)
    for _tap in range(2):
        set_standing(turn, True, by=ada)
    assert ada.household.chores.get(name="Run").standing == [[1, turn.holder_id]]


def test_a_weekly_chore_is_pinned_and_keeps_the_weekday(home):
    ada, _ben = home
    turn = turns_of("Mop")[1]
    set_standing(turn, True, by=ada)
    repair(ada.household)
    places = {(later.holder, later.day.weekday()) for later in turns_of("Mop")[1:]}
    assert places == {(turn.holder, turn.day.weekday())}
    set_standing(turn, False, by=ada)
    assert ada.household.chores.get(name="Mop").pinned_to is None


def test_a_turn_with_no_weekday_of_its_own_is_refused(home):
    ada, _ben = home
    change_chore(ada.household, "Mop", in_turns=True)
    for turn in (turns_of("Vacuum")[0], turns_of("Mop")[0]):
        assert not can_stand(turn, ada)
        with pytest.raises(RefusedError, match="Change the chore"):
            set_standing(turn, True, by=ada)


def test_it_takes_an_admin_who_has_seen_the_holder(home):
    ada, ben = home
    turn = turns_of("Run")[0]
    assert (can_stand(turn, ada), can_stand(turn, ben)) == (True, False)
    with pytest.raises(PermissionDenied):
        set_standing(turn, True, by=ben)
    other = ada if turn.holder == ben else ben
    with pytest.raises(RefusedError, match="has moved to"):
        set_standing(turn, True, by=ada, holder_id=other.pk)


def test_an_admin_sets_and_ends_it_on_the_turns_sheet(home, as_member):
    ada, ben = home
    turn, client = turns_of("Run")[0], as_member(ada)
    name, sheet = turn.holder.name, at(ada, "turn_sheet", turn.pk)
    assert "Every week" not in text(as_member(ben).get(sheet))
    assert f"Give it to {name} every Tuesday" in text(client.get(sheet))
    action, shown = at(ada, "every_week", turn.pk), {"holder": turn.holder_id}
    page = client.post(action, shown, follow=True)
    assert f"{name} has this every Tuesday." in text(page)
    assert {other.holder for other in turns_of("Run")[::2]} == {turn.holder}
    client.post(action, shown | {"end": ""})
    assert ada.household.chores.get(name="Run").standing == []


def test_the_sheet_of_a_pinned_weekly_chore_promises_no_weekday(home, as_member):
    ada, ben = home
    change_chore(ada.household, "Mop", pinned_to=ben)
    sheet = as_member(ada).get(at(ada, "turn_sheet", turns_of("Mop")[1].pk))
    assert "Ben has this every week." in text(sheet)


@pytest.mark.parametrize("name", ["Run", "Mop"])
def test_a_partner_in_a_team_cannot_take_over_the_place_that_is_pinned(home, name):
    ada, ben = home
    change_chore(ada.household, name, people=2)
    set_standing(ben.turns.filter(chore__name=name).last(), True, by=ada)
    with pytest.raises(RefusedError, match="Change the chore instead"):
        set_standing(ada.turns.filter(chore__name=name).last(), True, by=ada)
    assert ada.household.chores.get(name=name).pinned_member_ids == {ben.pk}

"""Setting a chore's standing turns in its form, by an import and through the API."""

import pytest

from allocator.frequency import Frequency
from allocator.sheets import read_sheet
from chores_site.households.errors import RefusedError
from chores_site.households.services import importing
from chores_site.rounds.sharing.data_export import household_data
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.households.posting import form_with
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import (
    be_busy,
    change_chore,
    day,
    move,
    remove_member,
    say_cannot,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def home():
    return make_household({"Ada": "e", "Ben": "e"}, {"Run": Frequency(3, 1, "week", (0, 1, 2))})


def run_of(member):
    return member.household.chores.get(name="Run")


@pytest.fixture
def edit(home, as_member):
    client, url = as_member(home[0]), at(home[0], "chore", run_of(home[0]).pk)

    def post(**changes):
        return client.post(url, form_with("initial-name", client.get(url)) | changes, follow=True)

    return post


def test_the_form_sets_keeps_and_clears_them(home, edit):
    ada, ben = home
    split_round(ada)
    page = text(edit(standing=["", f"1:{ben.pk}", f"2:{ben.pk}"]))
    assert "standing turns (Tue: Ben; Wed: Ben)" in page
    assert {turn.holder for turn in run_of(ada).turns.filter(day__gt=day(0))} == {ben}
    edit(room="Hall")
    assert run_of(ada).standing_turns == {1: ben.pk, 2: ben.pk}
    edit(standing=[""] * 7)
    assert run_of(ada).standing == []


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"weekdays": [0, 2]}, "Tuesday has no turn of this chore"),
        ({"how_often": "twice-a-week"}, "comes daily or on set weekdays"),
    ],
)
def test_a_frequency_that_drops_a_standing_weekday_is_refused(home, edit, changes, told):
    ada, ben = home
    before = change_chore(ada.household, "Run", standing=[[1, ben.pk]]).frequency
    assert told in text(edit(**changes))
    assert run_of(ada).frequency == before


def test_they_outlast_a_change_to_daily_and_end_with_another_kind(home, edit):
    ada, ben = home
    change_chore(ada.household, "Run", standing=[[1, ben.pk]])
    edit(how_often="daily")
    assert (run_of(ada).unit, run_of(ada).standing) == ("day", [[1, ben.pk]])
    edit(kind="own")
    assert run_of(ada).standing == []


def test_a_member_who_is_busy_then_or_cannot_do_it_is_refused(home, edit):
    ada, ben = home
    be_busy(ben, 1)
    assert "Tuesday is a busy day for Ben" in text(edit(standing=[f"1:{ben.pk}"]))
    say_cannot(ben, run_of(ada))
    assert "Ben can’t do this chore" in text(edit(standing=[f"2:{ben.pk}"]))
    assert run_of(ada).standing == []


def test_a_later_busy_day_is_explained_and_blocks_no_other_change(home, edit):
    ada, ben = home
    change_chore(ada.household, "Run", standing=[[1, ben.pk]])
    split_round(ada)
    be_busy(ben, 1)
    assert "Pinned to Ben, but with somebody else" in text(edit(room="Hall"))
    assert (run_of(ada).room, run_of(ada).turns.get(day=day(1)).holder) == ("Hall", ada)


def test_marking_it_cant_ends_only_that_members(home):
    ada, ben = home
    run = change_chore(ada.household, "Run", standing=[[0, ada.pk], [1, ben.pk]])
    say_cannot(ben, run)
    assert run_of(ada).standing == [[0, ada.pk]]


def test_a_leavers_end_and_somebody_takes_the_turn(home):
    ada, ben = home
    change_chore(ada.household, "Run", standing=[[0, ada.pk], [1, ben.pk]])
    split_round(ada)
    remove_member(ben, by=ada)
    assert run_of(ada).standing == [[0, ada.pk]]
    assert run_of(ada).turns.get(day=day(1)).holder == ada


def test_a_turn_that_is_moved_for_good_takes_its_standing_turn_along(home):
    ada, ben = home
    change_chore(ada.household, "Run", standing=[[1, ben.pk]])
    split_round(ada)
    move(run_of(ada).turns.get(day=day(1)), day(4), by=ada, from_now_on=True)
    assert (run_of(ada).weekdays, run_of(ada).standing) == ("024", [[4, ben.pk]])


def test_the_data_export_has_them_and_the_clock_times(home):
    ada, ben = home
    change_chore(ada.household, "Run", standing=[[1, ben.pk]], times_of_day=["08:15"])
    (run,) = household_data(ada)["chores"]
    assert run["standing"] == [{"weekday": 1, "member_id": ben.pk}]
    assert (run["times"], run["times_of_day"]) == (["08:15"], [])


def test_an_import_names_strangers_and_refuses_a_day_with_no_turn(home):
    ada, ben = home
    heading = "Chore,Frequency,Standing turns\n"
    sheet = read_sheet(heading + 'Cook,daily,"Mon, Wed: ben; Fri: Zoe"')
    assert importing.preview(sheet, ada).strangers == ["Zoe"]
    importing.apply(sheet, ada)
    assert ada.household.chores.get(name="Cook").standing_turns == {0: ben.pk, 2: ben.pk}
    with pytest.raises(RefusedError, match="Friday has no turn"):
        importing.apply(read_sheet(heading + "Bins,Tue,Fri: Ben"), ada)


def test_the_api_writes_them_and_leaves_the_pin_alone(home):
    ada, ben = home
    call, path = Caller(ada), f"chores/{change_chore(ada.household, 'Run', pinned_to=ada).pk}"
    standing = [{"weekday": "tue", "member_id": ben.pk}]
    assert call("PATCH", path, {"standing": standing})["standing"] == standing
    assert call("PATCH", path, {"room": "Hall"})["standing"] == standing
    assert call("POST", "chores", {"name": "Run", "standing": standing})["room"] == "Hall"
    assert call("PATCH", path, {"standing": []})["standing"] == []
    assert run_of(ada).pinned_to == ada


def test_the_api_refuses_those_that_cannot_be(home):
    ada, ben = home
    (stranger,) = make_household({"Kim": ""}, {})
    call, path = Caller(ada), f"chores/{run_of(ada).pk}"

    def on(weekday, member):
        return {"weekday": weekday, "member_id": member.pk}

    for body in (
        {"standing": [on("fri", ben)]},
        {"standing": [on("tue", stranger)]},
        {"standing": [on("tue", ada), on("tue", ben)]},
        {"standing": [on("tue", ben)], "kind": "kept"},
    ):
        status, _code, field = call.refusal("PATCH", path, body)
        assert (status, field) == (422, "standing")


def test_a_list_says_which_of_a_chores_turns_are_standing(db, clock, as_member):
    ada, ben = make_household({"Ada": "e", "Ben": "e"}, {"Cook": DAILY})
    change_chore(ada.household, "Cook", standing=[[0, ben.pk]])
    page = as_member(ben).get(split_round(ada).round.get_absolute_url())
    assert "some of them are standing turns" in text(page)

"""Setting a chore's clock times, and what its turns make of them."""

from datetime import time

import pytest
from django.utils import translation

from allocator.frequency import Frequency
from chores_site.households.models import Chore
from chores_site.rounds.daily.lists import in_order
from chores_site.rounds.models import Turn
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.households.posting import form_with
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import change_chore, day

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def ada():
    return make_household({"Ada": "ee"}, {"Feed": DAILY, "Walk": DAILY})[0]


@pytest.fixture
def edit(ada, as_member):
    client, url = as_member(ada), at(ada, "chore", stored(ada).pk)

    def post(**changes):
        return client.post(url, form_with("initial-name", client.get(url)) | changes, follow=True)

    return post


def stored(member, name="Feed"):
    return member.household.chores.get(name=name)


def test_a_typed_name_keeps_its_time(ada, as_member):
    data = {"name": "Nursery drop-off, weekdays 8:15", "how_often": "weekly"}
    assert "at 08:15" in text(as_member(ada).post(at(ada, "chores"), data, follow=True))
    chore = stored(ada, "Nursery drop-off")
    assert (chore.weekdays, chore.times_of_day) == ("01234", ["08:15"])


def test_parts_of_the_day_and_clock_times_are_one_choice(ada, edit):
    edit(times_of_day=["morning"])
    edit(clock_times="8:15")
    assert (stored(ada).times_of_day, stored(ada).times) == (["08:15"], 1)
    edit(times_of_day=["evening"])
    assert (stored(ada).times_of_day, stored(ada).times) == (["08:15", "evening"], 2)
    edit(times_of_day=[], clock_times="6pm, 7h30")
    edit(room="Hall")
    assert stored(ada).times_of_day == ["07:30", "18:00"]


@pytest.mark.parametrize("typed", ["25:00", "8:75", "soon", "8:15 sharp", "20 min"])
def test_what_is_no_time_is_refused(ada, edit, typed):
    assert "Give a time such as 8:15" in text(edit(clock_times=typed))
    assert stored(ada).times_of_day == []


def test_the_reply_names_an_overlap_that_nobody_can_take_over(ada, edit):
    change_chore(ada.household, "Walk", times_of_day=["08:00"])
    split_round(ada)
    page = text(edit(clock_times="8"))
    assert "At the same time as another turn of Ada: Feed" in page


def turn_at(*times, number=1, frequency=DAILY):
    chore = Chore(name="Feed", frequency=frequency, times_of_day=list(times))
    return Turn(chore=chore, number=number, day=day(0))


def test_a_turn_has_its_own_time_in_the_readers_language():
    second = turn_at("morning", "18:30", number=2, frequency=Frequency(2, 1, "day"))
    assert (second.time, second.time_of_day, second.when) == (time(18, 30), None, "18:30")
    with translation.override("en-us"):
        assert turn_at("18:30").title == "Feed · 6:30 p.m."
    assert (turn_at("evening").time, turn_at("evening").title) == (None, "Feed")


def test_turns_are_in_the_order_of_the_day():
    times = ["07:00", "morning", "12:30", "afternoon", "evening", "22:00"]
    turns = [turn_at(), *map(turn_at, reversed(times))]
    assert [turn.when for turn in in_order(turns)] == [*times, ""]


def test_the_api_keeps_the_two_kinds_of_time_in_their_own_fields(ada):
    call, path = Caller(ada), f"chores/{stored(ada).pk}"

    def patch(**body):
        chore = call("PATCH", path, body)
        return chore["frequency"], chore["times_of_day"], chore["times"]

    assert patch(times_of_day=["evening"]) == ("daily", ["evening"], [])
    assert patch(times=["08:15"]) == ("daily", [], ["08:15"])
    assert patch(times_of_day=[]) == ("daily", [], ["08:15"])
    assert patch(frequency="daily at 9am") == ("daily", [], ["09:00"])
    assert patch(times=["03:00"], times_of_day=["evening"]) == (
        "twice a day",
        ["evening"],
        ["03:00"],
    )
    for body in ({"times": ["8:15"]}, {"times": ["08:00", "09:00"], "frequency": "weekly"}):
        status, _code, field = call.refusal("PATCH", path, body)
        assert (status, field.partition(".")[0]) == (422, "times")

"""Settings that do not go together, through each way of entering a chore."""

from datetime import date

import pytest
from django.test import Client
from django.urls import reverse

from allocator.frequency import Frequency
from allocator.sheets import read_sheet
from chores_site.households.errors import RefusedError
from chores_site.households.models import Chore
from chores_site.households.services import importing
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import make_household, make_user, split_round
from tests.chores_site.households.posting import form_with
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import MONDAY

pytestmark = pytest.mark.usefixtures("db", "clock")

BOTH = ["morning", "evening"]
SET_WEEKDAYS = "choose set weekdays"


@pytest.fixture
def ada():
    return make_household({"Ada": "", "Ben": "", "Kim": ""}, {})[0]


@pytest.fixture
def add(ada, as_member):
    client = as_member(ada)
    plain = {"name": "Feed", "how_often": "weekly"}
    return lambda **fields: client.post(at(ada, "chores"), plain | fields)


@pytest.fixture
def edit(ada, as_member):
    """Stores a chore with no check, as an earlier release may have, and edits it on its page."""

    def store_and_edit(stored, **changes):
        client, chore = as_member(ada), ada.household.chores.create(name="Feed", **stored)
        url = at(ada, "chore", chore.pk)
        return client.post(url, form_with("initial-name", client.get(url)) | changes)

    return store_and_edit


def found_with(line):
    client = Client()
    client.force_login(make_user())
    facts = {"name": "Flat", "founder": "Ada", "time_zone": "UTC"}
    return client.post(reverse("found"), facts | {"typed": line})


@pytest.mark.parametrize("way", ["form", "typed", "import", "api"])
def test_daily_in_the_morning_and_evening_is_a_turn_for_each(ada, add, way):
    if way == "form":
        add(how_often="daily", times_of_day=BOTH)
    elif way == "typed":
        add(name="Feed - daily - morning + evening")
    elif way == "import":
        importing.apply(read_sheet("Chore,How often,Rules\nFeed,daily,morning + evening"), ada)
    else:
        body = {"name": "Feed", "frequency": "daily", "times_of_day": BOTH}
        Caller(ada)("POST", "chores", body, status=201)
        Caller(ada)("POST", "chores", body, status=200)
    turns = split_round(ada).round.turns.filter(day=MONDAY).order_by("number")
    assert [turn.time_of_day for turn in turns] == BOTH


def test_a_new_household_gets_a_turn_for_each_time_too():
    found_with("Feed - daily - morning + evening")
    assert Chore.objects.get().frequency == Frequency(2, 1, "day")


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"how_often": "daily", "usual_days": [5, 6]}, SET_WEEKDAYS),
        ({"how_often": "twice-a-day", "usual_days": [5]}, SET_WEEKDAYS),
        ({"how_often": "every-2-days", "usual_days": [5]}, SET_WEEKDAYS),
        ({"name": "Feed, daily, usually on the weekend"}, SET_WEEKDAYS),
        ({"how_often": "weekdays", "weekdays": [1], "usual_days": [5]}, "has set days"),
        ({"how_often": "monthly", "day_of_month": 3, "usual_days": [5]}, "has set days"),
        ({"how_often": "once", "first_due": "2027-03-09", "usual_days": [5]}, "is on that date"),
        ({"kind": "anyone", "usual_days": [5]}, "takes no usual day"),
        ({"kind": "anyone", "times_of_day": ["morning"]}, "takes no time of day"),
        ({"kind": "anyone", "first_due": "2027-03-09"}, "takes no due day"),
        ({"times_of_day": BOTH}, "comes every day"),
        ({"how_often": "every-2-days", "times_of_day": BOTH}, "comes every day"),
        ({"how_often": "twice-a-day", "times_of_day": [*BOTH, "afternoon"]}, "do not match"),
        ({"name": "Feed, 3 times a day", "times_of_day": BOTH}, "do not match"),
        ({"name": "Feed, in turns, everyone does their own"}, "can be taken in turns"),
        ({"name": "Feed, daily, 2 people, whoever gets to it"}, "can need several people"),
        ({"name": "Feed, one person keeps it, in pairs"}, "can need several people"),
        (
            {"how_often": "once", "first_due": "2027-03-09", "season_first": 6, "season_last": 8},
            "never falls in its season",
        ),
        (
            {"how_often": "other", "times": 2, "every": 1, "unit": "month", "day_of_month": 3},
            "set day of the month",
        ),
    ],
)
def test_the_form_refuses_what_cannot_be_planned(ada, add, fields, words):
    assert words in text(add(**fields))
    assert not ada.household.chores.exists()


def test_a_pin_is_not_taken_in_turns(ada, add):
    assert "cannot be taken in turns" in text(add(pinned_to=ada.pk, in_turns="on"))
    pinned = add(name="Feed, whoever gets to it", pinned_to=ada.pk)
    assert "cannot always go to one member" in text(pinned)


@pytest.mark.parametrize(
    ("fields", "stored"),
    [
        ({"how_often": "twice-a-week", "usual_days": [5, 6]}, {"usual_days": "56"}),
        ({"how_often": "3-a-week", "usual_days": [5]}, {"usual_days": "5"}),
        ({"how_often": "quarterly", "usual_days": [5, 6]}, {"usual_days": "56"}),
        ({"how_often": "once", "usual_days": [5]}, {"usual_days": "5"}),
        ({"kind": "own", "usual_days": [5]}, {"usual_days": "5"}),
        ({"people": 2, "usual_days": [5], "in_turns": "on"}, {"usual_days": "5", "people": 2}),
        ({"how_often": "weekdays", "weekdays": [1], "usual_days": [1]}, {"usual_days": ""}),
        ({"how_often": "daily", "usual_days": range(7)}, {"usual_days": ""}),
        ({"how_often": "twice-a-day", "times_of_day": ["morning"]}, {"times": 2}),
        (
            {"how_often": "weekdays", "weekdays": range(7), "times_of_day": BOTH},
            {"times": 2, "unit": "day"},
        ),
    ],
)
def test_the_form_takes_what_can_be_planned(ada, add, fields, stored):
    add(**fields)
    assert ada.household.chores.values(*stored).get() == stored


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"frequency": "daily", "usual_days": ["sat", "sun"]}, "usual_days"),
        ({"times_of_day": BOTH}, "times_of_day"),
        ({"kind": "own", "in_turns": True}, "in_turns"),
        ({"kind": "kept", "people": 2}, "people"),
    ],
)
def test_the_api_names_the_field(ada, body, field):
    caller = Caller(ada)
    chore = caller("POST", "chores", {"name": "Mop"}, status=201)
    assert caller.refusal("POST", "chores", {"name": "Feed"} | body) == (422, "invalid", field)
    assert caller.refusal("PATCH", f"chores/{chore['id']}", body) == (422, "invalid", field)


def test_a_new_household_is_told_the_line():
    page = text(found_with("Mop\nFeed, daily, usually Saturday + Sunday"))
    assert "Line 2" in page
    assert SET_WEEKDAYS in page


def test_an_import_with_a_conflict_saves_nothing(ada):
    sheet = read_sheet("Chore,How often,Rules\nMop,weekly,\nFeed,daily,usually Saturday")
    with pytest.raises(RefusedError, match=SET_WEEKDAYS):
        importing.apply(sheet, ada)
    assert not ada.household.chores.exists()


def test_a_stored_conflict_does_not_block_other_changes(ada, edit):
    stored = {"unit": "day", "usual_days": "56", "in_turns": True, "pinned_to": ada}
    assert edit(stored, note="Half a tin").status_code == 302
    chore = ada.household.chores.get()
    Caller(ada)("PATCH", f"chores/{chore.pk}", {"paused": True, "usual_days": ["sat", "sun"]})
    chore.refresh_from_db()
    assert (chore.note, chore.paused, chore.usual_days) == ("Half a tin", True, "56")


@pytest.mark.parametrize(
    ("stored", "changes", "words"),
    [
        ({"usual_days": "5"}, {"how_often": "daily"}, SET_WEEKDAYS),
        ({"unit": "day", "times": 2, "times_of_day": BOTH}, {"how_often": "daily"}, "do not match"),
    ],
)
def test_an_edit_that_makes_a_conflict_is_refused(edit, stored, changes, words):
    assert words in text(edit(stored, **changes))


@pytest.mark.parametrize(
    ("stored", "changes", "after"),
    [
        ({"unit": "day", "times_of_day": BOTH}, {}, {"times": 2}),
        (
            {"unit": "day", "times": 2, "times_of_day": BOTH},
            {"times_of_day": [*BOTH, "afternoon"]},
            {"times": 3},
        ),
        (
            {"people": 2, "in_turns": True, "every": 2, "first_due": date(2027, 3, 9)},
            {"kind": "anyone"},
            {"people": 1, "in_turns": False, "first_due": None},
        ),
    ],
)
def test_an_edit_takes_the_obvious_meaning(ada, edit, stored, changes, after):
    edit(stored, **changes)
    assert ada.household.chores.values(*after).get() == after


@pytest.mark.parametrize(
    "line",
    [
        "Ironing, each does their own (Ada + Kim)",
        "Ironing, each does their own (ada and kim), weekly",
        "Ironing (weekly, each does their own (Kim, Ada))",
    ],
)
def test_a_typed_own_chore_is_for_those_named(ada, add, line):
    add(name=line)
    chore = ada.household.chores.get()
    own_for = chore.details(ada.household.members.all()).own_for
    assert (chore.name, chore.kind, chore.paused) == ("Ironing", "own", False)
    assert own_for == ("Ada", "Kim")


def test_a_typed_name_that_is_no_members_is_refused(add):
    line = "Ironing, each does their own (Ada + Zoe)"
    assert "Zoe is not a member" in text(add(name=line))
    assert "Ada is not a member" in text(found_with(line))
    assert not Chore.objects.exists()

"""An exported list imports back with every field of every chore."""

from datetime import date
from pathlib import Path

import pytest
from django.urls import reverse

from allocator.sheets import read_sheet
from chores_site.households.models import Chore
from chores_site.households.queries import next_due
from chores_site.households.services import importing
from tests.chores_site.builders import make_household

pytestmark = pytest.mark.usefixtures("db", "clock")

RESAVED = Path(__file__).parent / "libreoffice"
# These belong to one household's past, and not to its list.
NOT_EXPORTED = {
    "id",
    "household",
    "removed_at",
    "changed_at",
    "planned_from",
    "first_due_given",
    "finished",
    "last_done_on",
    "needed_since",
}
FIELDS = [field for field in Chore._meta.concrete_fields if field.name not in NOT_EXPORTED]


def homes():
    return (make_household({"Ada": "", "Mo": ""}, {}) for _ in range(2))


def add_chores(ada, mo):
    return [*add_resaved_chores(ada, mo), *add_timed_chores(ada, mo)]


def add_timed_chores(ada, mo):
    rows = {
        "Ya": {"unit": "day", "standing": [[0, ada.pk], [2, mo.pk]], "times_of_day": ["00:30"]},
        "Yb": {"unit": "day", "times": 3, "times_of_day": ["03:00", "08:15", "evening"]},
        "Yc": {"unit": "day", "times": 2, "times_of_day": ["morning", "18:00"], "in_turns": True},
        "Yd": {"times_of_day": ["01:30"], "people": 2, "usual_days": "5"},
    }
    return [ada.household.chores.create(name=name, **values) for name, values in rows.items()]


def add_resaved_chores(ada, mo):
    """Add the chores that the files under RESAVED have."""
    timed = {"minutes": 25, "minutes_guessed": False}
    rows = {
        "Xa": {
            "room": "Hall",
            "note": "One\nTwo; three",
            "emoji": "👩‍🍳",
            "pinned_to": mo,
            **timed,
        },
        "Xb": {"times": 2, "every": 2, "weekdays": "03", "emoji": "👍", "people": 2},
        "Xc": {"unit": "month", "day_of_month": 15, "first_due": date(2027, 4, 15), "paused": True},
        "Xd": {"unit": "month", "week_of_month": 2, "weekdays": "5", "kind": "kept"},
        "Xe": {"kind": "own", "own_for": [mo.pk], "season_first": 11, "season_last": 2},
        "Xf": {"times_of_day": ["evening"], "usual_days": "5", "in_turns": True},
        "Xg": {"every": 3, "by_calendar": True, "first_due": date(2027, 1, 4)},
        "Xh": {"unit": "once", "first_due": date(2027, 3, 9), "pinned_to": ada},
        "=Küche – Öl à l’œil": {"room": "@home", "note": "- dust; =mop\n+1 شستن", "emoji": "🧹"},
        "Wash up": {"unit": "day", **timed},
    }
    return [ada.household.chores.create(name=name, **values) for name, values in rows.items()]


def copy_over(client, ada, other, extension="csv"):
    ada.household.counts_minutes = True
    ada.household.save()
    client.force_login(ada.user)
    file = client.get(reverse("chore_sheet", args=[ada.household_id, extension])).content
    sheet = read_sheet(file)
    assert not sheet.skipped
    assert not any(chore.doubt for chore in sheet.chores)
    importing.apply(sheet, other)
    return sheet


def listed(household):
    names = dict(household.members.values_list("pk", "name"))
    rows = list(household.chores.values(*(field.name for field in FIELDS)))
    for row in rows:
        row["pinned_to"] = names.get(row["pinned_to"])
        row["standing"] = [(weekday, names[pk]) for weekday, pk in row["standing"]]
        row["own_for"] = [names[pk] for pk in row["own_for"]]
    return rows


def test_every_field_is_set_in_some_chore_here():
    """When a chore gains a field, set it in `add_chores`. The next test then wants it exported."""
    chores, plain = add_chores(*next(homes())), Chore()
    unset = [
        f.name
        for f in FIELDS
        if all(getattr(c, f.attname) == getattr(plain, f.attname) for c in chores)
    ]
    assert unset == []


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_every_field_comes_back(client, extension):
    (ada, mo), (other, _mo) = homes()
    add_chores(ada, mo)
    copy_over(client, ada, other, extension)
    assert listed(other.household) == listed(ada.household)


@pytest.mark.parametrize("path", sorted(RESAVED.glob("*-to-*")), ids=lambda path: path.name)
def test_an_export_that_libreoffice_has_saved_comes_back(path):
    (ada, mo), (other, _mo) = homes()
    add_resaved_chores(ada, mo)
    importing.apply(read_sheet(path.read_bytes()), other)
    assert listed(other.household) == listed(ada.household)


def test_a_chore_that_counts_from_its_last_tick_keeps_its_next_day(client):
    (ada, _), (other, _) = homes()
    days = {"first_due": date(2027, 1, 4), "last_done_on": date(2027, 2, 20)}
    ada.household.chores.create(name="Oven", every=3, **days)
    copy_over(client, ada, other)
    assert next_due(other.household.chores.get(), other.household.today()) == date(2027, 3, 13)


def test_the_preview_names_whoever_has_a_pin_and_is_no_member(client):
    (ada, mo), (kim,) = next(homes()), make_household({"Kim": ""}, {})
    add_chores(ada, mo)
    assert importing.preview(copy_over(client, ada, kim), kim).strangers == ["Ada", "Mo"]
    assert not kim.household.chores.exclude(pinned_to=None).exists()

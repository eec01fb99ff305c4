from datetime import date

import pytest

from allocator.frequency import Frequency
from tests.chores_site.builders import make_household
from tests.chores_site.reading import HTMX, as_rendered, at, text


@pytest.fixture
def ada(db):
    return make_household({"Ada": "eee", "Ben": "xee"})[0]


@pytest.mark.parametrize(
    ("fields", "frequency"),
    [
        ({"how_often": "twice-a-week"}, Frequency(2)),
        ({"how_often": "other", "times": 2, "every": 3, "unit": "day"}, Frequency(2, 3, "day")),
        ({"how_often": "weekdays", "weekdays": [3, 0]}, Frequency(2, 1, "week", (0, 3))),
        ({"how_often": "monthly", "day_of_month": 31}, Frequency(1, 1, "month", (), 31)),
        ({"how_often": "once"}, Frequency(1, 1, "once")),
    ],
)
def test_a_chore_keeps_its_frequency_through_the_edit_form(ada, as_member, fields, frequency):
    client = as_member(ada)
    client.post(at(ada, "chores"), {"name": "Dust"} | fields)
    chore = ada.household.chores.get(name="Dust")
    assert chore.frequency == frequency
    form = client.get(at(ada, "chore", chore.pk)).context["edit_form"]
    client.post(at(ada, "chore", chore.pk), as_rendered(form) | {"name": "Dust well"})
    assert ada.household.chores.get(name="Dust well").frequency == frequency


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"name": ""}, "Type a name."),
        ({"name": "WASH  UP"}, "“Wash up” is already on the list."),
        ({"how_often": "weekdays"}, "Fill this in"),
        ({"how_often": "other", "times": 0, "every": 1, "unit": "day"}, "greater than or equal"),
        ({"first_due": "0002-01-01"}, "Check the year"),
    ],
)
def test_a_bad_chore_is_refused_in_place(ada, as_member, wrong, message):
    data = {"name": "Dust", "how_often": "weekly", "note": "Top shelf too"} | wrong
    page = as_member(ada).post(at(ada, "chores"), data)
    assert message in text(page)
    assert "Top shelf too</textarea>" in page.text
    # With JavaScript the browser still has what was typed, and needs only the reason.
    reason = as_member(ada).post(at(ada, "chores"), data, headers=HTMX)
    assert (reason.status_code, message in reason.text) == (422, True)
    assert ada.household.chores.count() == 3


def test_removing_can_be_undone_with_the_marks_and_the_pin(ada, as_member):
    ada.household.chores.update(pinned_to=ada)
    client, chore = as_member(ada), ada.household.chores.get(name="Bins")
    assert "Undo" in text(client.post(at(ada, "remove_chore", chore.pk)))
    assert "Bins" not in text(client.get(at(ada, "marks")))
    client.post(at(ada, "restore_chore", chore.pk))
    assert "3 of 3 chores marked" in text(client.get(at(ada, "marks")))
    assert ada.household.chores.get(name="Bins").pinned_to == ada


def test_starters_are_added_once(ada, as_member):
    for _ in range(2):
        as_member(ada).post(at(ada, "add_starters"), {"starter": ["Dust", "Vacuum", "Made up"]})
    assert [c.name for c in ada.household.chores.all()] == ["Wash up", "Vacuum", "Bins", "Dust"]


def test_everyone_sees_who_cannot_and_no_pin_goes_against_it(ada, as_member):
    ben, chore = ada.household.members.get(name="Ben"), ada.household.chores.get(name="Wash up")
    assert "Ben can’t do it" in text(as_member(ben).get(at(ben, "chores")))
    data = {"name": "Wash up", "how_often": "daily", "pinned_to": ben.pk}
    assert "cannot be pinned" in text(as_member(ada).post(at(ada, "chore", chore.pk), data))


def test_an_old_form_keeps_what_has_changed_since(ada, as_member):
    client, bins = as_member(ada), ada.household.chores.filter(name="Bins")
    url = at(ada, "chore", bins.get().pk)
    old = as_rendered(client.get(url).context["edit_form"])
    bins.update(every=2, first_due=date(2030, 1, 1))
    client.post(url, old | {"note": "Green one"})
    assert bins.values_list("every", "first_due", "note").get() == (
        2,
        date(2030, 1, 1),
        "Green one",
    )

"""A form that is refused, corrected and sent again saves all that was changed in it."""

import pytest

from tests.chores_site.builders import make_household
from tests.chores_site.households.posting import form_with
from tests.chores_site.reading import at


@pytest.fixture
def pair(db):
    return make_household({"Ada": "", "Ben": ""}, minutes=[10, 20, 30])


def save_after_mistakes(client, url, changes, field):
    """Make the changes, leave `field` empty twice, and then put its value back."""
    first = form_with(f"initial-{field}", client.get(url))
    values = first | changes
    for _attempt in range(2):
        refused = client.post(url, values | {field: ""})
        assert refused.status_code == 200
        values = form_with(f"initial-{field}", refused)
    assert client.post(url, values | {field: first[field]}).status_code == 302


@pytest.mark.parametrize(
    ("before", "changes", "after"),
    [
        ({}, {"times_of_day": ["evening"]}, {"times_of_day": ["evening"]}),
        ({}, {"usual_days": [0]}, {"usual_days": "0"}),
        ({}, {"how_often": "weekdays", "weekdays": [1, 4]}, {"weekdays": "14"}),
        ({}, {"paused": "on", "room": "Hall"}, {"paused": True, "room": "Hall"}),
        ({"usual_days": "5"}, {"usual_days": []}, {"usual_days": ""}),
        ({"paused": True}, {"paused": []}, {"paused": False}),
    ],
)
def test_a_chore_keeps_its_boxes(pair, as_member, before, changes, after):
    ada, _ben = pair
    bins = ada.household.chores.filter(name="Bins")
    bins.update(**before)
    save_after_mistakes(as_member(ada), at(ada, "chore", bins.get().pk), changes, "name")
    assert bins.values(*after).get() == after


def test_a_chore_keeps_its_members(pair, as_member):
    ada, ben = pair
    bins = ada.household.chores.filter(name="Bins")
    changes = {"kind": "own", "own_for": [ben.pk]}
    save_after_mistakes(as_member(ada), at(ada, "chore", bins.get().pk), changes, "name")
    assert bins.get().own_for == [ben.pk]


def test_the_other_forms_keep_their_changes(pair, as_member):
    ada, ben = pair
    client, household = as_member(ada), ada.household
    first, second, _third = household.chores.all()
    settings = {"counts_missed": "on", "start_weekday": 0}
    save_after_mistakes(client, at(ada, "settings"), settings, "name")
    save_after_mistakes(client, at(ada, "member", ben.pk), {"is_admin": "on"}, "name")
    save_after_mistakes(
        client, at(ada, "times"), {f"minutes-{first.pk}": 7}, f"minutes-{second.pk}"
    )
    for row in (household, ben, first):
        row.refresh_from_db()
    assert household.counts_missed_since is not None
    assert (household.start_weekday, ben.is_admin, first.minutes) == (0, True, 7)

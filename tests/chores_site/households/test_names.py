"""Names that cannot be seen, or cannot be told from another."""

import pytest

from allocator.names import look_key, name_key
from chores_site.households import invitations
from chores_site.households.models import Member
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import make_household, split_round
from tests.chores_site.households.posting import form_with
from tests.chores_site.reading import at, text

FILLER = "\u3164"
INVISIBLE = [FILLER, "\u115f\u1160", "\uffa0", "\u2800", "\u034f", "\ufe0f", "\u200d \u17b4"]
# An emoji, Persian, Hindi, Sinhala, a keycap, and the flag of Wales.
WITH_JOINERS = [
    "👩\u200d🍳",
    "علی\u200cرضا",
    "लक्\u200dष्मी",
    "ශ්\u200dරී",
    "1\ufe0f\u20e3",
    "🏴\U000e0067\U000e0062\U000e0077\U000e006c\U000e0073\U000e007f",
]
LIKE_BEN = [
    "B\u200den",
    "Ben\u200c",
    "Be\u00adn",
    "Ben\u2060",
    "Ben\u3164",
    "B\u0435n",
    "Ben\ufe0f",
]


@pytest.fixture
def ada(db):
    return make_household({"Ada": "", "Ben": ""})[0]


@pytest.mark.parametrize("name", INVISIBLE, ids=ascii)
def test_an_invisible_name_is_no_name(ada, as_member, name):
    for page in ("add_member", "chores"):
        reply = as_member(ada).post(at(ada, page), {"name": name, "how_often": "weekly"})
        assert "Type a name." in text(reply)


@pytest.mark.parametrize("name", WITH_JOINERS, ids=ascii)
def test_a_name_keeps_its_joiners(ada, as_member, name):
    as_member(ada).post(at(ada, "add_member"), {"name": name})
    assert ada.household.members.last().name == name


@pytest.mark.parametrize("name", LIKE_BEN, ids=ascii)
def test_a_look_alike_has_the_same_look_but_keeps_its_stored_key(name):
    assert look_key(name) == look_key("Ben")
    assert name_key(name) != name_key("Ben")


def test_names_that_look_different_stay_apart():
    scotland = "🏴\U000e0067\U000e0062\U000e0073\U000e0063\U000e0074\U000e007f"
    names = [*WITH_JOINERS, scotland, "Zoe", "Zoë", "Jo B", "Job", "Вера", "Vera", "👍", "👍🏽"]
    assert len({look_key(name) for name in names}) == len(names)
    assert look_key("Jo\u3164B") == look_key("Jo B")


@pytest.mark.parametrize("name", LIKE_BEN, ids=ascii)
def test_a_look_alike_is_taken(ada, as_member, client, name):
    admin = as_member(ada)
    for page in ("add_member", "profile"):
        assert "There is already a Ben" in text(admin.post(at(ada, page), {"name": name}))
    assert "Is that you?" in text(client.post(invitations.path(ada.household), {"name": name}))
    ada.household.chores.create(name="Ben")
    reply = admin.post(at(ada, "chores"), {"name": name, "how_often": "weekly"})
    assert "is already on the list" in text(reply)


def test_stored_chores_that_look_alike_can_be_edited(ada):
    chore = ada.household.chores.create(name="Bi\u200dns")
    assert Caller(ada)("PATCH", f"chores/{chore.pk}", {"room": "Hall"})["room"] == "Hall"


def test_quick_split_refuses_a_look_alike(client, db):
    page = client.post("/quick/", {"people": "Ben, B\u200den", "chores": "Mop"})
    assert "is here twice" in text(page)


def test_names_that_are_stored_already_keep_working(ada, as_member):
    household, client = ada.household, as_member(ada)
    names = [FILLER, FILLER * 2, "B\u200den"]
    for name in names:
        member = Member.objects.create(household=household, name=name, joined_on=household.today())
        url = at(ada, "member", member.pk)
        client.post(url, form_with("initial-name", client.get(url)) | {"share_percent": 50})
    assert [member.name for member in household.members.filter(share_percent=50)] == names
    chore = household.chores.create(name=FILLER)
    assert Caller(ada)("PATCH", f"chores/{chore.pk}", {"room": "Hall"})["name"] == FILLER
    assert len(split_round(ada).member_ids) == 5

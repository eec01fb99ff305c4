import pytest
from django.test import Client

from chores_site.households import invitations
from chores_site.households.models import Household
from tests.chores_site.builders import make_household, make_user
from tests.chores_site.reading import at, text

pytestmark = pytest.mark.django_db
FORM = {"name": "Elm Street", "founder": "Ada", "time_zone": "Pacific/Auckland"}


@pytest.fixture
def founder(client):
    client.force_login(make_user())
    return client


def test_ticked_and_typed_chores_come_with_the_household(founder):
    typed = "- Feed the fish (daily)\r\n\r\nvacuum x2\nwash UP\nDescale the kettle"
    reply = founder.post("/h/new/", FORM | {"starter": ["Wash up", "Vacuum"], "typed": typed})
    household = Household.objects.get()
    assert reply["Location"] == f"/h/{household.pk}/marks/"
    assert household.time_zone == "Pacific/Auckland"
    assert {chore.name: chore.how_often for chore in household.chores.all()} == {
        "Feed the fish": "daily",
        "Vacuum": "twice a week",
        "Descale the kettle": "weekly",
        "Wash up": "daily",
    }


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"name": " \u200b "}, "Type a name."),
        ({"time_zone": "Mars/Olympus"}, "Select a valid choice"),
        ({"typed": "Dust\n" + "x" * 81}, "Line 2"),
        ({"typed": "\n".join(f"Chore no. {n}a" for n in range(500))}, "at most 500 chores"),
    ],
)
def test_a_refused_household_saves_nothing_and_loses_nothing(founder, wrong, message):
    page = founder.post("/h/new/", FORM | {"starter": "Wash up"} | wrong)
    assert message in text(page)
    assert 'value="Wash up" checked' in page.text
    assert not Household.objects.exists()


def test_a_name_is_all_it_takes_to_join_and_a_second_press_adds_nobody(client):
    [ada] = make_household({"Ada": ""})
    link = invitations.path(ada.household)
    assert client.post(link, {"name": "  Kim \n Lee"})["Location"] == at(ada, "marks")
    assert client.post(link, {"name": "Kim Lee"})["Location"] == at(ada, "household")
    assert [member.name for member in ada.household.members.all()] == ["Ada", "Kim Lee"]


@pytest.mark.parametrize(
    ("name", "message"), [("", "Type a name."), ("aDA", "Ada is here already")]
)
def test_an_empty_or_taken_name_is_refused_in_place(client, name, message, django_user_model):
    [ada] = make_household({"Ada": ""})
    page = client.post(invitations.path(ada.household), {"name": name})
    assert message in text(page)
    assert page.context["form"]["name"].value() == name
    assert django_user_model.objects.count() == 1


def test_a_revoked_invitation_says_so_and_a_new_one_works(scene, as_member):
    admin = as_member(scene.admin)
    admin.post(scene.url("invitation"), {"revoke": ""})
    assert "no longer works" in text(Client().post(scene.url("join"), {"name": "Kim"}))
    new = admin.post(scene.url("invitation"), follow=True).context["invitation"]
    assert Client().get(new).status_code == 200
    assert Client().get(scene.url("join")).status_code == 404

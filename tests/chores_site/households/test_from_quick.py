"""From a quick split into a household."""

import re
from html import unescape

import pytest
from django.urls import reverse

from allocator.models import KeptSplit
from allocator.quick.views import _example
from chores_site.accounts import guests
from chores_site.households.models import Chore, Household
from tests.allocator.quick.pages import send, start
from tests.chores_site.builders import PASSWORD, make_household, make_user
from tests.chores_site.reading import text

pytestmark = pytest.mark.usefixtures("db", "clock")

BECOME, FOUND = "/quick/household/", "/h/new/?quick"
FORM = {"name": "Elm Street", "founder": "Ben", "time_zone": "UTC"}
# A chore's name, how often it comes, and its details.
CHORES = [
    ("Oven", "every 3 months", ""),
    ("Bills", "monthly", "one person keeps it"),
    ("Paint the shed", "one-off", ""),
    ("Bins", "Mon, Thu", "taken in turns"),
    ("Mow", "fortnightly", "April to October"),
    ("Buy milk", "weekly", "whoever gets to it"),
]
TYPED = "\n".join(", ".join(filter(None, chore)) for chore in CHORES)


@pytest.fixture
def founder(client):
    client.force_login(make_user())
    return client


def chores_of_household_from(client, page):
    assert send(client, page, to=BECOME).url == FOUND
    client.post(FOUND, FORM)
    return [(chore.name, chore.how_often, chore.rules) for chore in Chore.objects.all()]


def kept_page(client, page):
    return client.get(send(client, page, to="/quick/keep/").url)


def test_a_quick_split_becomes_a_household_through_signing_up(client):
    sign_up = client.post(BECOME, _example().fields()).url
    found = client.post(sign_up, {"username": "ben", "password1": PASSWORD}).url
    assert "Bins twice a week · 5 min" in text(client.get(found))
    client.post(found, FORM)
    household = Household.objects.get()
    assert [(c.name, c.how_often, c.minutes) for c in household.chores.all()][:2] == [
        ("Wash up", "daily", 20),
        ("Bins", "twice a week", 5),
    ]
    people = [
        (m.name, m.is_admin, m.marks.filter(value="easy").count()) for m in household.members.all()
    ]
    assert people == [("Ben", True, 2), ("Ada", False, 2), ("Mo", False, 2)]


def test_an_unfinished_one_does_not(client):
    assert client.post(BECOME, {}).status_code == 400


def test_typed_chores_keep_their_frequencies_and_details(founder):
    assert chores_of_household_from(founder, start(founder, items=TYPED)) == CHORES


def test_so_do_those_of_a_kept_split(founder):
    page = kept_page(founder, start(founder, items=TYPED))
    assert chores_of_household_from(founder, page) == CHORES


@pytest.mark.parametrize(("heading", "mark"), [("", ""), (";Ben", ";easy")])
def test_so_do_those_of_a_sheet(founder, heading, mark):
    rows = [f"Chore;How often;Rules{heading}", *(";".join(chore) + mark for chore in CHORES)]
    page = send(founder, start(founder), pasted="\n".join(rows), read="")
    assert chores_of_household_from(founder, page) == CHORES


def test_a_note_goes_to_the_household_and_not_into_a_kept_link(founder):
    page = start(founder, items="Oven - monthly - key under the mat")
    assert "mat" not in kept_page(founder, page).context["kept"].items
    chores_of_household_from(founder, page)
    assert Chore.objects.get().note == "key under the mat"


def test_a_split_that_was_kept_without_its_list_gives_its_week(founder):
    link = send(founder, start(founder, items="Mop x2\nCook × 36"), to="/quick/keep/").url
    assert KeptSplit.objects.get().items == "Mop × 2\nCook × 36"
    KeptSplit.objects.update(items="")
    assert chores_of_household_from(founder, founder.get(link)) == [
        ("Mop", "twice a week", ""),
        ("Cook", "5 times a day", ""),
    ]


def test_a_split_that_an_earlier_release_left_waiting_is_founded(founder):
    session = founder.session
    session["quick_split"] = {
        "chores": [["Mop", 2, 10, 1, "kept"]],
        "people": [["Ben", {"Mop": "easy"}, None]],
    }
    session.save()
    founder.post(FOUND, FORM)
    chore = Chore.objects.get()
    assert (chore.how_often, chore.minutes, chore.kind) == ("twice a week", 10, "kept")


def test_a_chore_that_cannot_be_planned_is_refused_before_signing_up(client):
    reply = send(client, start(client, items="Mop, daily, usually Saturday"), to=BECOME)
    assert reply.status_code == 400
    assert "Mop: A chore that comes daily" in text(reply)


def test_the_split_survives_choosing_sign_in(client):
    user = make_user()
    sign_up = client.get(client.post(BECOME, _example().fields()).url)
    link = unescape(re.search(r'href="([^"]+)">Sign in<', sign_up.text)[1])
    assert "signed out" not in text(client.get(link))
    assert client.post(link, {"login": user.username, "password": PASSWORD}).url == FOUND
    assert "From your quick split" in text(client.get(FOUND))


def test_it_survives_a_detour_that_drops_the_next_page(client):
    ada, *_ = make_household()
    client.post(BECOME, _example().fields())
    credentials = {"login": ada.user.username, "password": PASSWORD}
    assert client.post(reverse("account_login"), credentials).url == FOUND
    assert "Start from your quick split" in text(client.get(reverse("found")))


def test_it_survives_a_guests_code(client):
    _ada, ben, _sam = make_household()
    client.post(BECOME, _example().fields())
    add_password = client.post(reverse("enter"), {"text": guests.issue_code(ben.user)}, follow=True)
    fields = {"username": "ben", "password": PASSWORD}
    page = client.post(add_password.redirect_chain[-1][0], fields, follow=True)
    assert "From your quick split" in text(page)


def test_a_second_press_founds_no_empty_household(founder):
    chores_of_household_from(founder, start(founder))
    assert "No quick split is waiting" in text(founder.post(FOUND, FORM, follow=True))
    assert Household.objects.count() == 1


def test_a_typed_line_that_names_a_chore_of_the_split_is_refused(founder):
    founder.post(BECOME, _example().fields())
    page = founder.post(FOUND, FORM | {"typed": "Dust\nbins, daily, 10 min"})
    assert "“bins” is in your split already" in text(page)
    assert not Household.objects.exists()


def test_signing_in_leads_home_again_once_the_household_is_founded(client):
    sign_up = client.post(BECOME, _example().fields()).url
    client.post(client.post(sign_up, {"username": "ben", "password1": PASSWORD}).url, FORM)
    assert client.get(reverse("account_login")).url == reverse("home")

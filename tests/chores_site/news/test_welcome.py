"""Reminders are offered once, and admins see whom the site cannot reach."""

import pytest

from chores_site.households.services import marks, members
from chores_site.news.models import WelcomeAnswer
from chores_site.news.services import devices, telling
from tests.chores_site.builders import make_household
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import opt_in

pytestmark = pytest.mark.usefixtures("db")

CARD = "Would you like reminders of your turns?"


def build_home():
    return make_household({"Ada": "eDe", "Ben": "DeD", "Sam": "DD."})


@pytest.fixture
def home(built_once):
    """Sam has one chore left to mark."""
    return built_once(build_home)


@pytest.fixture
def page(as_member):
    return lambda member: text(as_member(member).get(at(member, "household")))


def test_the_card_comes_with_the_last_mark(home, page):
    *_others, sam = home
    assert CARD not in page(sam)
    marks.save(sam, {sam.household.chores.last().pk: "easy"}, by=sam)
    assert CARD in page(sam)


@pytest.mark.parametrize(
    ("way", "name"),
    [
        ("not_now", "household"),
        ("calendar", "links"),
        ("mail", "profile"),
        ("push", "notifications"),
    ],
)
def test_any_answer_leads_on_and_ends_the_offer(home, page, as_member, way, name):
    ada, ben, _sam = home
    reply = as_member(ben).post(at(ben, "answer_welcome"), {"way": way})
    assert reply["Location"].partition("#")[0] == at(ben, name)
    assert CARD not in page(ben)
    assert CARD in page(ada)


def test_an_unknown_answer_is_refused(home, page, as_member):
    _ada, ben, _sam = home
    assert as_member(ben).post(at(ben, "answer_welcome"), {"way": "pigeon"}).status_code == 400
    assert CARD in page(ben)


def test_it_has_only_the_ways_that_the_site_has(home, page, settings):
    _ada, ben, _sam = home
    assert "ntfy" not in page(ben)
    assert "By e-mail" not in page(ben)
    settings.EMAIL_ENABLED, settings.NTFY_URL = True, "https://ntfy.invalid"
    assert "With the ntfy app By e-mail In my calendar Not now" in page(ben)


def test_it_does_not_come_back_to_one_who_turns_messages_off(home, page, settings):
    _ada, ben, _sam = home
    settings.NTFY_URL = "https://ntfy.invalid"
    devices.remove(ben, devices.make_topic(ben).pk)
    assert CARD not in page(ben)


def test_the_answer_is_erased_with_its_member(home, as_member):
    ada, ben, _sam = home
    as_member(ben).post(at(ben, "answer_welcome"), {"way": "not_now"})
    assert WelcomeAnswer.objects.exists()
    members.remove(ben, by=ada)
    assert not WelcomeAnswer.objects.exists()


def test_only_admins_see_who_cannot_be_reached(home, page, settings):
    ada, ben, sam = home
    members.add_without_device("Mia", by=ada)
    assert page(ada).count("cannot be reached") == 2
    assert "it has no HTTPS, e-mail or ntfy" in page(ada)
    assert "cannot be reached" not in page(ben)
    settings.EMAIL_ENABLED, settings.NTFY_URL = True, "https://ntfy.invalid"
    opt_in(sam)
    assert "Ben Marked cannot be reached" in page(ada)
    devices.make_topic(ben)
    assert "cannot be reached" not in page(ada)


@pytest.mark.parametrize("why", ["news off", "another server", "signed out", "unconfirmed"])
def test_an_outlet_that_would_deliver_nothing_does_not_count(home, page, settings, why):
    ada, ben, _sam = home
    settings.EMAIL_ENABLED, settings.NTFY_URL = True, "https://ntfy.invalid"
    if why == "unconfirmed":
        opt_in(ben)
        ben.email = "new@example.org"
        ben.save()
    else:
        devices.make_topic(ben)
    if why == "news off":
        telling.set_wishes(ben, {"push_news": False})
    elif why == "another server":
        settings.NTFY_URL = "https://other.invalid"
    elif why == "signed out":
        members.issue_link(ben, by=ada)
    assert "Ben Marked cannot be reached" in page(ada)

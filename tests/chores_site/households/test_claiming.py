"""The people of a quick split claim their names through the invitation link."""

from functools import partial

import pytest
from django.test import Client

from allocator.sheets import Sheet, SheetChore, SheetPerson
from chores_site.accounts.models import User
from chores_site.households import invitations
from chores_site.households.models import Member
from chores_site.households.services import claiming, importing, members
from tests.chores_site.builders import make_user, split_round
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import at_once, refusals

pytestmark = pytest.mark.usefixtures("db", "clock")

TOLD = "Ben joined by choosing their name"


@pytest.fixture
def ada():
    people = tuple(SheetPerson(name, {"Mop": "easy"}) for name in ("Ada", "Ben", "Mo"))
    sheet = Sheet((SheetChore("Mop"),), people)
    facts = {"name": "Elm Street", "founder": "Ada", "time_zone": "UTC"}
    return claiming.found_with_listed_names(sheet, make_user(), **facts, chore_list=[])


def named(name):
    return Member.objects.get(name=name)


def join(ada, name, client=None):
    return (client or Client()).post(invitations.path(ada.household), {"name": name}, follow=True)


def offered(ada):
    page = Client().get(invitations.path(ada.household))
    return [name for name in ("Ada", "Ben", "Mo", "Kit") if f"I am {name}" in text(page)]


def test_a_listed_name_is_claimed_once(ada):
    assert offered(ada) == ["Ben", "Mo"]
    assert "Welcome, Ben. These marks were entered for you." in text(join(ada, "ben"))
    owner = named("Ben").user
    assert owner.is_guest
    assert offered(ada) == ["Mo"]
    assert "Ben is here already" in text(join(ada, "Ben"))
    assert (named("Ben").user, Member.objects.count()) == (owner, 3)


def test_somebody_who_is_not_listed_joins_as_ever(ada):
    join(ada, "Kit")
    assert named("Kit").user
    assert offered(ada) == ["Ben", "Mo"]


def test_the_admins_are_told_and_see_who_is_still_to_come(ada, as_member):
    join(ada, "Mo")
    assert "Still to join: Ben." in text(as_member(ada).get(at(ada, "household")))
    join(ada, "Ben")
    assert TOLD in text(as_member(ada).get(at(ada, "news")))
    assert not named("Mo").news.exists()
    page = text(as_member(ada).get(at(ada, "household")))
    assert TOLD in page
    assert "not joined yet" not in page


def test_the_admins_open_page_is_updated(ada, as_member):
    page = as_member(ada).get(at(ada, "household"))
    join(ada, "Ben")
    assert as_member(ada).get(at(ada, "household")).context["state"] != page.context["state"]


def test_the_marks_and_the_calendar_become_the_members_own(ada, as_member):
    Member.objects.filter(name="Ben").update(calendar_token="known-to-admins")
    join(ada, "Ben")
    ben = named("Ben")
    assert list(ben.marks.values_list("value", "entered_by")) == [("easy", None)]
    assert not ben.calendar_token
    assert as_member(ada).get(at(ada, "marks_for", ben.pk)).status_code == 403


def test_a_claim_after_the_split_keeps_the_turns_and_outdates_nothing(ada, as_member):
    turns = split_round(ada).round.turns.values_list("pk", "holder")
    before = list(turns)
    join(ada, "Ben")
    page = as_member(ada).get(at(ada, "household"))
    assert (page.context["step"], list(turns.all())) == ("turns", before)
    assert "Still to join: Mo." in text(page)


def test_a_user_claims_with_their_account_and_cannot_claim_a_second_name(ada, client):
    user = make_user()
    client.force_login(user)
    join(ada, "Ben", client)
    join(ada, "Mo", client)
    assert (named("Ben").user, named("Mo").user) == (user, None)


def add_by_hand(ada):
    members.add_without_device("Kit", by=ada)


def add_by_import(ada):
    importing.apply(Sheet((SheetChore("Mop"),), (SheetPerson("Kit"),)), ada)


@pytest.mark.parametrize("add", [add_by_hand, add_by_import])
def test_a_member_who_was_added_with_no_device_cannot_be_claimed(ada, add):
    add(ada)
    assert offered(ada) == ["Ben", "Mo"]
    assert "Kit is here already" in text(join(ada, "Kit"))
    assert named("Kit").user is None


@pytest.mark.parametrize("action", ["no_device", "member_link", "remove_member"])
def test_an_admin_takes_a_name_off_the_invitation_page(ada, as_member, action):
    ben = named("Ben")
    as_member(ada).post(at(ada, action, ben.pk))
    owner = named("Ben").user
    assert offered(ada) == ["Mo"]
    join(ada, "Ben")
    ben.refresh_from_db()
    assert ben.user == owner


def test_an_admin_who_is_too_late_to_say_no_device_is_told(ada, as_member):
    join(ada, "Ben")
    page = as_member(ada).post(at(ada, "no_device", named("Ben").pk), follow=True)
    assert "Ben has joined already." in text(page)


@pytest.mark.django_db(transaction=True)
def test_of_two_who_claim_a_name_at_once_one_gets_it(ada):
    claims = [partial(claiming.claim, named("Ben"), None) for _ in range(2)]
    [refusal] = refusals(at_once(*claims))
    assert "no longer free" in refusal
    assert User.objects.count() == 2


@pytest.mark.django_db(transaction=True)
def test_a_user_who_claims_two_names_at_once_gets_one(ada):
    user = make_user()
    claims = [partial(claiming.claim, named(name), user) for name in ("Ben", "Mo")]
    assert refusals(at_once(*claims)) == ["You are a member here already."]
    assert len(offered(ada)) == 1

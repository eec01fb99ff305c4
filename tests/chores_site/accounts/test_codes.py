"""Getting into an installed app, which has its own cookies and no address bar."""

import re

import pytest
from django.test import Client

from chores_site.accounts import guests
from chores_site.accounts.limits import LIMITS
from chores_site.households import invitations
from chores_site.households.services import members
from tests.chores_site.builders import make_household
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import day

pytestmark = pytest.mark.usefixtures("db", "clock")


def enter(typed):
    client = Client()
    return client, client.post("/accounts/enter/", {"text": typed})


def test_a_code_signs_in_once_however_it_is_typed_and_signs_nobody_out(as_member):
    _ada, ben, _sam = make_household()
    browser = as_member(ben)
    code = re.search(r'id="code">([\w-]+)', browser.post("/accounts/code/").text)[1]
    app, _reply = enter(f" {code.lower().replace('-', ' ')} ")
    assert [client.get(at(ben, "my_turns")).status_code for client in (app, browser)] == [200, 200]
    assert "A code works once" in text(enter(code)[1])


@pytest.mark.parametrize("end", ["time", "a new link", "a password"])
def test_a_code_ends(clock, end):
    ada, ben, _sam = make_household()
    code = guests.issue_code(ben.user)
    ben.user.refresh_from_db()
    {
        "time": lambda: clock.set(day(0), "12:10"),
        "a new link": lambda: members.issue_link(ben, by=ada),
        "a password": lambda: (ben.user.set_password("x"), ben.user.save()),
    }[end]()
    assert enter(code)[1].status_code == 200


def test_a_pasted_link_leads_to_its_page_on_this_site():
    ada, ben, _sam = make_household()
    for path in (guests.issue_link(ben.user), invitations.path(ada.household)):
        assert enter(f"Here you go: https://old.example{path} :)")[1]["Location"] == path
    assert enter("https://other.example/")[1].status_code == 200


def test_guessing_is_limited():
    code = guests.issue_code(make_household()[1].user)
    assert {enter("-")[1].status_code for _try in range(LIMITS["code"][0])} == {200}
    assert enter(code)[1].status_code == 429

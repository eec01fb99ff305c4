"""Who gets which language."""

import json
from io import StringIO

import pytest
from django.core.management import call_command
from django.test import Client
from django.utils import translation

from chores_site.accounts.models import User
from chores_site.households.models import Chore
from chores_site.news.services import outlets
from chores_site.outbox.models import Message
from chores_site.outbox.services import complete
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import make_household, make_user, split_round
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import opt_in
from tests.chores_site.scenes import routes

pytestmark = pytest.mark.usefixtures("db", "clock")


def browser(language):
    return Client(headers={"Accept-Language": language})


def speaks(member, language):
    User.objects.filter(pk=member.user_id).update(language=language)


@pytest.mark.parametrize(
    ("asked", "given"),
    [
        ("de-AT,de;q=0.9,en;q=0.8", "de"),
        ("nl,fr;q=0.5", "fr"),
        ("es-MX", "es"),
        ("en-US,en;q=0.9", "en-us"),
        ("en-AU", "en-gb"),
        ("ja", "en-gb"),
        ("", "en-gb"),
    ],
)
def test_a_visitor_gets_their_browsers_language(asked, given):
    page = browser(asked).get("/")
    assert page["Content-Language"] == given
    assert f'<html lang="{given}"' in page.text
    assert "Accept-Language" in page["Vary"]


def test_every_page_offers_the_choice(scene, as_member):
    admin = as_member(scene.admin)
    pages = {name: admin.get(scene.url(name)) for name in routes() if ":" not in name}
    whole = {name: page for name, page in pages.items() if b"<html" in page.content}
    without = {name for name, page in whole.items() if 'name="language"' not in page.text}
    assert len(whole) > 40
    # That page reads nothing of its request, so it can have no form.
    assert without == {"too_large"}


def test_a_visitors_choice_outlasts_the_page_and_leads_back_to_it(scene):
    visitor, share = browser("de"), scene.url("share")
    reply = visitor.post(scene.url("language"), {"language": "fr", "next": share})
    assert reply["Location"] == share
    assert visitor.get("/")["Content-Language"] == "fr"


def test_an_unknown_language_and_a_foreign_address_are_ignored(scene, as_member):
    speaks(scene.guest, "de")
    ben = as_member(scene.guest)
    reply = ben.post(scene.url("language"), {"language": "it", "next": "https://example.org/"})
    assert reply["Location"] == "/"
    assert ben.get(scene.url("board"))["Content-Language"] == "de"


def test_a_members_choice_follows_them_to_other_devices(scene, as_member):
    as_member(scene.guest).post(scene.url("language"), {"language": "es"})
    other = browser("de")
    other.force_login(scene.guest.user)
    assert other.get(scene.url("my_turns"))["Content-Language"] == "es"


def test_joining_notes_the_browsers_language(scene):
    browser("fr-CA").post(scene.url("join"), {"name": "Zoé"})
    assert scene.admin.household.members.get(name="Zoé").language == "fr"


def test_a_share_link_follows_its_reader(scene):
    speaks(scene.admin, "fr")
    assert "Aufteilung" in text(browser("de").get(scene.url("share")))
    assert "reparto" in text(browser("es").get(scene.url("share")))


def test_mail_and_push_follow_each_member_whoever_caused_them(settings):
    settings.EMAIL_ENABLED = True
    ada, ben, sam = make_household()
    opt_in(ben, sam)
    speaks(ben, "de")
    speaks(sam, "en-us")
    ben.devices.create(endpoint="https://push.invalid/1", sign_in=ben.user.sign_in)
    with translation.override("fr"):
        split_round(ada)
        outlets.pass_on_news()
    mails = [complete(message) for message in Message.objects.filter(channel="mail")]
    assert {mail["to"]: mail["subject"] for mail in mails} == {
        "ben@example.org": "Elm Street: Die Aufgaben vom 1. Mär bis 7. Mär 2027 sind aufgeteilt.",
        "sam@example.org": "Elm Street: The chores for Mar 1 to Mar 7, 2027 are split.",
    }
    assert "Dienste" in complete(Message.objects.get(channel="push"))["message"]["body"]


def test_a_calendar_follows_its_member_and_not_the_app_that_fetches_it(scene):
    speaks(scene.admin, "de")
    assert "X-WR-CALNAME:Aufgaben: Elm Street" in browser("es").get(scene.url("calendar")).text
    assert scene.no_device.language == "de"


@pytest.mark.parametrize(
    ("language", "names"),
    [
        ("en-gb", ["Wash up", "Take out the bins"]),
        ("en-us", ["Do the dishes", "Take out the trash"]),
        ("de", ["Staubsaugen", "Rasen mähen"]),
    ],
)
def test_starters_are_made_in_the_founders_language(language, names):
    founder = browser(language)
    founder.force_login(make_user())
    founder.post("/h/new/", {"name": "Elm", "founder": "Ada", "time_zone": "UTC", "starter": names})
    assert sorted(Chore.objects.values_list("name", flat=True)) == sorted(names)


@pytest.mark.parametrize(
    ("language", "written"),
    [("en-gb", "Monday 1 March"), ("en-us", "Monday, March 1"), ("de", "Montag, 1. März")],
)
def test_dates_are_written_as_the_reader_does(language, written, as_member):
    (ada,) = make_household({"Ada": "eee"})
    split_round(ada)
    speaks(ada, language)
    assert written in text(as_member(ada).get(at(ada, "turn_sheet", ada.turns.first().pk)))


def test_what_programs_read_is_the_same_in_every_language(scene, as_member):
    def read(language):
        speaks(scene.admin, language)
        api, admin = Caller(secret=secret), as_member(scene.admin)
        headers = {"Accept-Language": language}
        replies = [
            api.send("GET", path, headers=headers) for path in ("chores", "turns", "turns/0")
        ]
        export = json.loads(admin.get(scene.url("household_data")).content)
        return [r.json() for r in replies], export, admin.get(scene.url("chore_sheet")).content

    secret = Caller(scene.admin).secret
    assert read("de") == read("en-gb")


def test_the_commands_write_english(tmp_path):
    (path := tmp_path / "list.csv").write_text(
        "Chore,Often,Ada,Ben\nMop,daily,easy,hard\nBins,,hard,easy"
    )

    def run(language, *arguments):
        with translation.override(language):
            call_command(*arguments, path, stdout=(out := StringIO()), stderr=out)
        return out.getvalue()

    for arguments in (["read"], ["split", "--seed", "1"], ["split", "--seed", "1", "--json"]):
        assert run("de", *arguments) == run("en-gb", *arguments)

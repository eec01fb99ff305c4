"""The table in docs/privacy.md, against all that each reader can fetch."""

import re
from pathlib import Path

import pytest
from django.test import Client

from allocator.frequency import Frequency
from chores_site.chat import writing
from chores_site.chat.models import Chat, Subject
from chores_site.chat.queries import open_requests
from chores_site.households.models import Member, Suggestion, new_token
from chores_site.households.services import marks, members
from chores_site.rounds.daily.services import swaps
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import DAILY, split_round
from tests.chores_site.rounds.living import go_away, remove_member
from tests.chores_site.scenes import make_scene, routes

pytestmark = pytest.mark.usefixtures("db", "clock")

MANUAL = Path(__file__).parents[2] / "docs" / "privacy.md"
_LINES = MANUAL.read_text().partition("## ")[0].splitlines()
(_, *READERS), _, *ROWS = (
    [cell.strip() for cell in line.strip("|").split("|")] for line in _LINES if line[:1] == "|"
)
LINKS = {
    "share link": "share",
    "household link": "current",
    "kitchen link": "kitchen",
    "their calendar": "calendar",
    "invitation": "join",
}


@pytest.fixture
def home(settings):
    """The rows are about Ben. Lee has left since the split, and Zoe has joined after that."""
    settings.EMAIL_ENABLED = True
    people = {"Ada": "DD", "Ben": "eD", "Kim": "DD", "Lee": "De", "Sam": "DD"}
    scene = make_scene(people, {"Polish": Frequency(5, 1, "day"), "Dust": DAILY}, timed=True)
    ben, household = scene.guest, scene.admin.household
    kim, lee = (household.members.get(name=name) for name in ("Kim", "Lee"))
    household.chores.update(note="MARKED-NOTE")
    go_away(ben, 5, 6)
    go_away(ben, 200, 200)
    split_round(scene.admin, scene.round)
    remove_member(lee, by=lee)
    scene.swap = swaps.offer(ben.turns.last(), kim, None, by=ben, message="MARKED-MESSAGE")
    Suggestion.objects.update(text="MARKED-SUGGESTION")
    scene.tokens["calendar"] = new_token()
    Member.objects.filter(pk=ben.pk).update(
        email="marked@example.org", calendar_token=scene.tokens["calendar"]
    )
    ben.refresh_from_db()
    Chat.objects.create(
        household=household,
        secret="MARKED-WEBHOOK",
        language="en-gb",
        posts_today=True,
        posts_summary=True,
    )
    zoe = members.add_guest(household, "Zoe")
    return scene, {"they": ben, "a roommate": kim, "an admin": scene.admin, "a later joiner": zoe}


def markers(scene):
    return {
        "the household's name": "Elm Street",
        "their turns": "Polish",
        "a chore's note": "MARKED-NOTE",
        "their marks in a split": r'easy for (Ben|you)|"marks": \[\s*"difficult",\s*"easy"',
        "a leaver's marks in a split": r'easy for Lee|"easy",\s*"difficult"\s*\]',
        "their days away": "17 Sep|2027-09-17|>Away<",
        "their share of a round": "% of a share",
        "their message to a roommate": "MARKED-MESSAGE",
        "their suggestion": "MARKED-SUGGESTION",
        "their e-mail address": "marked@example.org",
        "their calendar's link": scene.tokens["calendar"],
        "the household link": scene.tokens["current"],
        "the kitchen link": scene.tokens["kitchen"],
        "the chat's webhook or token": "MARKED-WEBHOOK",
    }


def every_post(member):
    """Return all the text of a post on each subject, once the member has an offer to anyone."""
    household = member.household
    swaps.offer(member.turns.first(), None, None, by=member, message="MARKED-MESSAGE")
    about = {"chat": household.chat.pk, "keys": open_requests()[household.pk]}
    return str([writing.write_post({**about, "subject": subject})["post"] for subject in Subject])


def fetch_as_member(scene, member):
    """Every route that takes no link's token, and the API with a token of their own."""
    client, caller = Client(), Caller(member)
    client.force_login(member.user)
    urls = [scene.url(name) for name, takes in routes().items() if "token" not in takes]
    urls += [scene.url("version", number=number) for number in (2, 3, 4)]
    urls += [f"{scene.url('version', number=n)}?person={i}" for n in range(1, 5) for i in range(5)]
    replies = [client.get(url) for url in urls]
    ids = {"chores": "chore_id", "turns": "turn_id", "rounds": "round_id"}
    for path, methods in client.get(scene.url("api:openapi-json")).json()["paths"].items():
        if "get" in methods:
            path = path.removeprefix("/api/v1/")
            pk = scene.values().get(ids.get(path.split("/")[0]), 1)
            replies.append(caller.send("GET", re.sub(r"{\w+}", str(pk), path)))
    return replies


def all_text(replies):
    found = "\n".join(reply.content.decode(errors="replace") for reply in replies)
    # Names stand between marks that isolate their direction, and calendars fold long lines.
    return re.sub("[\u2068\u2069]|\r\n ", "", found)


@pytest.mark.parametrize("reader", READERS)
def test_each_reader_sees_what_the_table_says_and_no_more(home, reader):
    scene, readers = home
    if reader == "the group chat":
        found = every_post(readers["they"])
    elif reader in LINKS:
        url = scene.url(LINKS[reader])
        found = all_text(Client().get(url, query) for query in ({}, {"person": 1}, {"person": 3}))
    else:
        found = all_text(fetch_as_member(scene, readers[reader]))
    seen = {fact for fact, marker in markers(scene).items() if re.search(marker, found)}
    assert list(markers(scene)) == [fact for fact, *_answers in ROWS]
    assert seen == {fact for fact, *answers in ROWS if answers[READERS.index(reader)] == "yes"}


def test_a_mark_and_a_rate_from_after_the_split_change_nothing_that_an_admin_gets(home):
    scene, readers = home
    ben, chore = readers["they"], scene.admin.household.chores.last()
    admin = Client()
    admin.force_login(scene.admin.user)

    def fetched():
        names = [n for n, takes in routes().items() if "household_id" in takes]
        pages = all_text(admin.get(scene.url(name)) for name in names)
        return re.sub(
            r'(csrf\w*|X-CSRFToken|name="token")\W+(value="|content=")?[\w-]{20,}|state=\w+',
            "",
            pages,
        )

    # That somebody's marks have changed is no secret.
    marks.set_rate(ben, 2, by=ben)
    before = fetched()
    marks.save(ben, {chore.pk: "easy"}, by=ben)
    marks.set_rate(ben, 7, by=ben)
    assert fetched().splitlines() == before.splitlines()


def test_the_group_chat_has_no_yes_that_the_household_link_lacks():
    chat, link = READERS.index("the group chat"), READERS.index("household link")
    assert [
        fact for fact, *answers in ROWS if (answers[chat], answers[link]) == ("yes", "no")
    ] == []

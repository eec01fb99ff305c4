"""Finds text that escapes translation.

The pseudo-language is the English in Greek letters, filed as Greek so that Django's own words
match it. Everything that users type here is Greek too, so a Latin word is one that escaped.
"""

import re
from functools import cache
from html.parser import HTMLParser
from string import ascii_lowercase

import pytest
from babel.messages.catalog import Catalog
from django.db import transaction
from django.test import Client
from icalendar import Calendar

from allocator.frequency import Frequency
from chores_site.households.models import Household, Member, Suggestion
from chores_site.households.services import members
from chores_site.news.services import outlets
from chores_site.outbox.models import Message
from chores_site.outbox.services import complete
from chores_site.rounds.daily.services import reminders, swaps, turns
from tests.allocator.quick.pages import send, start, tap
from tests.chores_site.builders import DAILY, WEEKLY, split_round
from tests.chores_site.rounds.living import add_chore, day, go_away, opt_in
from tests.chores_site.scenes import make_scene, routes
from tools import messages

pytestmark = pytest.mark.usefixtures("db", "clock", "pseudo_language")

_LETTERS = "αβψδεφγηιξκλμνοπϙρστθωςχυζ"
_GREEK = str.maketrans(
    ascii_lowercase + ascii_lowercase.upper(), _LETTERS + _LETTERS.upper().replace("Ϙ", "Ω")
)
# The same in every language: addresses, secrets, and the names of the site, the languages and the
# people in the example.
_UNTRANSLATED = re.compile(
    r"Fair Chores|https?://\S+|\S+@\S+|user\d+|fc_\S+|UTC|\b[A-Z0-9]{4}[ -][A-Z0-9]{4}\b"
    r"|[\w-]{40,}|\{\w+\}|\b(Ada|Ben|Sam)\b|English \(U[KS]\)|Deutsch|Français|Español|Pseudo"
)
# For operators and programs, and so always in English.
ENGLISH = {"admin:index", "api:openapi-view", "api:openapi-json", "healthz"}


def greek(text):
    parts = re.split(f"({messages.PLACEHOLDER.pattern})", text)
    return "".join(part if at % 2 else part.translate(_GREEK) for at, part in enumerate(parts))


@cache
def _compiled():
    catalogue = Catalog("el")
    for message in filter(lambda message: message.id, messages.template()):
        own = tuple(map(greek, message.id)) if message.pluralizable else greek(message.id)
        own = message.id if "date format" in (message.context or "") else own
        catalogue.add(message.id, own, context=message.context)
    return messages.compiled(catalogue)


@pytest.fixture
def pseudo_language(settings, tmp_path):
    (tmp_path / "el/LC_MESSAGES").mkdir(parents=True)
    (tmp_path / "el/LC_MESSAGES/django.mo").write_bytes(_compiled())
    settings.LOCALE_PATHS = [tmp_path, *settings.LOCALE_PATHS]
    settings.LANGUAGES = [*settings.LANGUAGES, ("el", "Pseudo")]
    settings.EMAIL_ENABLED = True


class _Shown(HTMLParser):
    """What a page shows or says, and what it holds for its scripts to show."""

    def __init__(self, html):
        super().__init__()
        self.texts, self.is_data = [], False
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        is_zone = tag == "option" and re.fullmatch(r"[A-Z][\w/+-]+", attrs.get("value") or "")
        self.is_data = bool(is_zone) or tag in ("script", "style")
        for name, value in attrs.items():
            is_sentence = name.startswith(("data-", "hx-confirm")) and re.search(
                "[A-Z][a-z]", value or ""
            )
            is_summary = name == "content" and re.search("description|title", str(attrs))
            if is_sentence or is_summary or name in ("alt", "title", "placeholder", "aria-label"):
                self.texts.append(value or "")

    def handle_data(self, data):
        self.texts += [] if self.is_data else [data]

    def handle_endtag(self, tag):
        self.is_data = False


def escaped(*texts):
    return {t.strip() for t in texts if re.search("[A-Za-z]{2}", _UNTRANSLATED.sub("", t))}


def escaped_from(reply):
    kind = reply.get("Content-Type", "")
    if kind.startswith("text/calendar"):
        parts = Calendar.from_ical(reply.content).walk()
        return escaped(
            *(p.get(key, "") for p in parts for key in ("name", "summary", "description"))
        )
    if kind.startswith("text/plain"):
        return escaped(*reply.text.splitlines())
    return escaped(*_Shown(reply.text).texts) if kind.startswith("text/html") else set()


def reader(member=None):
    client = Client(headers={"Accept-Language": "el"})
    if member:
        client.force_login(member.user)
    return client


def greek_scene(*, timed):
    people = {"Άννα": "eDDe", "Βάσω": "DeDD", "Γιώργος": "DDxe", "Δάφνη": "DD.D"}
    listed = {"Πιάτα": DAILY, "Σκούπα": Frequency(3), "Μπάνιο": WEEKLY, "Ψώνια": Frequency(2)}
    scene = make_scene(people, listed, timed=timed)
    Household.objects.update(name="Σπίτι")
    Suggestion.objects.update(text="Φυτά")
    scene.guest.tokens.update(name="Λάμπα")
    for member in Member.objects.exclude(user=None):
        member.user.language = "el"
        member.user.save()
    for member in (scene.admin, scene.guest):
        member.refresh_from_db()
    opt_in(scene.admin, scene.guest)
    return scene


def live_in(scene, clock):
    """A week with a favour, a swap, a skip, an absence and a leaver. Then the next is split."""
    ada, ben, home = scene.admin, scene.guest, scene.admin.household
    add_chore(home, "Κήπος", Frequency(1, 3, "month"), minutes=30, people=2)
    add_chore(home, "Σκουπίδια", WEEKLY, minutes=5, kind="anyone")
    add_chore(home, "Δωμάτιο", Frequency(1, 1, "week", (2,)), minutes=20, kind="own")
    split_round(ada, scene.round)
    first, second, *_rest, last = ben.turns.filter(own=False).order_by("day")
    turns.set_done(first, True, by=ada, doer=ada)
    turns.skip(second, by=ben)
    swaps.offer(last, None, None, by=ben)
    go_away(ada, 4, 5)
    members.remove(home.members.get(name="Γιώργος"), by=ada)
    clock.set(day(3), "09:00")
    yield
    clock.set(day(7), "09:00")
    scene.round = split_round(ada).round
    yield


def test_the_check_finds_english():
    page = '<p title="Hello">Γεια</p><b data-saying="Not saved">Ναι</b><i>Γεια, two</i>'
    assert escaped(*_Shown(page).texts) == {"Hello", "Not saved", "Γεια, two"}


@pytest.mark.parametrize("timed", [True, False])
def test_pages_and_calendars(clock, timed):
    scene, found = greek_scene(timed=timed), {}
    for _moment in live_in(scene, clock):
        for member in (None, scene.admin, scene.guest):
            client = reader(member)
            for name in sorted(set(routes()) - ENGLISH - {"quick_kept"}):
                found |= dict.fromkeys(escaped_from(client.get(scene.url(name), follow=True)), name)
    assert found == {}


def test_what_forms_answer():
    scene, found = greek_scene(timed=True), {}
    for name in sorted(set(routes()) - ENGLISH):
        with transaction.atomic():
            reply = reader(scene.admin).post(scene.url(name), follow=True)
            found |= dict.fromkeys(escaped_from(reply), name)
            transaction.set_rollback(True)
    assert found == {}


def test_mail_and_push_messages(clock):
    scene = greek_scene(timed=True)
    payloads = {"mail": [], "push": []}

    def write_what_waits():
        for message in Message.objects.all():
            payloads[message.channel] += filter(None, [complete(message)])
            message.delete()

    for _moment in live_in(scene, clock):
        outlets.pass_on_news()
        reminders.queue_due()
        write_what_waits()
    reader(scene.guest).post(scene.url("profile"), {"name": "Βάσω", "email": "b@example.org"})
    write_what_waits()
    texts = [mail[part] for mail in payloads["mail"] for part in ("subject", "body")]
    texts += [push["message"]["body"] for push in payloads["push"]]
    assert min(map(len, payloads.values())) >= 3
    assert escaped(*"\n".join(texts).splitlines()) == set()


@pytest.mark.parametrize("kind", ["chores", "goods"])
@pytest.mark.parametrize("scale", ["marks", "tiers"])
@pytest.mark.parametrize("method", ["best", "market", "mms"])
def test_a_quick_split(kind, scale, method):
    client = reader()
    page = start(client, "Άννα, Βάσω, Δάφνη", "Πιάτα x3\nΣκούπα\nΜπάνιο", kind=kind, scale=scale)
    page = send(client, page, tap((0, 0), (1, 1)) if scale == "marks" else {}, method=method)
    kept = (
        client.get(send(client, page, to="/quick/keep/")["Location"]) if method == "best" else page
    )
    assert escaped_from(page) | escaped_from(kept) == set()


def test_the_preview_of_a_list():
    scene = greek_scene(timed=True)
    text = "Πιάτα;7;1;3\nΠιάτα;7;1;3\nΣκούπα;;3;1\n;2;1;1\nΜπάνιο;1;1;3"
    page = reader(scene.admin).post(scene.url("import"), {"text": text})
    assert greek("Is this right?") in page.text
    assert escaped_from(page) == set()


def test_no_template_has_a_word_or_a_date_pattern_of_its_own():
    """This also reaches the states of a page that the tests above do not."""
    found = {}
    for path in (messages.ROOT / "templates").rglob("*.*"):
        source = path.read_text()
        assert not re.search(r"\|(date(?!:.(Y-m-d|c).)|time|timesince|pluralize)\b", source), path
        if path.suffix in (".html", ".txt") and path.parent.name != "api":
            blocks = r"{% blocktranslate.*?{% endblocktranslate %}|{% comment.*?{% endcomment %}"
            blocks += r"|{% block width %}[\w ]+"
            bare = re.sub(rf"(?s){blocks}|{{%.*?%}}|{{{{.*?}}}}|{{#.*?#}}", " ", source)
            found |= dict.fromkeys(escaped(*_Shown(bare).texts), path.name)
    assert found == {}


def test_no_script_has_a_sentence_of_its_own():
    """They take their words from the page."""
    for path in [
        *(messages.ROOT / "static").glob("*.js"),
        *messages.ROOT.glob("templates/**/*.js"),
    ]:
        code = re.sub(r"(?m)(^|\s)//.*", "", path.read_text())
        strings = [text for _quote, text in re.findall(r"([\"'`])(.*?)\1", code)]
        assert [text for text in strings if re.search(r"\b[A-Z][a-z]+[ .…]", text)] == [], path
        assert not re.search(r"(textContent|innerText|title) \+?= [\"'`][A-Za-z]", code), path

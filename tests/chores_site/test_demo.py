import json
from io import StringIO

import pytest
from django.contrib.auth import authenticate
from django.core.management import call_command
from icalendar import Calendar

from chores_site.rounds.models import Round

# The command migrates first, which SQLite cannot do inside a test's transaction.
pytestmark = pytest.mark.usefixtures("transactional_db")

KEYS = ["share_url", "calendar_url", "members", "username", "password", "api_token"]


def demo(*arguments):
    out = StringIO()
    call_command("demo", *arguments, stdout=out)
    return out.getvalue()


def test_everything_that_the_demo_prints_works(client, settings):
    settings.SITE_URL = site = "https://chores.example.org"
    facts = json.loads(demo("--json"))
    assert list(facts) == KEYS
    assert all(facts[key].startswith(f"{site}/") for key in KEYS[:2])
    page = client.get(facts["share_url"].removeprefix(site))
    assert page.status_code == 200
    assert [name for name in facts["members"] if name in page.text] == ["Ada", "Ben", "Sam"]
    admin = authenticate(username=facts["username"], password=facts["password"]).members.get()
    feed = Calendar.from_ical(client.get(facts["calendar_url"].removeprefix(site)).content)
    assert admin.is_admin
    me = client.get("/api/v1/me", headers={"Authorization": f"Bearer {facts['api_token']}"})
    assert me.json()["id"] == admin.pk
    assert len(feed.walk("VEVENT")) == admin.turns.count() > 0


def test_each_run_makes_a_fair_household_with_a_password_of_its_own():
    first, second = (dict(line.split(": ") for line in demo().splitlines()) for _run in range(2))
    assert list(first) == KEYS
    assert [key for key in KEYS if first[key] == second[key]] == ["members"]
    verdicts = [round.latest().split.verdicts for round in Round.objects.all()]
    assert [(v.ef1.holds, v.mms.holds, v.pareto.holds) for v in verdicts] == [(True,) * 3] * 2

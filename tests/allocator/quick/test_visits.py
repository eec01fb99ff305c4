"""What the visits to a kept split cost the site."""

import pytest
from django.test import Client

from allocator.quick import views
from chores_site.accounts.limits import LIMITS
from tests.allocator.quick.pages import controls, send, start

pytestmark = pytest.mark.django_db


def keep(client, **fields):
    return send(client, start(client, **fields), to="/quick/keep/").url


def test_a_split_is_explained_once_for_all_its_visitors(client, monkeypatch):
    link = keep(client)
    first = client.get(link)
    monkeypatch.delattr(views, "explain")
    monkeypatch.delattr(views, "Grid")
    second = Client().get(link)
    assert "The lists" in second.text
    assert controls(second)["people"] == controls(first)["people"]
    assert "Delete this split" in first.text
    assert "Delete this split" not in second.text


def test_each_split_and_language_has_its_own_copy(client):
    one, other = keep(client), keep(client, people="Kim, Lee")
    assert "Kim" not in client.get(one).text
    assert "Ada" not in client.get(other).text
    assert "The lists" not in client.get(one, headers={"Accept-Language": "de"}).text


def test_visits_have_a_limit_for_each_address(client, monkeypatch):
    link = keep(client)
    monkeypatch.setitem(LIMITS, "kept", (2, 10**9))
    assert [client.get(link).status_code for _visit in range(3)] == [200, 200, 429]
    assert Client(REMOTE_ADDR="192.0.2.1").get(link).status_code == 200

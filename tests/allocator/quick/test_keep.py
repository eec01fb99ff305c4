import pytest
from django.test import Client

from allocator.models import KeptSplit
from allocator.quick import outcome
from allocator.stored import from_json
from chores_site.accounts.limits import LIMITS
from tests.allocator.quick.pages import lists, send, start, tap

pytestmark = pytest.mark.django_db

KEEP = "/quick/keep/"


@pytest.fixture
def page(client):
    return send(client, start(client, items="Mop x2\nBins x2"), tap((0, 0), (1, 1)))


@pytest.fixture
def link(client, page):
    return send(client, page, to=KEEP).url


def test_anyone_with_the_link_sees_the_split_and_search_engines_do_not(link):
    page = Client().get(link)
    assert lists(page) == {"Ada": {"Mop": 2}, "Ben": {"Bins": 2}}
    assert "noindex" in page["X-Robots-Tag"]


def test_the_token_is_long_and_is_not_stored(client, link):
    token = link.split("/")[2]
    assert len(token) >= 22
    assert token not in str(list(KeptSplit.objects.values()))
    assert client.get(f"/quick/{token[:-1]}/").status_code == 404


def test_what_is_kept_is_what_was_shown_not_a_second_search(client, page, monkeypatch):
    monkeypatch.delattr(outcome, "split_problem")
    send(client, page, to=KEEP)
    assert from_json(KeptSplit.objects.get().data) == page.context["outcome"].split


def test_marks_changed_since_the_last_update_are_split_afresh(client, page):
    swapped = {"mark-0-0": "", "mark-1-1": ""} | tap((0, 1), (1, 0))
    link = send(client, page, swapped, to=KEEP).url
    assert lists(client.get(link)) == {"Ada": {"Bins": 2}, "Ben": {"Mop": 2}}


def test_bad_input_is_shown_again_and_not_kept(client, page):
    assert "is here twice" in send(client, page, people="Ada, Ada", to=KEEP).text
    assert client.get(KEEP).url == "/quick/"
    assert not KeptSplit.objects.exists()


def test_keeping_has_a_limit_of_its_own(client, page, monkeypatch):
    monkeypatch.setitem(LIMITS, "keep", (0, 3600))
    assert send(client, page, to=KEEP).status_code == 429
    assert send(client, page).status_code == 200


@pytest.mark.parametrize("changes", [{"rate-0": "5"}, {"scale": "tiers", "kind": "goods"}])
def test_a_copy_starts_from_the_same_problem(client, page, changes):
    page = send(client, send(client, page, changes), {"tier-1-0": "1"})
    kept = Client().get(send(client, page, to=KEEP).url)
    assert send(client, kept).context["outcome"].split == page.context["outcome"].split


def test_only_the_browser_that_kept_a_split_can_delete_it(client, link):
    assert "Delete" not in Client().get(link).text
    assert Client().post(link).status_code == 403
    assert "is deleted" in client.post(link, follow=True).text
    assert client.get(link).status_code == 404

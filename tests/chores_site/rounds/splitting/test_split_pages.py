import pytest

from chores_site.households.services import marks, members
from chores_site.rounds.models import Version
from tests.chores_site.builders import make_household, split_round
from tests.chores_site.reading import HTMX, at, text, unfolded
from tests.chores_site.rounds.living import adjust

pytestmark = pytest.mark.django_db


def press_split(client, admin, **changes):
    form = client.get(at(admin, "split")).context["split_form"]
    return client.post(at(admin, "split"), form.initial | changes, follow=True)


@pytest.mark.parametrize(
    ("people", "chores", "reader", "step"),
    [
        ({"Ada": ""}, {}, 0, "No chores yet"),
        ({"Ada": "e.."}, None, 0, "You have chores to mark"),
        ({"Ada": "eee"}, None, 0, "Now invite the others"),
        ({"Ada": "eee", "Ben": "e.."}, None, 0, "Ben has not finished marking."),
        ({"Ada": "eee", "Ben": "eee"}, None, 0, "Everyone has marked"),
        ({"Ada": "eee", "Ben": "eee"}, None, 1, "Your marks are in"),
    ],
)
def test_the_household_page_has_one_next_step(as_member, people, chores, reader, step):
    me = make_household(people, chores)[reader]
    assert step in text(as_member(me).get(at(me, "household")))


def test_polling_brings_a_page_only_when_something_has_changed(as_member):
    ada, *_ = make_household()
    client = as_member(ada)
    url = f"{at(ada, 'household')}?state={client.get(at(ada, 'household')).context['state']}"
    assert client.get(url, headers=HTMX).status_code == 204
    members.add(ada.household, "Kit")
    assert "Finished marking: 3 of 4" in text(client.get(url, headers=HTMX))


def test_nobody_is_split_for_without_the_admin_having_been_warned(as_member):
    ada, *_ = make_household({"Ada": "eee", "Ben": "e..", "Sam": "..."})
    client = as_member(ada)
    assert "Ben and Sam have not finished" in text(press_split(client, ada, warned=""))
    assert not Version.objects.exists()
    assert "Your list" in text(press_split(client, ada))


def test_a_double_click_splits_once(as_member):
    ada, *_ = make_household()
    for _ in range(2):
        page = as_member(ada).post(at(ada, "split"), {"seen": 0}, follow=True)
    assert "not made a second time" in text(page)
    assert Version.objects.count() == 1


@pytest.mark.parametrize(
    ("people", "chores", "method", "message"),
    [
        ({"Ada": ""}, {}, "best", "no chores to split"),
        ({"Ada": "eex", "Ben": "eex"}, None, "best", "Nobody can do Bins."),
        ({"Ada": "eex", "Ben": "eee"}, None, "market", "Choose the best split instead."),
    ],
)
def test_a_split_that_cannot_be_made_says_why(as_member, people, chores, method, message):
    ada, *_ = make_household(people, chores)
    page = press_split(as_member(ada), ada, method=method)
    assert message in text(page)
    assert page.context["split_form"]["method"].value() == method


def test_the_market_says_when_it_sets_personal_rates_aside(as_member):
    ada, ben, _sam = make_household()
    marks.set_rate(ben, 7, by=ben)
    press_split(as_member(ada), ada, method="market")
    page = unfolded(as_member(ada), ada.household.rounds.get().get_absolute_url())
    assert "counts a difficult turn as 3 easy ones for everybody" in page
    assert "For Ben, an easy turn counts 1 point and a difficult one 7." in page


def test_a_split_says_when_it_is_out_of_date_and_keeps_its_names(scene, as_member):
    admin, changed = as_member(scene.admin), "changed since this split"
    assert changed not in text(admin.get(scene.url("round")))
    admin.post(scene.url("chore"), {"name": "Bake", "how_often": "daily"}, follow=True)
    page = text(admin.get(scene.url("round")))
    assert changed in page
    assert "Cook dinner" in page
    assert "Bake" not in page


def test_every_member_sees_that_a_round_was_split_again(scene, as_member):
    split_round(scene.admin, scene.round)
    guest = as_member(scene.guest)
    assert "split 2 times" in text(guest.get(scene.url("round")))
    assert "an earlier version" in text(guest.get(scene.url("version")))
    assert text(guest.get(scene.url("history"))).count("Split by Ada") == 2


def test_a_split_overtaken_by_something_else_is_not_reported_as_made(scene, as_member):
    admin = as_member(scene.admin)
    old = admin.get(scene.url("split")).context["split_form"].initial
    adjust(scene.admin, scene.round, {scene.admin.turns.last().ref: scene.guest.pk})
    page = admin.post(scene.url("split"), old)
    assert "Try again." in text(page)
    admin.post(scene.url("split"), page.context["split_form"].initial)
    assert scene.admin.household.rounds.count() == 2

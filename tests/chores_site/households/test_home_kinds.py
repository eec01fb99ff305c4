"""Founding a household from a kind of home."""

from collections import Counter

import pytest
from django.utils import translation

from allocator.starters import list_starters
from chores_site.households import conflicts, starters
from chores_site.households.home_kinds import FLAT, HOME_KINDS
from chores_site.households.models import Chore, Member
from chores_site.households.services import marks, members
from tests.chores_site.builders import make_user, split_round
from tests.chores_site.reading import text

pytestmark = pytest.mark.usefixtures("db", "clock")
FORM = {"name": "Elm Street", "founder": "Ada", "time_zone": "UTC"}


@pytest.fixture
def founder(client):
    client.force_login(make_user())
    return client


def found(client, home, **changes):
    ticked = client.get("/h/new/", {"home": home}).context["ticked"]
    return client.post("/h/new/", FORM | {"home": home, "starter": ticked} | changes, follow=True)


def rotas():
    return {chore.name for chore in Chore.objects.filter(in_turns=True)}


@pytest.mark.parametrize("home", HOME_KINDS.values(), ids=HOME_KINDS)
def test_each_kind_ticks_starters_that_can_be_planned_and_offers_the_rest(founder, home):
    keys = [starter.key for starter in list_starters()]
    assert home.ticked | home.in_turns <= set(keys)
    assert not any(map(conflicts.reconcile, starters.starter_chores(home=home)))
    page = founder.get("/h/new/", {"home": home.key}).text
    assert (page.count('name="starter"'), page.count(" checked")) == (len(keys), len(home.ticked))


def test_a_flat_cleans_in_turns_whatever_it_ticks(founder):
    found(founder, "flat", starter=["Vacuum", "Clean the oven", "Take out the bins"])
    assert rotas() == {"Vacuum", "Clean the oven"}


@pytest.mark.parametrize("home", ["couple", "own", "castle"])
def test_other_homes_leave_cleaning_to_the_marks(founder, home):
    found(founder, home, starter=["Vacuum"])
    assert not Chore.objects.get().in_turns


def test_a_refused_form_keeps_its_kind_and_its_ticks(founder):
    page = found(founder, "flat", name="", starter=["Walk the dog"])
    assert 'name="home" value="flat"' in page.text
    assert page.text.count(" checked") == 1
    assert "Walk the dog" in [chore.name for chore in page.context["shown"]]


def test_parents_share_bedtime_though_only_one_minds_it_and_each_plan_has_one_keeper(founder):
    assert "To give a child chores" in text(found(founder, "family"))
    ada = Member.objects.get()
    ben = members.add_guest(ada.household, "Ben")
    bedtime = Chore.objects.get(name="Put the children to bed")
    marks.save(ada, {bedtime.pk: "easy"}, by=ada)
    marks.save(ben, {bedtime.pk: "difficult"}, by=ben)
    turns = split_round(ada).round.turns
    bedtimes = Counter(turns.filter(chore=bedtime).values_list("holder", flat=True))
    assert sorted(bedtimes.values()) == [3, 4]
    mail = turns.filter(chore__name="Read the school mail").values_list("holder", flat=True)
    assert list(Counter(mail).values()) == [2]


def test_a_chip_follows_the_language_the_home_and_whether_minutes_count():
    def toilet(*home, **options):
        chips = starters.list_chips(*home, **options)
        return next(chip.caption for chip in chips if chip.emoji == "🚽")

    assert toilet() == "weekly · 10 min"
    assert toilet(with_minutes=False) == "weekly"
    assert toilet(FLAT) == "weekly · 10 min · taken in turns"
    with translation.override("fr"):
        assert toilet(with_minutes=False) == "chaque semaine"

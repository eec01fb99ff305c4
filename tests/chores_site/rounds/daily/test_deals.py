from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from allocator.frequency import Frequency
from chores_site.households.services import chores, households, marks, members
from chores_site.rounds.daily.deals import Deals
from chores_site.rounds.models import Swap
from tests.chores_site.builders import make_household, make_user, split_round
from tests.chores_site.reading import at, text
from tests.chores_site.scenes import crowd, make_scene

pytestmark = pytest.mark.django_db


def count_harmless_partners(turn):
    deals = Deals(turn)
    trades = [d for taker in deals.takers for d in deals.with_member(taker) if d.taken]
    others = [d for d in trades if d.taken.chore_id != turn.chore_id]
    return len({d.taker for d in others if d.for_giver <= 0 and d.for_taker <= 0})


def test_the_few_trades_offered_are_the_best_of_all(as_member, clock):
    scene = make_scene(*crowd(12, 40), timed=True)
    turns = scene.round.turns.exclude(holder__user=None).order_by("-day", "pk")
    turn = next(turn for turn in turns if count_harmless_partners(turn) > 1)
    deals = Deals(turn)
    everything = [deal for taker in deals.takers for deal in deals.with_member(taker)]
    trades = [d for d in everything if d.taken and d.taken.chore_id != turn.chore_id]
    *shown, hand_over = deals.best()

    def worse_side(deal):
        return max(deal.for_giver, deal.for_taker)

    assert len(trades) > 40
    assert len(shown) == 2
    assert all(worse_side(deal) <= 0 for deal in shown)
    assert worse_side(shown[0]) == min(map(worse_side, trades))
    assert hand_over.for_taker == min(d.for_taker for d in everything if not d.taken)
    page = as_member(turn.holder).get(at(turn.holder, "turn_sheet", turn.pk))
    assert page.content.count(b'name="deal"') == 4


def test_from_the_result_to_an_offer_with_a_word(as_member):
    listed = {"Cook": Frequency(), "Mop": Frequency()}
    ada, ben = make_household({"Ada": "eD", "Ben": "De"}, listed, minutes=[30, 20])
    round = split_round(ada).round
    his, url = as_member(ben), at(ben, "turn_sheet", ben.turns.get().pk)
    assert url in his.get(round.get_absolute_url()).content.decode()
    # Cooking feels like 90 to him, against 20. Mopping feels like 60 to her, against 30.
    effect = "Your list would feel 1 h 10 heavier. Ada’s would feel 30 min heavier."
    assert "Swap for" not in text(his.get(url))
    assert "Hand it over to Ada" in text(his.get(url))
    assert effect in text(his.get(url, {"with": ada.pk}))
    his.post(url, {"deal": f"for-{ada.turns.get().pk}", "message": "My back <hurts>"})
    assert Swap.objects.get().taker == ada
    assert b"My back &lt;hurts&gt;" in as_member(ada).get(at(ada, "my_turns")).content


def test_a_new_household_has_automatic_rounds():
    admin = households.found(make_user(), name="Home", founder="Ada", time_zone="UTC")
    assert admin.household.auto_start


def test_any_member_can_start_the_next_round_once_the_last_is_over(as_member):
    ada, ben, _sam = make_household()
    split_round(ada)
    his = as_member(ben)
    his.post(at(ben, "start_next"))
    assert ada.household.rounds.count() == 1
    with time_machine.travel(timezone.now() + timedelta(8)):
        assert "Start the next week" in text(his.get(at(ben, "my_turns")))
        for _tap in range(2):
            his.post(at(ben, "start_next"))
        assert ada.household.rounds.count() == 2
        assert "Start the next week" not in text(his.get(at(ben, "my_turns")))


@pytest.mark.parametrize("what", ["members", "chores", "marks"])
def test_an_outdated_split_says_what_has_changed(as_member, what):
    ada, ben, _sam = make_household()
    url, chore = split_round(ada).round.get_absolute_url(), ada.household.chores.first()
    chore.minutes += 5
    changes = {
        "members": lambda: members.add_guest(ada.household, "Kim"),
        "chores": lambda: chores.save(chore, by=ada),
        "marks": lambda: marks.save(ben, {chore.pk: "easy"}, by=ben),
    }
    changes[what]()
    said = text(as_member(ben).get(url))
    assert [kind for kind in changes if f"{kind} ha" in said] == [what]


def test_a_childs_page_leads_to_the_childs_calendar(scene, as_member):
    hers, child = as_member(scene.admin), scene.no_device
    page = hers.get(scene.url("turns_of", member_id=child.pk)).content.decode()
    assert scene.url("links") + f"#calendar-{child.pk}" in page
    hers.post(scene.url("calendar_link_for", member_id=child.pk))
    child.refresh_from_db()
    feed = hers.get(scene.url("calendar", token=child.calendar_token)).content.decode()
    assert feed.count("BEGIN:VEVENT") == child.turns.count()
    assert str(child.turns.first().uid) in feed

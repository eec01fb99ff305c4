"""What is posted, and when."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from allocator.frequency import Frequency
from chores_site.chat.services import queueing
from chores_site.households.models import Household, Member
from chores_site.outbox.models import Message
from chores_site.rounds.balance.services import extra_work
from chores_site.rounds.daily.services import swaps
from chores_site.rounds.sharing import services as links
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.rounds.living import (
    add_chore,
    at_once,
    change_chore,
    day,
    do_for,
    on,
    set_done,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


def headings(posts):
    return [post.splitlines()[0] for post in posts]


def items(post):
    return [line.removeprefix("• ") for line in post.splitlines() if line.startswith("• ")]


def test_the_lists_have_days_the_verdict_and_the_household_link(flat, connect, run_at):
    ada = flat[0]
    links.set_household_link(True, by=ada)
    connect(ada)
    [post] = run_at(0, "12:01")
    assert post.splitlines() == [
        "Chores at Elm Street, 1 Mar to 7 Mar 2027",
        "• Ada: Cook (Mon, Thu)",
        "• Ben: Bins (Tue)",
        "Nobody would trade lists with anyone.",
        f"http://testserver/now/{ada.household.board_token}/",
    ]


def test_without_a_household_link_a_post_leads_to_the_board(flat, connect, run_at, settings):
    ada = flat[0]
    connect(ada)
    settings.SITE_URL = "https://chores.example.org"
    [post] = run_at(0, "12:01")
    assert post.endswith(f"https://chores.example.org/h/{ada.household_id}/board/")


def test_a_quiet_week_has_one_post_on_its_first_morning(flat, connect, run_at):
    connect(flat[0])
    run_at(0, "12:01")
    times = [(number, time) for number in range(1, 9) for time in ("07:59", "08:00", "20:00")]
    assert [when for when in times if run_at(*when)] == [(7, "08:00")]


def test_the_morning_is_that_of_the_household(flat, connect, run_at):
    Household.objects.update(time_zone="America/Los_Angeles")
    connect(flat[0])
    assert [len(run_at(0, time)) for time in ("12:01", "15:59", "16:00")] == [0, 0, 1]


def test_a_long_round_is_posted_a_week_at_a_time(connect, run_at):
    [ada] = make_household({"Ada": "e"}, {"Bins": Frequency(1, 1, "week", (1,))}, round_weeks=2)
    split_round(ada)
    connect(ada)
    [first], nothing, [second] = (run_at(number, "12:01") for number in (0, 6, 7))
    assert (items(first), nothing, items(second)) == (["Ada: Bins (Tue)"], [], ["Ada: Bins (Tue)"])
    assert headings([second]) == ["Chores at Elm Street, 8 Mar to 14 Mar 2027"]
    assert "Over the whole round, 1 Mar to 14 Mar 2027:" in second
    assert run_at(14, "12:00") == []


def test_several_splits_in_a_row_make_one_post_and_a_swap_makes_none(flat, connect, run_at):
    ada, ben = flat
    connect(ada)
    run_at(0, "12:01")
    round = ada.household.rounds.get()
    split_round(ada, round)
    assert run_at(0, "12:08") == []
    split_round(ada, round)
    assert [len(run_at(0, time)) for time in ("12:17", "12:18")] == [0, 1]
    swaps.accept(swaps.offer(on(ada, 3), ben, None, by=ada), by=ben)
    assert run_at(1, "08:00") == []


def test_every_member_of_a_large_house_is_named_in_one_message(connect, run_at):
    people = {f"Housemate {number}": "eeeee" for number in range(30)}
    ada, *_others = make_household(people, {f"{'Long ' * 14}{n}": DAILY for n in range(5)})
    split_round(ada)
    connect(ada, "discord")
    [post] = run_at(0, "12:01")
    assert [item.partition(":")[0] for item in items(post)] == list(people)


def test_an_offer_to_anyone_is_posted_once_and_without_its_message(flat, connect, run_at):
    ada, ben = flat
    connect(ada, posts="offers")
    swaps.offer(on(ada, 3), None, None, by=ada, message="At the dentist")
    swaps.offer(on(ben, 1), ada, None, by=ben)
    [post] = run_at(0, "12:01")
    assert post.splitlines() == [
        "Who can help?",
        "• Ada asks if anyone can take Cook (Thu 4 Mar).",
        f"http://testserver/h/{ada.household_id}/turns/",
    ]
    assert run_at(0, "14:00") == []


def test_an_offer_that_is_taken_before_its_post_gets_through_is_not_posted(
    flat, connect, run_at, service
):
    ada, ben = flat
    connect(ada, posts="offers")
    swap = swaps.offer(on(ada, 3), None, None, by=ada)
    service.answer_next(503)
    run_at(0, "12:01")
    swaps.accept(swap, by=ben)
    assert (run_at(0, "12:05"), Message.objects.count()) == ([], 0)


def test_requests_wait_for_the_morning_and_share_one_post_an_hour(flat, connect, run_at, clock):
    ada, ben = flat
    descale, shop = (add_chore(ada.household, n, Frequency(), kind="anyone") for n in ("A", "B"))
    connect(ada, posts="offers needs")
    clock.set(day(0), "22:00")
    extra_work.set_needed(descale, True, by=ben)
    assert run_at(0, "22:00") == []
    assert items(*run_at(1, "08:00")) == ["“A” needs doing."]
    extra_work.set_needed(shop, True, by=ben)
    swaps.offer(on(ada, 3), None, None, by=ada)
    assert run_at(1, "08:59") == []
    offer, need = items(*run_at(1, "09:00"))
    assert (offer[:8], need) == ("Ada asks", "“B” needs doing.")
    for needed in (False, True):
        extra_work.set_needed(shop, needed, by=ben)
    assert run_at(1, "11:00") == []


def test_requests_are_not_posted_unless_wished(flat, connect, run_at):
    ada, ben = flat
    connect(ada, posts="")
    extra_work.set_needed(add_chore(ada.household, "A", Frequency(), kind="anyone"), True, by=ben)
    swaps.offer(on(ada, 3), None, None, by=ada)
    assert run_at(0, "12:01") == []


def test_todays_turns_come_once_on_a_day_that_has_any(flat, connect, run_at):
    connect(flat[0], posts="today")
    run_at(0, "12:01")
    [post] = run_at(1, "08:00")
    assert post.splitlines()[:-1] == ["Today’s turns, Tuesday 2 March", "• Ben: Bins"]
    assert run_at(1, "20:00") + run_at(2, "08:00") == []


def test_the_summary_counts_a_turn_for_whoever_did_it(flat, connect, run_at):
    ada, ben = flat
    connect(ada, posts="summary")
    do_for(ben, on(ada, 0))
    assert run_at(1, "20:00") == []
    set_done(on(ben, 1), True, by=ben)
    assert run_at(6, "19:59") == []
    [post] = run_at(6, "20:00")
    assert post.splitlines()[:-1] == ["Ticked off this week: 2 of 3 turns", "• Ben: 2 turns"]


def test_the_summary_expects_no_tick_of_a_member_who_does_not_tick(flat, connect, run_at):
    ada = flat[0]
    connect(ada, posts="summary")
    Member.objects.filter(pk=ada.pk).update(ticking=Member.Ticking.NEVER)
    assert headings(run_at(6, "20:00")) == ["Ticked off this week: 0 of 1 turn"]


def test_an_idle_run_reads_no_round_and_no_turn(flat, connect, run_at):
    ada = flat[0]
    connect(ada, posts="lists offers needs today summary")
    swaps.offer(on(ada, 3), None, None, by=ada)
    assert len(run_at(0, "12:01")) == 3
    with CaptureQueriesContext(connection) as queries:
        run_at(0, "14:00")
    asked = " ".join(query["sql"] for query in queries)
    assert [table for table in ("rounds_turn", "rounds_round") if table in asked] == []


def test_a_clock_that_was_ahead_holds_up_no_post(flat, connect, run_at):
    ada, ben = flat
    connect(ada, posts="today offers")
    swaps.offer(on(ada, 3), None, None, by=ada)
    assert len(run_at(2, "21:00")) == 1
    run_at(0, "13:00")
    swaps.offer(on(ben, 1), None, None, by=ben)
    assert headings(run_at(1, "08:00")) == ["Today’s turns, Tuesday 2 March", "Who can help?"]


@pytest.mark.django_db(transaction=True)
def test_two_runs_at_once_queue_each_post_once(connect):
    ada, *_others = make_household()
    split_round(ada)
    connect(ada)
    swaps.offer(ada.turns.last(), None, None, by=ada)
    at_once(queueing.queue_due, queueing.queue_due)
    assert Message.objects.filter(channel="chat").count() == 2


def test_lists_and_todays_turns_give_the_time_of_day(flat, connect, run_at):
    change_chore(flat[0].household, "Bins", times_of_day=["evening"])
    connect(flat[0], posts="lists today")
    assert "Bins · evening (Tue)" in run_at(0, "12:01")[0]
    [post] = run_at(1, "08:00")
    assert "• Ben: Bins · evening" in post

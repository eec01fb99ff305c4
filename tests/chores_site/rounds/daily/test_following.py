"""Offers, news and reminders follow the state of their turns."""

import pytest

from allocator.frequency import Frequency
from chores_site.households.errors import RefusedError
from chores_site.households.services import marks
from chores_site.news import sentences
from chores_site.news.kinds import Kind
from chores_site.news.models import News
from chores_site.news.services import telling
from chores_site.rounds.daily.services import moving, swaps, turns
from chores_site.rounds.models import Turn
from chores_site.rounds.periodic.services import run_periodic
from chores_site.rounds.sharing import services as links
from chores_site.rounds.state import offers
from tests.chores_site.builders import (
    DAILY,
    ONCE,
    QUARTERLY,
    make_household,
    split_round,
)
from tests.chores_site.reading import at
from tests.chores_site.rounds.living import (
    add_chore,
    adjust,
    change_chore,
    day,
    do_for,
    go_away,
    hand_over,
    live_until,
    on,
    opt_in,
    say_cannot,
    told,
)
from tests.chores_site.rounds.machine import post

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def home(settings):
    """Ada cooks and Ben washes up, every day. Ben gets mail and push messages."""
    settings.EMAIL_ENABLED, settings.SITE_URL = True, "https://chores.example.org"
    settings.OUTBOX_CHANNELS = post.CHANNELS
    people = {"Ada": "eD", "Ben": "De", "Sam": "DD"}
    everyone = make_household(people, {"Cook": DAILY, "Wash up": DAILY}, auto_start=True)
    ada, ben, _sam = everyone
    change_chore(ada.household, "Cook", pinned_to=ada)
    change_chore(ada.household, "Wash up", pinned_to=ben)
    split_round(ada)
    for name in ("Cook", "Wash up"):
        change_chore(ada.household, name, pinned_to=None)
    opt_in(ben)
    ben.devices.create(endpoint="https://push.invalid/1", sign_in=ben.user.sign_in)
    post.Post.is_down, post.Post.delivered = False, []
    return everyone


def sent(clock, number, time="12:00"):
    """The texts that reach Ben when the periodic work runs then."""
    post.Post.is_down, post.Post.delivered = False, []
    clock.set(day(number), time)
    run_periodic()
    return " ".join(words for _member, _is_push, words in post.Post.delivered)


def fail_to_send():
    post.Post.is_down = True
    run_periodic()


@pytest.mark.parametrize("change", ["done", "skipped", "moved", "adjusted", "away", "cannot"])
def test_an_offer_that_could_not_be_taken_does_not_come_back(home, change):
    ada, ben, sam = home
    if change == "moved":
        # A daily turn has no other day to go to.
        change_chore(ada.household, "Cook", frequency=Frequency(1, 1, "week", (2,)))
    turn = on(ada, 2)
    swap = swaps.offer(turn, ben, None, by=ada)
    if change == "done":
        turns.set_done(do_for(ada, turn), False, by=ada)
    elif change == "skipped":
        turns.skip(turn, by=ada)
        turns.set_done(turn, False, by=ada)
    elif change == "moved":
        for number in (3, 2):
            moving.move(turn, day(number), by=ada)
    elif change == "adjusted":
        for member in (sam, ada):
            adjust(ada, turn.round, {turn.ref: member.pk})
    elif change == "away":
        go_away(ben, 2, 2)
        ada.household.absences.all().delete()
    else:
        say_cannot(ben, turn.chore)
        marks.save(ben, {turn.chore_id: "easy"}, by=ben)
    swap.refresh_from_db()
    assert (swap.state, offers.waiting(ada.household)) == ("lapsed", [])
    assert not News.objects.filter(asks=True).exists()


def test_a_turn_from_an_old_round_is_not_offered_to_somebody_who_is_away_now(home, clock):
    ada, ben, _sam = home
    paint = add_chore(ada.household, "Paint", ONCE, pinned_to=ada)
    split_round(ada, ada.household.rounds.first())
    change_chore(ada.household, "Paint", pinned_to=None)
    live_until(clock, 9, step=7)
    go_away(ben, 9, 10)
    with pytest.raises(RefusedError, match="away"):
        swaps.offer(paint.turns.get(), ben, None, by=ada)


def test_the_morning_does_not_ask_about_a_turn_that_was_done_or_lapsed_overnight(home, clock):
    ada, ben, _sam = home
    clock.set(day(0), "23:00")
    for number in (0, 1, 2):
        swaps.offer(on(ada, number), ben, None, by=ada)
    do_for(ada, on(ada, 1))
    morning = sent(clock, 1, "07:00")
    assert morning.count("asks you") == morning.count("asks you to take Cook (Wed 3 Mar)") == 2


def test_a_message_that_has_to_wait_says_only_what_is_true_by_then(home, clock):
    ada, ben, sam = home
    swap = swaps.offer(on(ada, 2), ben, None, by=ada)
    gained, kept = on(ada, 3), on(ada, 4)
    adjust(ada, gained.round, {gained.ref: ben.pk, kept.ref: ben.pk})
    fail_to_send()
    swaps.withdraw(swap, by=ada)
    do_for(ben, on(ben, 0))
    hand_over(Turn.objects.get(pk=gained.pk), sam)
    later = sent(clock, 0, "12:05")
    assert later.count("New for you: Cook (Fri 5 Mar).") == 2
    assert ("asks you" in later, "Your turns today" in later) == (False, False)


def test_nothing_is_pushed_and_nobody_is_reminded_in_a_holiday(home, clock):
    ada, ben, _sam = home
    add_chore(ada.household, "Oven", QUARTERLY, first_due=day(0), kind="own")
    split_round(ada, ada.household.rounds.first())
    telling.set_wishes(ben, {"push_overdue": True, "email_since": None})
    go_away(ben, 7, 14)
    live_until(clock, 6)
    assert [sent(clock, number) for number in range(7, 15)] == [""] * 8
    assert "Oven" in sent(clock, 15)


@pytest.mark.parametrize("close", [turns.skip, lambda turn, by: turns.set_done(turn, True, by=by)])
def test_a_holder_is_told_when_another_opens_their_turn_again(home, close):
    ada, ben, _sam = home
    close(on(ben, 2), by=ada)
    telling.mark_read(ben, 10**9)
    turns.set_done(on(ben, 2), False, by=ada)
    assert told(ben) == ["Ada opened Wash up (Wed 3 Mar) again, so it is back on your list."]


def test_a_tap_on_the_kitchen_screen_is_put_down_to_the_screen(home, client):
    ada, ben, _sam = home
    links.set_kitchen_link(True, by=ada)
    turn = do_for(ada, on(ben, 0))
    client.post(f"/kitchen/{ada.household.kitchen_token}/{turn.pk}/", {"undo": ""})
    said = "The favour of Wash up (Mon 1 Mar) was taken back on the kitchen screen."
    assert told(ada)[0] == told(ben)[0] == said


def test_every_kind_of_news_has_words():
    assert sentences.HEADLINES.keys() == set(Kind)


def test_news_of_an_unknown_kind_breaks_no_page_and_stops_no_mail(home, clock, as_member):
    ada, ben, _sam = home
    event = ada.household.events.create(kind="party", day=day(0))
    for fields in ({"kind": "party"}, {"event": event}):
        ben.news.create(to_mail=True, to_push=True, **fields)
    turns.skip(on(ben, 2), by=ada)
    for page in ("my_turns", "news", "household"):
        assert as_member(ben).get(at(ben, page)).status_code == 200
    assert sent(clock, 0).count("so you need not do it") == 2

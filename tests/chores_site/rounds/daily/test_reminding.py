"""One member reminds another: by the site's outlets, or with a message to pass on."""

import pytest

from allocator.frequency import Frequency
from chores_site.households.models import Member
from chores_site.news.models import News
from chores_site.news.services import telling
from chores_site.rounds.daily.services import reminding, turns
from chores_site.rounds.periodic.services import run_periodic
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import (
    at_once,
    change_chore,
    day,
    go_away,
    hand_over,
    opt_in,
    told,
)
from tests.chores_site.rounds.machine import post

pytestmark = pytest.mark.usefixtures("db", "clock")

REMINDER = "Ada sent you a friendly reminder of Mop (Mon 1 Mar)."


def build_home():
    people = {"Ada": "DD", "Ben": "eD", "Sam": "De"}
    mondays = Frequency(1, 1, "week", (0,))
    everyone = make_household(people, {"Mop": Frequency(), "Bins": mondays})
    split_round(everyone[0])
    News.objects.all().delete()
    ben = everyone[1]
    ben.turns.update(day=day(0), last_day=day(1))
    ben.devices.create(endpoint="https://push.invalid/1", sign_in=ben.user.sign_in)
    telling.set_wishes(ben, {"push_today": False})
    return everyone


@pytest.fixture
def home(built_once):
    """Ben has a device, and mops on Monday or Tuesday. Sam gets no messages, and has the bins."""
    return built_once(build_home)


@pytest.fixture
def run_at(settings, clock):
    """Gives a function that runs the periodic work, and returns the reminders that it delivered."""
    settings.OUTBOX_CHANNELS, post.Post.is_down = post.CHANNELS, False

    def run(number, time):
        clock.set(day(number), time)
        post.Post.delivered = []
        run_periodic()
        return [body for _member, _is_push, body in post.Post.delivered if "friendly" in body]

    return run


@pytest.fixture
def sheet(as_member):
    def read(reader, holder):
        return as_member(reader).get(at(reader, "turn_sheet", holder.turns.get().pk))

    return read


@pytest.fixture
def tap(as_member):
    def remind(by, member, **data):
        url = at(by, "remind", member.turns.get().pk)
        return text(as_member(by).post(url, data, follow=True))

    return remind


def test_a_turn_gets_one_reminder_a_day_from_whomever(home, sheet, tap, run_at):
    ada, ben, sam = home
    assert "Remind Ben" in text(sheet(ada, ben))
    assert "A reminder is on its way to Ben." in tap(ada, ben, message="Lazybones")
    assert "none was added" in tap(sam, ben)
    page = text(sheet(sam, ben))
    assert "Ben has been sent a reminder today." in page
    assert "Remind Ben" not in page
    assert run_at(0, "12:01") == told(ben) == [REMINDER]


def test_an_overdue_turn_gets_another_in_place_of_the_last(home, tap, run_at):
    ada, ben, sam = home
    tap(sam, ben)
    run_at(2, "12:00")
    tap(ada, ben)
    assert run_at(2, "12:01") == told(ben) == [REMINDER]


@pytest.mark.parametrize("why", ["coming", "done", "lapsed"])
def test_a_turn_that_is_not_due_has_no_reminder(home, sheet, tap, clock, why):
    ada, _ben, sam = home
    if why == "done":
        turns.set_done(sam.turns.get(), True, by=sam)
    else:
        clock.set(day(1 if why == "lapsed" else -1))
    assert "Remind" not in text(sheet(ada, sam))
    assert "is not due or overdue, so no reminder was sent." in tap(ada, sam)
    assert told(sam) == []


def test_nobody_reminds_themselves(home, sheet, as_member):
    _ada, ben, _sam = home
    assert "Remind" not in text(sheet(ben, ben))
    assert as_member(ben).post(at(ben, "remind", ben.turns.get().pk)).status_code == 403


def test_a_turn_that_has_changed_hands_since_the_page_was_drawn(home, tap):
    ada, ben, sam = home
    hand_over(ben.turns.get(), ada)
    assert "has moved to Ada" in tap(sam, ada, holder=ben.pk)
    assert told(ada) == []


def test_a_reminder_at_night_rings_in_the_morning_and_counts_for_that_day(home, tap, run_at):
    ada, ben, sam = home
    run_at(0, "22:30")
    assert "Ben’s phone gets it in the morning" in tap(ada, ben)
    assert run_at(0, "22:31") + run_at(1, "06:59") == []
    assert run_at(1, "07:00") == [REMINDER]
    assert "none was added" in tap(sam, ben)


def test_a_reminder_is_not_sent_once_its_turn_is_done(home, tap, run_at):
    ada, ben, _sam = home
    tap(ada, ben)
    turns.set_done(ben.turns.get(), True, by=ben)
    assert run_at(0, "12:01") == []


def test_days_away_hold(home, sheet, tap, run_at, settings):
    ada, ben, _sam = home
    settings.EMAIL_ENABLED = True
    opt_in(ben)
    run_at(2, "12:00")
    tap(ada, ben)
    go_away(ben, 2, 3)
    assert run_at(2, "12:01") == []
    run_at(3, "12:00")
    assert "Ben is away today, and gets no reminders." in text(sheet(ada, ben))
    tap(ada, ben)
    assert run_at(3, "12:01") + run_at(4, "12:00") == []


def test_without_javascript_the_message_to_pass_on_is_on_the_page(home, sheet, tap):
    ada, ben, sam = home
    link = "http://testserver" + at(sam, "turn_sheet", sam.turns.get().pk)
    assert "The site cannot reach Sam" in text(sheet(ada, sam))
    page = tap(ada, sam)
    assert "Copy the message below, and send it to Sam." in page
    assert f"reminder that Bins (Mon 1 Mar) is still to do. Thank you! {link}" in page
    assert "A reminder for Sam was made today, to be passed on." in text(sheet(ben, sam))
    assert told(sam) == ["Ada sent you a friendly reminder of Bins (Mon 1 Mar)."]


def test_the_message_for_a_member_with_no_device_has_no_link(home, sheet):
    ada, _ben, sam = home
    sam.user.delete()
    assert sheet(ada, sam).context["remind"].message.endswith("is still to do. Thank you!")


def test_a_name_stays_text_in_the_message(home, sheet, tap):
    ada, _ben, sam = home
    Member.objects.filter(pk=sam.pk).update(name='"></textarea><b>')
    before = sheet(ada, sam).text
    tap(ada, sam)
    assert "<b>" not in before + sheet(ada, sam).text


def test_the_question_about_a_member_who_has_stopped_offers_it_and_stays(home, as_member, run_at):
    ada, ben, _sam = home
    Member.objects.filter(pk=ben.pk).update(ticking=Member.Ticking.ASKED)
    client = as_member(ada)
    assert "Remind Ben" in text(client.get(at(ada, "my_turns")))
    assert "Remind" not in text(as_member(ben).get(at(ben, "my_turns")))
    page = text(client.post(at(ada, "remind_of_list", ben.pk), follow=True))
    assert "What would suit them? Ben has been sent a reminder today." in page
    assert reminding.remind(ben.turns.get(), by=ada) == reminding.Outcome.REPEATED
    assert run_at(0, "12:01") == [
        "Ada sent you a friendly reminder to look at your turns.\nYour turns: Mop (Mon 1 Mar)."
    ]


def test_a_member_with_nothing_due_can_be_reminded_of_their_list(home, run_at):
    ada, ben, _sam = home
    turns.set_done(ben.turns.get(), True, by=ben)
    reminding.remind_of_list(ben, by=ada)
    assert run_at(0, "12:01") == ["Ada sent you a friendly reminder to look at your turns."]


def test_an_admin_can_remind_from_a_members_list(home, as_member):
    ada, ben, _sam = home
    client = as_member(ada)
    assert "Remind Ben" in text(client.get(at(ada, "turns_of", ben.pk)))
    reply = client.post(at(ada, "remind_of_list", ben.pk), {"shown": ""})
    assert reply["Location"] == at(ada, "turns_of", ben.pk)


def test_the_api_answers_200_to_a_second_reminder_too(home, clock):
    ada, ben, sam = home
    call, path = Caller(ada), f"turns/{ben.turns.get().pk}/remind"
    assert call("POST", path) == {"added": True, "reachable": True}
    assert call("POST", path) == {"added": False, "reachable": True}
    assert told(ben) == [REMINDER]
    path = f"turns/{sam.turns.get().pk}/remind"
    assert call("POST", path) == {"added": True, "reachable": False}
    clock.set(day(1))
    assert call.refusal("POST", path) == (409, "nothing_to_do", None)


def test_two_taps_at_once_make_one_reminder(transactional_db):
    ada, ben, sam = build_home()
    first, second = ben.turns.get(), ben.turns.get()
    outcomes = at_once(
        lambda: reminding.remind(first, by=ada), lambda: reminding.remind(second, by=sam)
    )
    assert set(outcomes) == {reminding.Outcome.SENT, reminding.Outcome.REPEATED}


def test_a_new_holder_is_not_said_to_have_been_reminded(home, tap, as_member):
    ada, ben, sam = home
    tap(ada, ben)
    turn = hand_over(ben.turns.get(), sam)
    page = text(as_member(ada).get(at(ada, "turn_sheet", turn.pk)))
    assert "This turn had its reminder today, before it changed hands." in page
    assert "reminder for Sam" not in page


def test_a_reminder_at_night_of_a_turn_that_lapses_does_not_count_for_the_next_day(run_at):
    ada, ben = make_household({"Ada": "D", "Ben": "e"}, {"Wash up": DAILY})
    change_chore(ada.household, "Wash up", pinned_to=ben)
    split_round(ada)
    ben.devices.create(endpoint="https://push.invalid/1", sign_in=ben.user.sign_in)
    run_at(0, "22:30")
    assert reminding.remind(ben.turns.first(), by=ada) == reminding.Outcome.HELD
    assert run_at(1, "07:00") == []
    assert reminding.remind_of_list(ben, by=ada) == reminding.Outcome.SENT

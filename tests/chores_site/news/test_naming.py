"""Messages say which turn of the day they are about, and an offer does not end in silence."""

import pytest
from django.utils import translation

from allocator.frequency import Frequency
from chores_site.news.kinds import Facts
from chores_site.news.models import News
from chores_site.rounds.daily.services import swaps, turns
from chores_site.rounds.periodic.services import run_periodic
from tests.chores_site.builders import make_household, split_round
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import (
    add_chore,
    adjust,
    day,
    go_away,
    live_until,
    opt_in,
    told,
)

pytestmark = pytest.mark.usefixtures("db", "clock")

EVENING = "Walk the dog · evening (Tue 2 Mar)"
LAPSED = f"Your offer of {EVENING} ended with no answer, so the turn stayed with you."


def build_home():
    ada, ben = make_household({"Ada": "", "Ben": ""}, {})
    twice_a_day = Frequency(2, 1, "day")
    add_chore(ada.household, "Walk the dog", twice_a_day, times_of_day=["morning", "evening"])
    round = split_round(ada).round
    morning, evening = round.turns.filter(day=day(1)).order_by("number")
    for wanted in (
        {morning.ref: ada.pk, evening.ref: ben.pk},
        {morning.ref: ben.pk, evening.ref: ada.pk},
    ):
        if wanted != {turn.ref: turn.holder_id for turn in round.turns.filter(day=day(1))}:
            adjust(ada, round, wanted)
    return ada, ben


@pytest.fixture
def home(built_once):
    """On Tuesday an adjustment has given Ada the evening walk in place of the morning's."""
    return built_once(build_home)


def tuesday(member):
    return member.turns.get(day=day(1))


def test_news_tells_the_morning_from_the_evening(home):
    _ada, ben = home
    assert told(ben)[0] == (
        "Ada adjusted the split by hand. New for you: Walk the dog · morning (Tue 2 Mar). "
        f"No longer yours: {EVENING}."
    )


def test_an_offer_names_both_turns_in_each_readers_language(home, as_member):
    ada, ben = home
    with translation.override("fr"):
        swaps.offer(tuesday(ada), ben, tuesday(ben), by=ada)
    sentence = f"Ada offers you {EVENING} for your Walk the dog · morning (Tue 2 Mar)."
    assert sentence in text(as_member(ben).get(at(ben, "my_turns")))
    assert str(ben.news.first()) == sentence
    with translation.override("de"):
        assert "Walk the dog · abends" in str(ben.news.first())


def test_news_that_was_stored_without_a_time_of_day_can_be_read():
    facts = Facts.from_json({"name": "Ben", "turn": [1, "Mop", "2027-03-02"]})
    item = News(kind="taken", facts=facts.to_json())
    assert str(item) == "Ben has taken over Mop (Tue 2 Mar) from you."


def test_the_giver_hears_once_of_an_offer_whose_day_has_passed(home, clock, settings, mailoutbox):
    ada, ben = home
    settings.EMAIL_ENABLED = True
    opt_in(ada)
    swaps.offer(tuesday(ada), None, None, by=ada)
    live_until(clock, 3)
    assert told(ada) == [LAPSED]
    assert LAPSED not in told(ben)
    assert sum(LAPSED in mail.body for mail in mailoutbox) == 1


def test_the_giver_hears_of_an_offer_that_nobody_can_take_any_more(home):
    ada, ben = home
    evening = tuesday(ada)
    swaps.offer(evening, ben, None, by=ada)
    go_away(ben, 1, 1)
    assert LAPSED in told(ada)


def test_an_offer_that_ends_with_its_givers_tick_is_no_news(home):
    ada, ben = home
    swaps.offer(tuesday(ada), ben, None, by=ada)
    turns.set_done(tuesday(ada), True, by=ada)
    assert told(ada) == []


def test_no_mail_tells_of_a_lapsed_offer_once_its_turn_is_done(home, settings, mailoutbox):
    ada, ben = home
    settings.EMAIL_ENABLED = True
    opt_in(ada)
    evening = tuesday(ada)
    swaps.offer(evening, ben, None, by=ada)
    go_away(ben, 1, 1)
    turns.set_done(evening, True, by=ada)
    run_periodic()
    assert mailoutbox
    assert not any(LAPSED in mail.body for mail in mailoutbox)

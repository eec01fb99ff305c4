"""What each member is told on the site."""

import re

import pytest

from allocator.frequency import Frequency
from chores_site.households.models import Suggestion
from chores_site.households.services import suggestions, times
from chores_site.news import queries
from chores_site.news.models import News
from chores_site.news.services import telling
from chores_site.rounds.daily.services import moving, swaps, turns
from chores_site.rounds.periodic.services import run_periodic
from tests.chores_site.builders import make_household, split_round
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import (
    change_chore,
    day,
    go_away,
    remove_member,
    told,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


def on(weekday):
    return Frequency(1, 1, "week", (weekday,))


@pytest.fixture
def home():
    """Ada cooks on Tuesday, Ben mops on Wednesday, Sam has the bins on Thursday. All is read."""
    people = {"Ada": "eDx", "Ben": "DeD", "Sam": "xDe"}
    everyone = make_household(
        people, {"Cook": on(1), "Mop": on(2), "Bins": on(3)}, minutes=[20] * 3
    )
    split_round(everyone[0])
    for member in everyone:
        telling.mark_read(member, 10**9)
    return everyone


def badge(client, member):
    found = re.search(r'class="badge"><span[^>]*>(\d+)', client.get(at(member, "board")).text)
    return int(found[1]) if found else 0


def test_a_new_round_is_news_to_all_but_whoever_split_it():
    ada, ben, _sam = make_household()
    split_round(ada)
    assert told(ada) == []
    assert told(ben) == [
        f"The chores for 1 Mar to 7 Mar 2027 are split. You have {ben.turns.count()} turns."
    ]


def test_an_absence_tells_who_gains_a_turn_and_why_and_marks_it(home, as_member):
    ada, ben, sam = home
    go_away(sam, 3, 3)
    assert told(ben) == ["Sam is away, so your turns have changed. New for you: Bins (Thu 4 Mar)."]
    assert told(ada) == told(sam) == []
    his = as_member(ben)
    page = his.get(at(ben, "my_turns"))
    assert ("Bins 🗑️ new" in text(page), text(page).count(" new "), badge(his, ben)) == (True, 1, 1)
    his.post(at(ben, "news"), {"seen": ben.news.first().pk})
    assert (" new " in text(his.get(at(ben, "my_turns"))), badge(his, ben)) == (False, 0)
    assert "Sam is away" in text(his.get(at(ben, "news")))


def test_news_that_came_after_the_page_stays_unread(home):
    _ada, ben, sam = home
    seen = ben.news.first().pk
    go_away(sam, 3, 3)
    telling.mark_read(ben, seen)
    assert len(told(ben)) == 1


def test_a_leaver_and_a_changed_chore_are_given_as_the_reason(home):
    ada, ben, sam = home
    remove_member(sam, by=ada)
    change_chore(ada.household, "Mop", frequency=on(4))
    moved, gained = told(ben)
    assert gained == "Sam has left, so your turns have changed. New for you: Bins (Thu 4 Mar)."
    assert "a change to the chores." in moved
    assert "Mop (Fri 5 Mar)" in moved


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        (swaps.accept, "Ben has taken over Cook (Tue 2 Mar) from you."),
        (swaps.decline, "Ben has declined your offer of Cook (Tue 2 Mar), so it is still yours."),
    ],
)
def test_an_offer_shows_in_the_badge_until_it_is_answered(home, as_member, answer, said):
    ada, ben, sam = home
    swap = swaps.offer(ada.turns.get(), ben, None, by=ada)
    telling.mark_read(ben, 10**9)
    assert [badge(as_member(member), member) for member in home] == [0, 1, 0]
    answer(swap, by=ben)
    assert [badge(as_member(member), member) for member in home] == [1, 0, 0]
    assert (told(ada), told(sam)) == ([said], [])


def test_an_open_offer_goes_to_those_who_can_take_it_and_is_taken_back(home):
    ada, ben, _sam = home
    swap = swaps.offer(ada.turns.get(), None, None, by=ada, message="Exam")
    [item] = News.objects.filter(asks=True)
    assert (item.member, item.details()) == (ben, ["“Exam”"])
    swaps.withdraw(swap, by=ada)
    assert not News.objects.filter(asks=True).exists()


def test_a_trade_marks_the_turn_that_was_gained(home):
    ada, ben, _sam = home
    taken = ben.turns.get()
    swaps.accept(swaps.offer(ada.turns.get(), ben, taken, by=ada), by=ben)
    assert queries.new_turn_ids(list(queries.unread(ada))) == {taken.pk}


def test_a_favour_is_told_once_and_so_is_its_undoing(home):
    ada, ben, _sam = home
    for _tap in range(2):
        turns.set_done(ada.turns.get(), True, by=ben, doer=ben)
    assert (told(ada), told(ben)) == (["Ben did Cook (Tue 2 Mar) for you."], [])
    turns.set_done(ada.turns.get(), False, by=ada)
    assert told(ada) == []
    assert told(ben) == ["Ada took back the favour of Cook (Tue 2 Mar), which is open again."]


def test_what_an_admin_does_to_a_turn_is_told_to_its_member(home):
    ada, ben, sam = home
    moving.move(ben.turns.get(), day(5), by=ada)
    turns.skip(sam.turns.get(), by=ada)
    assert told(ben) == ["Ada moved one of your turns. It is now Mop (Sat 6 Mar)."]
    assert told(sam) == ["Ada skipped Bins (Thu 4 Mar), so you need not do it."]


def test_a_changed_time_is_told_to_all_and_an_answer_to_whoever_asked(home, as_member):
    ada, ben, sam = home
    times.save({ada.turns.get().chore_id: 45}, by=ada)
    suggestions.suggest(by=ben, text="Dust")
    assert badge(as_member(ada), ada) == 1
    suggestions.answer(Suggestion.objects.get(), False, by=ada)
    changed = "Ada changed the duration of “Cook” from 20 min to 45 min."
    assert (told(ben), told(sam)) == (
        ["Ada said no to a suggestion for “Dust”.", changed],
        [changed],
    )


def test_news_that_nobody_puts_away_fades_and_is_forgotten(home, clock):
    go_away(home[2], 3, 3)
    clock.set(day(8))
    assert told(home[1]) == []
    # After a jump of the clock, purging waits for three days.
    for number in (58, 61):
        clock.set(day(number))
        run_periodic()
    assert not News.objects.exists()

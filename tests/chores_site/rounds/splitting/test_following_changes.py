"""A change reaches the plans by the end of its request, and the reply and the news say why."""

import pytest

from allocator.frequency import Frequency
from chores_site.households.errors import RefusedError
from chores_site.households.models import Chore, Member
from chores_site.households.services import chores, marks, members
from chores_site.rounds.daily.services import swaps, turns
from chores_site.rounds.models import Absence, Round, Turn
from chores_site.rounds.splitting.services import repairing
from chores_site.rounds.splitting.services.adjusting import Adjustment
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import DAILY, ONCE, QUARTERLY, WEEKLY, make_household, split_round
from tests.chores_site.reading import HTMX, at, text
from tests.chores_site.rounds.living import (
    add_chore,
    adjust,
    be_busy,
    change_chore,
    come_home,
    counts,
    day,
    days_of,
    figures,
    go_away,
    hand_over,
    lists,
    live_until,
    meanwhile,
    move,
    my_turns,
    on,
    remove_chore,
    remove_member,
    repair,
    say_cannot,
    set_done,
    told,
)

pytestmark = pytest.mark.usefixtures("db", "clock")

TUESDAYS = Frequency(1, 1, "week", (1,))


@pytest.fixture
def pair():
    """Ada cooks and Ben washes up, every day."""
    listed = {"Cook": DAILY, "Wash up": DAILY}
    people = {"Ada": "eD", "Ben": "De"}
    everyone = make_household(people, listed, minutes=[45, 45], auto_start=True)
    split_round(everyone[0])
    return everyone


def this_week(member):
    return member.household.rounds.get(starts_on=day(0))


def chore_of(member, name):
    return member.household.chores.get(name=name)


# Replies and news.


def test_cannot_moves_turns_at_once_and_the_reply_names_them(pair, as_member, clock):
    ada, ben = pair
    clock.set(day(5))
    cook = chore_of(ada, "Cook").pk
    path, tap = at(ada, "mark", ada.pk, cook), {f"mark-{cook}": "cannot"}
    reply = as_member(ada).post(path, tap, headers=HTMX)
    assert "Ben takes over Cook (Sat 6 Mar) and Cook (Sun 7 Mar)." in text(reply)
    assert told(ben)[0].startswith("Ada can’t do a chore any more")


def test_a_whole_page_has_the_changes_at_its_top(pair, as_member, clock):
    ada, _ben = pair
    clock.set(day(6))
    page = as_member(ada).post(at(ada, "remove_chore", chore_of(ada, "Cook").pk))
    assert "Household You Dropped: Cook (Sun 7 Mar)." in text(page)


def test_a_busy_day_is_a_favour_that_the_next_split_pays_back(pair, as_member, clock):
    ada, ben = pair
    before = this_week(ada).latest().split
    page = as_member(ben).post(at(ben, "busy_days", ben.pk), {"busy_days": [3]}, follow=True)
    assert "Ada takes over Wash up (Thu 4 Mar). A busy day does not shrink" in text(page)
    assert told(ada)[0].startswith("Ben has a busy day, so your turns have changed. New for you")
    assert (figures(ada), this_week(ada).latest().split.owners) == ([45, -45], before.owners)
    live_until(clock, 7)
    assert figures(ada) == [0, 0]


def test_that_favour_ends_if_the_turn_comes_back(pair):
    ada, ben = pair
    be_busy(ben, 3)
    be_busy(ben)
    be_busy(ada, 3)
    assert ben.turns.filter(day=day(3)).count() == 2
    assert figures(ada) == [-45, 45]


def test_the_reply_names_what_could_not_move_and_the_page_keeps_saying_so(pair, as_member):
    ada, ben = pair
    be_busy(ada, 3)
    page = as_member(ben).post(at(ben, "busy_days", ben.pk), {"busy_days": [3]}, follow=True)
    said = (
        "On a day when Ben is busy: Cook (Thu 4 Mar) and Wash up (Thu 4 Mar). "
        "Nobody else is free to do it then."
    )
    assert said in text(page)
    assert said in text(as_member(ada).get(this_week(ada).get_absolute_url()))


@pytest.mark.parametrize("has_a_round", [False, True])
def test_the_form_of_a_new_chore_says_which_setting_cannot_be_met(as_member, has_a_round):
    ada, ben = make_household({"Ada": "", "Ben": ""}, {"Cook": WEEKLY})
    be_busy(ben, 1)
    if has_a_round:
        split_round(ada)
    form = {"name": "Bins", "how_often": "weekdays", "weekdays": 1, "pinned_to": ben.pk}
    page = text(as_member(ada).post(at(ada, "chores"), form, follow=True))
    assert f"with somebody else: Bins (Tue {9 if has_a_round else 2} Mar). Busy days come" in page


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda ada, ben: change_chore(ada.household, "Cook", pinned_to=ben), "is pinned to Ben"),
        (lambda ada, ben: change_chore(ada.household, "Cook", in_turns=True), "keeps going round"),
        (lambda ada, ben: change_chore(ada.household, "Wash up", paused=True), "to the chores"),
        (lambda ada, ben: go_away(ada, 3, 3), "Ada is away"),
        (lambda ada, ben: go_away(ada, 3, 3, everybody=True), "The whole household is away"),
    ],
)
def test_news_gives_the_cause(pair, change, said):
    change(*pair)
    assert said in told(pair[1])[0]


def test_an_ordinary_tick_asks_for_no_repair(pair, as_member, monkeypatch):
    ada, _ben = pair
    repairs = []
    monkeypatch.setattr(repairing, "repair_if_asked", lambda *args, **more: repairs.append(args))
    as_member(ada).post(at(ada, "tick", on(ada, 0).pk), {"done": ""})
    assert (bool(on(ada, 0).done_at), repairs) == (True, [])


# Days away.


def test_dropped_turns_return_when_the_trip_is_cancelled(pair):
    ada, ben = pair
    before = lists(this_week(ada))
    go_away(ada, 2, 4, everybody=True)
    come_home(Absence.objects.get(), by=ada)
    assert lists(this_week(ada)) == before
    assert told(ben)[0].startswith("Days away were taken back")


def test_days_away_can_be_shortened_also_once_they_have_begun(pair, as_member, clock):
    ada, ben = pair
    go_away(ben, 1, 12)
    clock.set(day(3))
    his, shorter = as_member(ben), {"who": ben.pk, "first_day": day(1), "last_day": day(4)}
    page = his.post(at(ben, "away"), shorter, follow=True)
    assert "These days are within 2 Mar to 13 Mar 2027. To shorten that" in text(page)
    his.post(page.request["PATH_INFO"], shorter)
    assert [(a.first_day, a.last_day) for a in ada.household.absences.all()] == [(day(1), day(4))]


def test_days_away_that_repeat_can_be_moved(pair, as_member):
    _ada, ben = pair
    days = {"who": ben.pk, "first_day": day(4), "last_day": day(6), "every_weeks": 1}
    as_member(ben).post(at(ben, "away"), days)
    as_member(ben).post(
        at(ben, "edit_absence", Absence.objects.get().pk), days | {"first_day": day(5)}
    )
    assert str(Absence.objects.get()) == "6 Mar to 7 Mar 2027, and then every week"


# Next week.


def test_a_newcomer_is_taken_in_as_soon_as_they_have_marked(pair, clock):
    ada, _ben = pair
    live_until(clock, 5)
    kim = members.add_guest(ada.household, "Kim")
    first, second = ada.household.chores.all()
    for chore, has_turns in ((first, False), (second, True)):
        marks.save(kim, {chore.pk: "easy"}, by=kim)
        repair(ada.household)
        assert kim.turns.exists() == has_turns
    assert not kim.turns.filter(day__lt=day(7)).exists()
    assert any("Kim has joined" in line for member in pair for line in told(member))
    assert not Round.objects.first().latest().outdated


def test_a_new_repeating_chore_stays_out_of_the_running_round_once_the_next_has_it(pair, clock):
    ada, _ben = pair
    dust = add_chore(ada.household, "Dust", DAILY)
    live_until(clock, 6)
    assert [turn.day for turn in dust.turns.all()] == [day(n) for n in range(7, 14)]


def test_an_adjustment_outlasts_the_first_day_until_it_is_restored(pair, clock):
    ada, ben = pair
    be_busy(ben, 2)
    live_until(clock, 5)
    ahead = ada.household.rounds.first()
    turn = ahead.turns.get(chore__name="Cook", day=day(9))
    adjust(ada, ahead, {turn.ref: ben.pk})
    live_until(clock, 8)
    assert Turn.objects.get(pk=turn.pk).holder == ben
    Adjustment(ahead).restore(by=ada)
    assert not ahead.turns.filter(adjusted=True).exists()


@pytest.mark.parametrize(
    ("change", "is_gone"),
    [
        (lambda ada, ben: remove_chore(chore_of(ada, "Cook"), by=ada), {"chore__name": "Cook"}),
        (lambda ada, ben: remove_member(ben, by=ada), {"holder__name": "Ben"}),
        (lambda ada, ben: be_busy(ben, 2), {"holder__name": "Ben", "day": day(9)}),
    ],
)
def test_a_change_during_the_search_for_next_week_is_not_lost(pair, monkeypatch, change, is_gone):
    meanwhile(monkeypatch, lambda: change(*pair))
    with pytest.raises(RefusedError, match="just changed"):
        split_round(pair[0])
    assert not split_round(pair[0]).round.turns.filter(**is_gone).exists()


def test_nor_is_one_that_leaves_the_running_round_as_it_is(pair, monkeypatch, clock):
    ada, _ben = pair
    bins = add_chore(ada.household, "Bins", TUESDAYS)
    clock.set(day(4))
    meanwhile(monkeypatch, lambda: remove_chore(bins, by=ada))
    assert counts(split_round(ada).round) == {"Ada": 7, "Ben": 7}


def test_a_change_that_nobody_reported_is_caught_at_the_next_visit(pair, clock):
    _ada, ben = pair
    Member.objects.filter(pk=ben.pk).update(busy_days="3")
    live_until(clock, 1)
    assert not ben.turns.filter(day=day(3)).exists()


# Chores.


def test_a_one_off_that_is_added_in_mid_round_is_on_its_date(pair, clock, as_member):
    ada, _ben = pair
    clock.set(day(1))
    form = {"name": "Paint", "how_often": "once", "first_due": day(3)}
    page = as_member(ada).post(at(ada, "chores"), form, follow=True)
    assert "Added: Paint (Thu 4 Mar)." in text(page)
    assert days_of(this_week(ada), "Paint") == [day(3)]


@pytest.mark.parametrize("more", [{}, {"frequency": Frequency(1, 2, "month")}])
def test_a_new_first_due_day_outranks_the_last_tick(pair, clock, more):
    ada, _ben = pair
    oven = add_chore(ada.household, "Oven", QUARTERLY, first_due=day(0), by_calendar=False)
    split_round(ada, this_week(ada))
    set_done(oven.turns.get(), True, by=ada)
    change_chore(ada.household, "Oven", first_due=day(4), **more)
    turns.skip(on(ada, 1), by=ada)
    live_until(clock, 2)
    assert [turn.day for turn in oven.turns.all()] == [day(0), day(4)]


def test_from_now_on_twice_leaves_one_set_day(pair):
    ada, _ben = pair
    bins = add_chore(ada.household, "Bins", TUESDAYS)
    split_round(ada, this_week(ada))
    for number in (2, 3):
        move(bins.turns.get(), day(number), by=ada, from_now_on=True)
    assert (Chore.objects.get(pk=bins.pk).weekdays, bins.turns.get().day) == ("3", day(3))


def test_from_now_on_can_make_both_turns_weekend_ones(pair, clock):
    ada, _ben = pair
    mop = add_chore(ada.household, "Mop", Frequency(2), usual_days="14")
    split_round(ada, this_week(ada))
    for turn, number in zip(mop.turns.all(), (5, 6), strict=True):
        move(turn, day(number), by=ada, from_now_on=True)
    live_until(clock, 7)
    assert [turn.day for turn in mop.turns.all()] == [day(n) for n in (5, 6, 12, 13)]


def test_a_swapped_turn_follows_its_chore_to_a_new_set_day(pair):
    ada, ben = pair
    bins = add_chore(ada.household, "Bins", TUESDAYS)
    split_round(ada, this_week(ada))
    taker = ada if bins.turns.get().holder == ben else ben
    hand_over(bins.turns.get(), taker)
    before = figures(ada)
    change_chore(ada.household, "Bins", frequency=Frequency(1, 1, "week", (3,)))
    assert (bins.turns.get().holder, bins.turns.get().day, figures(ada)) == (taker, day(3), before)


def test_a_daily_turn_is_offered_a_swap_in_place_of_a_move(pair, as_member):
    ada, _ben = pair
    change_chore(ada.household, "Cook", in_turns=True)
    hers, his = (member.turns.filter(chore__name="Cook").last() for member in pair)
    sheet = at(ada, "turn_sheet", hers.pk)
    page = as_member(ada).get(sheet)
    assert ("swap it for another day’s turn" in text(page), "Move it" in text(page)) == (
        True,
        False,
    )
    assert f'value="for-{his.pk}"' in page.content.decode()
    refusal = Caller(ada).refusal("POST", f"turns/{hers.pk}/move", {"day": str(his.day)})
    assert refusal[:2] == (409, "cannot_move")


@pytest.mark.parametrize("why", ["cannot", "away"])
@pytest.mark.parametrize("before_the_offer", [False, True])
def test_an_offer_is_put_only_to_those_who_can_take_it(as_member, why, before_the_offer):
    ada, ben, sam = make_household({"Ada": "e", "Ben": "D", "Sam": "D"}, {"Bins": TUESDAYS})
    turn = split_round(ada).round.turns.get()
    steps = [
        lambda: swaps.offer(turn, None, None, by=ada),
        lambda: say_cannot(ben, turn.chore) if why == "cannot" else go_away(ben, 1, 1),
    ]
    for step in reversed(steps) if before_the_offer else steps:
        step()
    asked = ["take it" in text(as_member(m).get(at(m, "my_turns"))) for m in (ben, sam)]
    assert (asked, Caller(ben).items("offers")) == ([False, True], [])
    assert not ben.news.filter(asks=True).exists()


@pytest.mark.parametrize("frequency", [Frequency(1, 12, "month"), ONCE])
def test_the_turn_of_a_member_who_does_not_tick_is_not_chased(pair, clock, frequency):
    ada, ben = pair
    Member.objects.filter(pk=ben.pk).update(ticking=Member.Ticking.NEVER)
    chore = add_chore(ada.household, "Gutters", frequency, first_due=day(0), pinned_to=ben)
    split_round(ada, this_week(ada))
    live_until(clock, 8, step=7)
    go_away(ben, 8, 30)
    assert [(turn.holder, turn.withdrawn_at) for turn in chore.turns.all()] == [(ben, None)]
    assert (my_turns(ben).overdue, my_turns(ben).lapsed) == ([], [])
    assert (chore in ada.household.current_chores()) == (frequency != ONCE)


def test_past_the_limit_on_turns_the_admin_is_told_and_upkeep_goes_on(pair, monkeypatch, clock):
    ada, ben = pair
    for module in ("check.turns", "slot_building"):
        monkeypatch.setattr(f"chores_site.rounds.planning.{module}.MAX_TURNS", 20)
    cook = chore_of(ada, "Cook")
    cook.frequency = Frequency(3, 1, "day")
    chores.save(cook, by=ada)
    remove_member(ben, by=ada)
    assert counts(this_week(ada)) == {"Ada": 14}
    live_until(clock, 5)
    assert sum("more turns than a round can have" in line for line in told(ada)) == 1
    change_chore(ada.household, "Cook", frequency=DAILY)
    live_until(clock, 6)
    assert ada.household.rounds.count() == 2


def test_the_reply_names_each_turn_of_a_day_with_its_time(as_member, clock):
    (ada,) = make_household({"Ada": "ee"}, {"Feed": Frequency(2, 1, "day"), "Mop": WEEKLY})
    feed = change_chore(ada.household, "Feed", times_of_day=["08:15", "evening"])
    split_round(ada)
    clock.set(day(6), "06:00")
    page = as_member(ada).post(at(ada, "remove_chore", feed.pk))
    assert "Dropped: Feed · 08:15 (Sun 7 Mar) and Feed · evening (Sun 7 Mar)." in text(page)


def test_a_covered_rota_turn_does_not_keep_a_member_with_no_free_day_in_the_split(pair, clock):
    ada, ben = pair
    add_chore(ada.household, "Bedtime", DAILY, in_turns=True)
    live_until(clock, 6)
    be_busy(ben, 0, 1)
    go_away(ben, 9, 13)
    split = ada.household.rounds.get(starts_on=day(7)).latest().split
    assert [person.ref for person in split.problem.people] == [ada.pk]
    assert split.verdicts.ef1.holds

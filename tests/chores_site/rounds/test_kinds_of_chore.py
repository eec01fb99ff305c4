from collections import Counter, defaultdict
from datetime import date
from itertools import pairwise

import pytest

from allocator.frequency import LAST, Frequency
from allocator.sheets import read_sheet
from chores_site.households.errors import RefusedError
from chores_site.households.queries import progress_of
from chores_site.households.services import households, importing, marks
from chores_site.rounds.daily.services import moving, swaps, turns
from chores_site.rounds.periodic.services import run_periodic
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import (
    add_chore,
    adjust,
    change_chore,
    counts,
    day,
    days_of,
    go_away,
    my_turns,
    remove_member,
    tick_off,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def home():
    people = {"Ada": "ee", "Ben": "De", "Sam": "De"}
    return make_household(people, {"Cook": DAILY, "Sweep": Frequency(14)}, auto_start=True)


def teams(round):
    found = defaultdict(list)
    for turn in round.turns.filter(chore__name="Cook"):
        found[turn.day].append(turn.holder.name)
    return found


@pytest.mark.parametrize("frequency", [DAILY, Frequency(3)])
def test_each_occurrence_goes_to_different_members_on_one_day(home, frequency):
    ada, ben, _sam = home
    change_chore(ada.household, "Cook", people=2, frequency=frequency)
    version = split_round(ada)
    assert version.split.verdicts.pareto.holds
    go_away(ben, 2, 4)
    found = teams(version.round)
    assert [len(set(names)) for names in found.values()] == [2] * int(frequency.turns_per_week)
    assert not any("Ben" in found.get(day(n), ()) for n in (2, 3, 4))
    turn = next(t for t in my_turns(ada).today + my_turns(ada).later if t.chore.name == "Cook")
    assert {"Ada", *(m.name for m in turn.partners)} == set(found[turn.day])


def test_with_too_few_at_home_the_split_says_what_it_left_out(home):
    ada, ben, _sam = home
    change_chore(ada.household, "Cook", people=3)
    go_away(ben, 1, 1)
    version = split_round(ada)
    assert [len(names) for names in teams(version.round).values()] == [3, 2, 3, 3, 3, 3, 3]
    assert version.split.problem.left_out == ("Cook",)


def test_nobody_gets_both_parts_of_an_occurrence_by_hand_or_by_swap(home):
    ada = home[0]
    change_chore(ada.household, "Cook", people=2)
    round = split_round(ada).round
    one, other = round.turns.filter(chore__name="Cook", day=day(3))
    with pytest.raises(RefusedError, match="already"):
        adjust(ada, round, {one.ref: other.holder_id})
    with pytest.raises(RefusedError, match="already"):
        swaps.offer(one, other.holder, None, by=one.holder)


def test_partners_skip_and_move_together(home):
    ada = home[0]
    change_chore(ada.household, "Cook", people=2, frequency=Frequency(2))
    round = split_round(ada).round
    first, _partner, second, _other = round.turns.filter(chore__name="Cook")
    turns.skip(first, by=ada)
    moving.move(second, day(0), by=ada)
    split_round(ada, round)
    cooking = round.turns.filter(chore__name="Cook")
    assert cooking.exclude(skipped_at=None).count() == 2
    assert [turn.day for turn in cooking.filter(skipped_at=None)] == [day(0)] * 2


def test_everyones_own_is_on_their_lists_and_outside_the_split(home):
    ada, ben, sam = home
    add_chore(ada.household, "Bed", DAILY, kind="own")
    add_chore(ada.household, "Room", WEEKLY, kind="own", own_for=[ben.pk, sam.pk])
    assert progress_of(ada).finished
    version = split_round(ada)
    go_away(ben, 2, 3)
    assert counts(version.round, chore__name="Bed") == {"Ada": 7, "Ben": 5, "Sam": 7}
    assert counts(version.round, chore__name="Room") == {"Ben": 1, "Sam": 1}
    assert [chore.name for chore in version.round.latest().split.problem.chores] == [
        "Cook",
        "Sweep",
    ]
    assert "Bed" in [turn.chore.name for turn in my_turns(sam).today]


def test_one_person_keeps_it_and_it_passes_on(home, clock):
    ada = home[0]
    change_chore(ada.household, "Cook", kind="kept")
    keepers = [counts(split_round(ada).round, chore__name="Cook")]
    for week in (1, 2, 3):
        clock.set(day(7 * week))
        run_periodic()
        keepers.append(counts(ada.household.rounds.first(), chore__name="Cook"))
    assert [list(kept.values()) for kept in keepers] == [[7]] * 4
    assert all(this != following for this, following in pairwise(keepers))


def test_a_keeper_carries_on_after_days_away_and_after_a_new_split(home, clock):
    ada = home[0]
    change_chore(ada.household, "Cook", kind="kept")
    round = split_round(ada).round
    keeper = round.turns.filter(chore__name="Cook").first().holder
    clock.set(day(3))
    go_away(keeper, 4, 5)
    split_round(ada, round)
    holders = [turn.holder for turn in round.turns.filter(chore__name="Cook")]
    assert [member == keeper for member in holders] == [True] * 4 + [False] * 2 + [True]
    assert holders[4] == holders[5]


def test_a_season_and_a_pause(home, clock):
    ada = home[0]
    add_chore(ada.household, "Mow", DAILY, season_first=4, season_last=10)
    add_chore(ada.household, "Grit", DAILY, season_first=11, season_last=3)
    add_chore(ada.household, "Hedge", Frequency(1, 12, "month"), season_first=6, season_last=6)
    clock.set(day(28))
    round = split_round(ada).round
    assert (days_of(round, "Grit")[-1], days_of(round, "Mow")[0]) == (
        date(2027, 3, 31),
        date(2027, 4, 1),
    )
    assert ada.household.chores.get(name="Hedge").first_due.month == 6
    change_chore(ada.household, "Mow", paused=True)
    assert days_of(round, "Mow") == []
    change_chore(ada.household, "Mow", paused=False)
    assert len(days_of(round, "Mow")) == 4


@pytest.mark.parametrize(
    ("nth", "expected"),
    [((2, 5), ["03-13", "04-10", "05-08"]), ((LAST, 0), ["03-29", "04-26", "05-31"])],
)
def test_a_weekday_of_the_month(clock, nth, expected):
    [ada] = make_household({"Ada": ""}, {"Cook": WEEKLY}, auto_start=True, round_weeks=4)
    market = add_chore(ada.household, "Market", Frequency(1, 1, "month", nth_weekday=nth))
    split_round(ada)
    for number in (28, 56, 84):
        clock.set(day(number))
        run_periodic()
    assert [f"{turn.day:%m-%d}" for turn in market.turns.all()][:3] == expected


@pytest.mark.parametrize("weekday", range(7))
def test_rounds_come_to_begin_on_the_chosen_day_and_lose_no_day(clock, weekday):
    [ada] = make_household({"Ada": ""}, {"Cook": DAILY, "Vacuum": WEEKLY}, auto_start=True)
    split_round(ada)
    households.change({"start_weekday": weekday}, by=ada)
    for number in range(1, 29):
        clock.set(day(number))
        run_periodic()
    assert {round.starts_on.weekday() for round in ada.household.rounds.all()[:2]} == {weekday}
    cooking, vacuuming = (
        [t.day for t in ada.turns.filter(chore__name=n)] for n in ("Cook", "Vacuum")
    )
    assert cooking == [day(n) for n in range(len(cooking))]
    assert all(3 <= (b - a).days <= 11 for a, b in pairwise(vacuuming))


def test_a_skipped_turn_no_longer_counts_and_can_be_brought_back(home, as_member):
    ada = home[0]
    round = split_round(ada).round
    turn = ada.turns.last()
    as_member(ada).post(at(ada, "tick", turn.pk), {"skip": ""})
    assert "skipped" in text(as_member(ada).get(at(ada, "board")))
    assert len(split_round(ada, round).split.problem.turns) == 20
    as_member(ada).post(at(ada, "tick", turn.pk), {"undo": ""})
    assert round.turns.filter(skipped_at=None).count() == 21


def test_a_turn_moves_only_to_a_day_of_its_round_when_its_member_is_home(home, clock):
    ada = home[0]
    bins = add_chore(ada.household, "Bins", Frequency(1, 1, "week", (5,)), pinned_to=ada)
    split_round(ada)
    clock.set(day(1))
    go_away(ada, 2, 2)
    turn = bins.turns.get()
    for number in (0, 2, 7):
        with pytest.raises(RefusedError, match="can move to a day"):
            moving.move(turn, day(number), by=ada)
    tick_off(turn)
    with pytest.raises(RefusedError):
        moving.move(turn, day(3), by=ada)


def test_a_rare_chore_says_when_it_is_next_due(home, as_member):
    ada = home[0]
    add_chore(
        ada.household, "Oven", Frequency(1, 120, "month"), first_due=day(30), by_calendar=False
    )
    round = split_round(ada).round
    assert "Oven is next due on 31 Mar 2027." in text(as_member(ada).get(round.get_absolute_url()))
    assert "every 10 years · next due 31 Mar 2027" in text(as_member(ada).get(at(ada, "chores")))


def test_every_kind_survives_export_and_import(home, as_member):
    ada, ben, _sam = home
    change_chore(ada.household, "Cook", people=2, season_first=11, season_last=2)
    change_chore(ada.household, "Sweep", kind="kept", paused=True)
    add_chore(ada.household, "Bed", DAILY, kind="own", own_for=[ben.pk])
    add_chore(ada.household, "Parcel", WEEKLY, kind="anyone")
    add_chore(ada.household, "Market", Frequency(1, 2, "month", nth_weekday=(LAST, 4)))
    kim, _ben = make_household({"Kim": "", "Ben": ""}, {})
    importing.apply(read_sheet(as_member(ada).get(at(ada, "chore_sheet", "xlsx")).content), kim)
    theirs, ours = (
        [
            (c.name, c.frequency, c.details(m.household.members.all()))
            for c in m.household.chores.all()
        ]
        for m in (kim, ada)
    )
    assert theirs == ours


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"name": "Bake (daily, 2 people, no nuts)"}, "Bake daily · 2 people no nuts"),
        ({"name": "Mow (weekly, April to October)"}, "Mow weekly · April to October"),
        (
            {"how_often": "monthly", "week_of_month": 2, "weekday_of_month": 5},
            "on the 2nd Saturday",
        ),
        ({"how_often": "monthly", "week_of_month": 2}, "Choose both of these"),
        ({"how_often": "other", "times": 1, "every": 10, "unit": "year"}, "every 10 years"),
        ({"how_often": "other", "times": 1, "every": 11, "unit": "year"}, "ten years at most"),
        ({"season_first": 4}, "Choose both months"),
        (
            {"how_often": "yearly", "first_due": "2027-12-01", "season_first": 4, "season_last": 5},
            "never falls in its season",
        ),
    ],
)
def test_the_form(home, as_member, fields, expected):
    ada = home[0]
    reply = as_member(ada).post(
        at(ada, "chores"), {"name": "Job", "how_often": "weekly"} | fields, follow=True
    )
    assert expected in text(reply)


def test_a_pinned_chore_for_two_has_its_member_and_one_other(home):
    ada, ben, sam = home
    cook = change_chore(ada.household, "Cook", people=2, pinned_to=ben)
    marks.save(sam, {cook.pk: "cannot"}, by=sam)
    assert counts(split_round(ada).round, chore=cook) == Counter(Ada=7, Ben=7)


def test_whoever_took_over_a_leavers_part_gets_no_second_part_in_the_job():
    ada, ben, sam = make_household({"Ada": "D", "Ben": "e", "Sam": "e"}, {"Cook": WEEKLY})
    change_chore(ada.household, "Cook", people=2)
    round = split_round(ada).round
    swaps.accept(swaps.offer(sam.turns.get(), ada, None, by=sam), by=ada)
    remove_member(sam, by=sam)
    cook = ada.household.chores.get().pk
    marks.save(ada, {cook: "easy"}, by=ada)
    marks.save(ben, {cook: "difficult"}, by=ben)
    for _ in range(4):
        split_round(ada, round)
        assert sorted(turn.holder.name for turn in round.turns.all()) == ["Ada", "Ben"]

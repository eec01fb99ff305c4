"""Each rule of the plan check fires on a plan that is written out here, with no planner."""

from dataclasses import replace
from fractions import Fraction

import pytest

from allocator.details import Season
from allocator.frequency import Frequency
from chores_site.rounds.life import State, how_long_it_lasts
from chores_site.rounds.planning.check import Cause, Fact, Rule, check_plan
from chores_site.rounds.planning.chore_facts import ChoreFacts
from chores_site.rounds.planning.facts import DaysAway, EarlierTurn, MemberFacts, RoundFacts
from chores_site.rounds.planning.slot import Slot
from tests.chores_site.builders import DAILY, ONCE, QUARTERLY, WEEKLY
from tests.chores_site.rounds.living import day
from tests.chores_site.rounds.planning.paper_home import ADA, BEN, KIM, SAM

THURSDAYS = Frequency(1, 1, "week", (3,))


def chore(frequency=WEEKLY, id=1, **fields):
    return ChoreFacts(id=id, frequency=frequency, **fields)


def turn(of, member, on, falls=0, window=(0, 6), part="", **fields):
    if of.has_set_days:
        falls, window = on, (on, on)
    name = f"{of.id}-{falls}"
    return Slot(
        ref=name + part,
        occurrence=name,
        chore_id=of.id,
        falls_on=day(falls),
        first_day=day(window[0]),
        last_day=day(window[1]),
        day=day(on),
        planned_for_id=member,
        one_off=of.is_one_off,
        lasts=how_long_it_lasts(of.frequency),
        **fields,
    )


def member(**fields):
    return MemberFacts(**{"share_percent": 100, "joined_on": day(-99), "has_left": False} | fields)


def away(member_id, first, last):
    return [DaysAway(member_id, day(first), day(last))]


def facts_of(chores, slots, *, today=0, members=(), **fields):
    return RoundFacts(
        starts_on=day(0),
        ends_on=day(6),
        today=day(today),
        first_split_on=day(0),
        slots=slots,
        members={ADA: member(), BEN: member(), SAM: member(), **dict(members)},
        chores=chores,
        **fields,
    )


def found(chores, slots, **fields):
    """Return each violation's cause, with what it gave way to if it is unavoidable."""
    violations = check_plan(facts_of(chores, slots, **fields), slots)
    return [v.cause if v.avoidable else (v.cause, v.gave_way_to) for v in violations]


def had_it(of, member_id, on):
    return EarlierTurn(of.id, member_id, day(on), False, False, 1, on >= -7)


def test_a_plan_that_follows_every_setting_has_no_violation():
    cook, shop = chore(DAILY, in_turns=True), chore(id=2, usual_days=(5,), pinned_to=BEN)
    slots = [*(turn(cook, 1 + on % 3, on) for on in range(7)), turn(shop, BEN, 5)]
    assert found([cook, shop], slots, members={ADA: member(busy_days=(1,))}) == []


def test_a_violation_names_the_rule_the_turns_the_member_and_the_cause():
    slots = [turn(chore(), BEN, 2)]
    [violation] = check_plan(facts_of([chore()], slots, cannot={1: {BEN}}), slots)
    named = (violation.rule, violation.turns, violation.member_id, violation.cause)
    assert named == (Rule.HOLDER_CAN_DO_IT, ("1-0",), BEN, Cause.CANNOT)


# Rule 1.


def test_an_occurrence_with_no_turn_is_missing_unless_nobody_is_there():
    bins = chore(THURSDAYS)
    assert found([bins], []) == [Cause.MISSING]
    assert found([bins], [], days_away=away(None, 3, 3)) == [(Cause.MISSING, Fact.NOBODY_THERE)]
    assert found([bins], [], today=4) == []


@pytest.mark.parametrize("now", [[], [chore(season=Season(6, 8))], [chore(first_due=day(9))]])
def test_a_turn_with_no_occurrence_is_surplus(now):
    assert found(now, [turn(chore(), ADA, 2)]) == [Cause.SURPLUS]


def test_a_turn_on_the_old_set_day_is_surplus_even_if_it_was_swapped():
    swapped = turn(chore(THURSDAYS), ADA, 1, agreed=True, handed_to_id=BEN)
    assert found([chore(THURSDAYS)], [swapped]) == [Cause.SURPLUS, Cause.MISSING]


def test_a_new_one_off_is_due_on_its_date_and_a_new_repeating_chore_waits():
    assert found([chore(ONCE, first_due=day(3), planned_from=None)], []) == [Cause.MISSING]
    assert found([chore(DAILY, planned_from=None), chore(id=2, planned_from=day(7))], []) == []


def test_a_one_off_is_off_its_date_only_while_nobody_can_do_it_then():
    paint = chore(ONCE, first_due=day(3))
    late = replace(turn(paint, ADA, 5), falls_on=day(3))
    assert found([paint], [late]) == [Cause.MISPLACED]
    assert found([paint], [late], days_away=away(None, 3, 4)) == []


@pytest.mark.parametrize("fields", [{}, {"kind": "own", "own_for": (BEN,)}])
def test_a_rare_chore_that_had_no_turn_is_still_owed(fields):
    oven = chore(QUARTERLY, first_due=day(-70), **fields)
    assert found([oven], [], earlier_rounds=[(day(-70), day(-1))]) == [Cause.MISSING]


def test_a_team_that_lacks_a_hand_is_missing_one():
    shop = chore(people=2)
    assert found([shop], [turn(shop, ADA, 2)]) == [Cause.MISSING]


def test_missing_turns_give_way_to_the_limit(monkeypatch):
    monkeypatch.setattr("chores_site.rounds.planning.check.turns.MAX_TURNS", 6)
    assert found([chore(DAILY)], []) == [(Cause.MISSING, Fact.TURN_LIMIT)] * 7


# Rule 2.


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"members": {BEN: member(has_left=True)}}, Cause.LEFT),
        ({"cannot": {1: {BEN}}}, Cause.CANNOT),
        ({"days_away": away(BEN, 2, 2)}, Cause.AWAY),
    ],
)
def test_the_holder_has_to_be_able_to_do_it(fields, cause):
    assert found([chore()], [turn(chore(), BEN, 2)], **fields) == [cause]
    assert found([chore()], [turn(chore(), BEN, 2, state=State.DONE)], **fields) == []


@pytest.mark.parametrize(("today", "expected"), [(3, []), (4, [Cause.AWAY])])
def test_once_its_day_has_passed_the_holder_has_to_be_home_on_one_that_is_left(today, expected):
    slots = [turn(chore(), BEN, 2, state=State.DUE)]
    assert found([chore()], slots, today=today, days_away=away(BEN, 4, 6)) == expected


@pytest.mark.parametrize(("back_on", "expected"), [(9, []), (11, [Cause.AWAY])])
def test_an_overdue_turn_waits_a_week_for_its_holder(back_on, expected):
    paint = chore(ONCE, first_due=day(1))
    slots = [turn(paint, BEN, 1, state=State.OVERDUE)]
    assert found([paint], slots, today=3, days_away=away(BEN, 3, back_on - 1)) == expected


# Rule 3.


@pytest.mark.parametrize(
    ("partner", "on", "cause"), [(ADA, 2, Cause.SAME_MEMBER), (BEN, 3, Cause.DIFFERENT_DAYS)]
)
def test_a_team_is_different_members_on_one_day(partner, on, cause):
    shop = chore(people=2)
    assert found([shop], [turn(shop, ADA, 2), turn(shop, partner, on, part="-02")]) == [cause]


# Rule 4.


@pytest.mark.parametrize(
    ("choice", "planned"),
    [
        ({"agreed": True, "handed_to_id": BEN}, turn(chore(), ADA, 2)),
        ({"agreed": True}, turn(chore(), ADA, 4)),
        ({"adjusted": True}, turn(chore(), SAM, 2)),
    ],
)
def test_a_swap_a_move_and_an_adjustment_stay(choice, planned):
    stored = facts_of([chore()], [turn(chore(), ADA, 2, **choice)])
    [violation] = check_plan(stored, [planned])
    assert (violation.cause, violation.avoidable) == (Cause.UNDONE, True)


def test_a_choice_gives_way_to_days_away():
    stored = [turn(chore(), ADA, 2, agreed=True)]
    facts = facts_of([chore()], stored, days_away=away(ADA, 2, 2))
    [violation] = check_plan(facts, [turn(chore(), BEN, 2)])
    assert (violation.cause, violation.gave_way_to) == (Cause.UNDONE, Rule.HOLDER_CAN_DO_IT)


# Rules 5 and 6.


def test_a_pinned_chore_is_with_its_member_if_they_are_free():
    bins = chore(THURSDAYS, pinned_to=BEN)
    slots, cause = [turn(bins, ADA, 3)], Cause.NOT_WITH_PINNED
    assert found([bins], slots) == [cause]
    assert found([bins], slots, today=3) == [(cause, Fact.PLANNED_FOR_TODAY)]
    assert found([bins], slots, members={BEN: member(busy_days=(3,))}) == [(cause, Rule.BUSY_DAYS)]
    assert found([bins], slots, days_away=away(BEN, 3, 3)) == [(cause, Fact.NOBODY_THERE)]


def test_a_turn_on_a_busy_day_is_avoidable_unless_all_are_busy_or_it_was_chosen():
    bins, busy = chore(THURSDAYS), member(busy_days=(3,))
    slots = [turn(bins, ADA, 3)]
    assert found([bins], slots, members={ADA: busy}, today=3) == [Cause.BUSY]
    everyone = dict.fromkeys([ADA, BEN, SAM], busy)
    assert found([bins], slots, members=everyone) == [(Cause.BUSY, Fact.NOBODY_THERE)]
    adjusted = [turn(bins, ADA, 3, adjusted=True)]
    assert found([bins], adjusted, members={ADA: busy}) == [(Cause.BUSY, Rule.CHOICES_STAY)]


# Rule 7.


def test_a_daily_rota_is_in_even_parts():
    cook = chore(DAILY, in_turns=True)
    slots = [turn(cook, holder, on) for on, holder in enumerate([ADA, BEN] * 3 + [ADA])]
    assert found([cook], slots) == [Cause.TOO_MANY, Cause.TOO_FEW]


def test_a_weekly_rota_goes_to_whoever_has_waited_longest_even_off_its_usual_day():
    bath, busy = chore(in_turns=True, usual_days=(5,)), {BEN: member(busy_days=(5,))}
    past = {"earlier": [had_it(bath, SAM, -9), had_it(bath, ADA, -2)], "members": busy}
    assert found([bath], [turn(bath, ADA, 5)], **past) == [Cause.OUT_OF_TURN]
    assert found([bath], [turn(bath, BEN, 4)], **past) == [(Cause.OFF_USUAL_DAY, Rule.ROTAS)]


def test_weekly_rotas_do_not_pile_up():
    rooms = [chore(id=number, in_turns=True) for number in (1, 2, 3)]
    assert found(rooms, [turn(room, ADA, 2) for room in rooms]) == [Cause.PILED_UP]


def test_a_violation_that_only_an_exchange_removes_is_avoidable():
    """Ben has waited longest for the first room, and taking it as well would be a pile."""
    rooms = [chore(id=number, in_turns=True) for number in (1, 2, 3)]
    slots = [turn(room, holder, 2) for room, holder in zip(rooms, [ADA, BEN, SAM], strict=True)]
    earlier = [had_it(rooms[0], SAM, -9), had_it(rooms[0], ADA, -2)]
    [violation] = check_plan(facts_of(rooms, slots, earlier=earlier), slots)
    after = {(slot.chore_id, slot.holder_id) for slot in violation.step}
    assert (violation.cause, after) == (Cause.OUT_OF_TURN, {(1, BEN), (2, ADA)})


def test_a_kept_chore_has_one_keeper_and_passes_on():
    cook = chore(DAILY, kind="kept")
    hers = [turn(cook, ADA, on) for on in range(7)]
    assert found([cook], hers, today=-2, last_keepers={1: [ADA]}) == [Cause.SAME_KEEPER]
    shared = [*hers[:5], turn(cook, BEN, 5), turn(cook, BEN, 6)]
    assert found([cook], shared) == [Cause.NOT_WITH_KEEPER]
    assert found([cook], shared, days_away=away(ADA, 5, 6)) == []


# Rules 8 to 10.


def test_a_usual_day_is_avoidable_also_outside_the_turns_window():
    mop = chore(Frequency(2), usual_days=(5, 6))
    slots = [turn(mop, ADA, 2, window=(0, 2)), turn(mop, BEN, 5, falls=3, window=(3, 6))]
    [violation] = check_plan(facts_of([mop], slots), slots)
    assert (violation.cause, violation.step[0].day) == (Cause.OFF_USUAL_DAY, day(6))


@pytest.mark.parametrize(("on", "expected"), [(1, [Cause.OFF_DUE_DAY]), (4, []), (6, [])])
def test_a_chore_that_counts_from_its_last_tick_is_close_to_its_due_day(on, expected):
    sheets = chore(Frequency(1, 2), first_due=day(-8), from_last_done=True)
    assert found([sheets], [turn(sheets, ADA, on, falls=6)]) == expected


def test_a_round_that_is_split_ahead_is_for_the_members_and_shares_that_it_has():
    full = dict.fromkeys([ADA, BEN, SAM], Fraction(1))
    assert found([], [], today=-2, computed_for=full) == []
    assert found([], [], today=-2, computed_for=full | {BEN: Fraction(2, 7)}) == [Cause.SHARES]
    assert found([], [], days_away=away(BEN, 0, 4)) == []


@pytest.mark.parametrize(
    ("is_ready", "today", "counts"), [(False, -2, False), (True, -2, True), (False, 0, True)]
)
def test_a_newcomer_counts_once_they_have_marked_or_on_the_first_day(is_ready, today, counts):
    full = dict.fromkeys([ADA, BEN, SAM], Fraction(1))
    kim = {KIM: member(is_new=True, is_ready=is_ready)}
    assert found([], [], today=today, computed_for=full, members=kim) == [Cause.NEWCOMER] * counts

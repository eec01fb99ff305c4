from collections import Counter
from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from allocator.frequency import MAX_EVERY, MAX_TIMES, Frequency
from chores_site.households.models import Chore
from chores_site.rounds.planning import schedule
from chores_site.rounds.planning.chore_facts import ChoreFacts
from chores_site.rounds.planning.facts import days_from
from chores_site.rounds.planning.staggering import choose_first_days
from tests.chores_site.rounds.living import MONDAY, day

FORTNIGHTLY, MONTHLY = Frequency(1, 2), Frequency(1, 1, "month")

everies = st.integers(1, 5) | st.integers(1, MAX_EVERY)
frequencies = st.one_of(
    st.builds(
        Frequency, st.integers(1, MAX_TIMES), everies, st.sampled_from(["day", "week", "month"])
    ),
    st.builds(
        lambda days, every: Frequency(len(days), every, "week", tuple(sorted(days))),
        st.sets(st.integers(0, 6), min_size=1),
        everies,
    ),
    st.builds(Frequency, st.just(1), everies, st.just("month"), day_of_month=st.integers(1, 31)),
)
dates = st.dates(date(2026, 1, 1), date(2029, 12, 31))
lengths = st.lists(st.sampled_from([1, 2, 4]), min_size=1, max_size=12)


def windows(frequency, weeks=1, start=MONDAY, first_due=None):
    chore = ChoreFacts(id=0, frequency=frequency, first_due=first_due)
    return schedule.windows(chore, start, start + timedelta(weeks=weeks, days=-1))


def spans(*args, **kwargs):
    """As days after MONDAY."""
    found = windows(*args, **kwargs)
    return [((w.first_day - MONDAY).days, (w.last_day - MONDAY).days) for w in found]


def per_week(chores, weeks):
    found = (w for c in chores for w in windows(c.frequency, weeks, first_due=c.first_due))
    load = Counter((window.first_day - MONDAY).days // 7 for window in found)
    return [load[week] for week in range(weeks)]


def stagger(chores, today):
    """Set the first days that are chosen, and give the chores that got one."""
    facts = [
        ChoreFacts(id=n, frequency=c.frequency, first_due=c.first_due) for n, c in enumerate(chores)
    ]
    chosen = choose_first_days(facts, today)
    for number, first_due in chosen.items():
        chores[number].first_due = first_due
    return [chores[number] for number in chosen]


def staggered(*frequencies):
    return stagger([Chore(frequency=frequency) for frequency in frequencies], MONDAY)


@pytest.mark.parametrize(
    ("frequency", "weeks", "expected"),
    [
        (Frequency(1, 1, "day"), 1, [(n, n) for n in range(7)]),
        (Frequency(7), 1, [(n, n) for n in range(7)]),
        (Frequency(2, 1, "day"), 1, [(n // 2, n // 2) for n in range(14)]),
        (Frequency(1, 3, "day"), 2, [(0, 0), (3, 3), (6, 6), (9, 9), (12, 12)]),
        (Frequency(2, 1, "week", (1, 5)), 2, [(1, 1), (5, 5), (8, 8), (12, 12)]),
        (Frequency(1, 2, "week", (3,)), 4, [(3, 3), (17, 17)]),
        (Frequency(), 4, [(0, 6), (7, 13), (14, 20), (21, 27)]),
        (Frequency(2), 2, [(0, 2), (3, 6), (7, 9), (10, 13)]),
        (Frequency(3), 1, [(0, 1), (2, 3), (4, 6)]),
        (FORTNIGHTLY, 4, [(0, 6), (14, 20)]),
        (Frequency(1, 10, "day"), 4, [(0, 6), (7, 13), (14, 20)]),
        (Frequency(2, 1, "month"), 4, [(0, 6), (14, 20)]),
    ],
)
def test_turns_get_their_days(frequency, weeks, expected):
    assert spans(frequency, weeks) == expected


def test_weekdays_hold_in_a_round_that_starts_on_another_day():
    assert spans(Frequency(2, 1, "week", (0, 4)), start=day(3)) == [(4, 4), (7, 7)]


def test_nothing_is_planned_before_a_chores_first_day():
    assert spans(Frequency(1, 1, "day"), first_due=day(5)) == [(5, 5), (6, 6)]
    assert spans(Frequency(), 2, first_due=day(10)) == [(10, 13)]
    assert spans(MONTHLY, 4, first_due=day(28)) == []


def test_the_31st_is_the_last_day_of_shorter_months():
    found = windows(Frequency(1, 1, "month", day_of_month=31), 26, date(2027, 12, 1))
    days = ["2027-12-31", "2028-01-31", "2028-02-29", "2028-03-31", "2028-04-30"]
    assert [(str(w.first_day), str(w.last_day)) for w in found] == [(d, d) for d in days]


def test_a_yearly_chore_of_29_february_comes_every_year():
    found = windows(Frequency(1, 12, "month"), 220, date(2028, 2, 1), date(2028, 2, 29))
    days = ["2028-02-29", "2029-02-28", "2030-02-28", "2031-02-28", "2032-02-29"]
    assert [str(window.falls_on) for window in found] == days


@given(frequencies, dates, dates, lengths)
def test_rounds_of_any_length_have_every_turn_exactly_once(frequency, first_due, start, lengths):
    found, first = [], start
    for weeks in lengths:
        own = windows(frequency, weeks, first, first_due)
        last = first + timedelta(weeks=weeks, days=-1)
        assert all(first <= w.first_day <= w.last_day <= last for w in own)
        assert all((w.first_day - first).days // 7 == (w.last_day - first).days // 7 for w in own)
        found, first = found + own, last + timedelta(1)
    assert found == windows(frequency, sum(lengths), start, first_due)


@given(frequencies.filter(lambda f: f.every <= 5), dates, st.integers(0, 30))
def test_each_period_has_as_many_turns_as_the_frequency_says(frequency, anchor, period):
    anchor = anchor.replace(day=1)

    def start_of(number):
        if frequency.unit != "month":
            return anchor + timedelta(**{f"{frequency.unit}s": number * frequency.every})
        year, month = divmod(anchor.month - 1 + number * frequency.every, 12)
        return date(anchor.year + year, month + 1, 1)

    first, last = start_of(period), start_of(period + 1) - timedelta(1)
    days = [day for day, _next in schedule.falls(frequency, anchor, first, last)]
    assert len(days) == frequency.times
    assert set(days) <= set(days_from(first, last))


def test_fortnightly_chores_take_alternate_weeks():
    assert per_week(staggered(*[FORTNIGHTLY] * 6), 6) == [3] * 6


def test_monthly_chores_do_not_all_land_in_the_first_round():
    assert per_week(staggered(*[MONTHLY] * 8), 4) == [2] * 4


def test_a_mixed_list_keeps_every_week_of_a_year_about_even():
    chores = staggered(
        *[FORTNIGHTLY] * 4,
        *[MONTHLY] * 8,
        *[Frequency(1, 3, "month")] * 6,
        *[Frequency(1, 12, "month")] * 4,
    )
    load = per_week(chores, 52)
    # 4.4 on average, against 22 in the first week without staggering.
    assert 2 <= min(load) <= max(load) <= 6


def test_a_new_chore_takes_the_week_that_the_old_ones_leave_free():
    old, new = Chore(frequency=FORTNIGHTLY, first_due=day(-28)), Chore(frequency=FORTNIGHTLY)
    assert stagger([old, new], MONDAY) == [new]
    assert (old.first_due, new.first_due) == (day(-28), day(7))


def test_staggering_allows_for_a_set_day_of_the_month():
    meter = Chore(frequency=Frequency(1, 1, "month", day_of_month=2), first_due=day(-20))
    (oven,) = stagger([meter, Chore(frequency=MONTHLY)], MONDAY)
    assert max(per_week([meter, oven], 26)) == 1


def test_chores_of_every_other_day_take_alternate_days():
    assert [c.first_due for c in staggered(*[Frequency(1, 2, "day")] * 2)] == [day(0), day(1)]


@given(st.lists(frequencies.filter(lambda f: f.every <= 5), max_size=8))
def test_staggering_never_makes_a_chore_wait_longer_than_its_period(frequencies):
    for chore in staggered(*frequencies):
        frequency = chore.frequency
        period = frequency.every * {"day": 1, "week": 7, "month": 31}[frequency.unit]
        assert list(schedule.falls(frequency, chore.first_due, MONDAY, day(period)))

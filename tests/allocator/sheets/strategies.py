"""Hypothesis strategies for frequencies, chores and the cells of untidy sheets."""

from hypothesis import strategies as st

from allocator.frequency import MAX_EVERY, MAX_TIMES, Frequency
from allocator.names import MAX_CHORE_NAME, MAX_NOTE, MAX_ROOM, name_key, tidy
from allocator.sheets import SheetChore

_every = st.integers(1, 13) | st.integers(1, MAX_EVERY)
_weekdays = st.sets(st.integers(0, 6), min_size=1).map(lambda days: tuple(sorted(days)))

frequencies = st.one_of(
    st.builds(
        Frequency, st.integers(1, MAX_TIMES), _every, st.sampled_from(["day", "week", "month"])
    ),
    st.builds(lambda days, every: Frequency(len(days), every, "week", days), _weekdays, _every),
    st.builds(Frequency, every=_every, unit=st.just("month"), day_of_month=st.integers(1, 31)),
    st.builds(
        Frequency,
        every=_every,
        unit=st.just("month"),
        nth_weekday=st.tuples(st.sampled_from([1, 2, 3, 4, -1]), st.integers(0, 6)),
    ),
    st.just(Frequency(unit="once")),
)

# Each of these means something to the reader or to a spreadsheet.
_WORDS = (
    "=SUM(A1) '=x ''+1 'quoted 007 +1 @x <b> #N/A _x0041_ _x005F_ sep=; 1e5 TRUE - ? x ✓ "
    "Kitchen Bathroom Total Chore Task Name Person Rate Room Note Day Unit Mark Timestamp "
    "Mon Tue Wed M daily weekly weeks easy hard can't 0 1 3 7 0.5 Ada Ben Bins Mop Who"
)
LOADED = [
    *_WORDS.split(),
    *("How often", "Bins x2", "Wash up (daily)", "- [ ] Mop", "Kitchen:", "Easy for", "Difficult"),
    *('"', 'a,"b', "a;b;c;d;e", "|---|", '="007"', "[10:15] Ada: hi", "Rate each [Mop]", "# note"),
]
cells = st.sampled_from(LOADED) | st.just("") | st.text(max_size=8)


def _tidy_text(limit):
    texts = st.sampled_from(LOADED) | st.text(max_size=limit)
    return texts.map(tidy).filter(lambda text: len(text) <= limit and text == tidy(text))


chore_lists = st.lists(
    st.builds(
        SheetChore,
        _tidy_text(MAX_CHORE_NAME).filter(bool),
        frequencies,
        _tidy_text(MAX_ROOM),
        st.lists(_tidy_text(MAX_NOTE // 4), max_size=3).map(lambda lines: "\n".join(lines).strip()),
    ),
    min_size=1,
    max_size=5,
    unique_by=lambda chore: name_key(chore.name),
)

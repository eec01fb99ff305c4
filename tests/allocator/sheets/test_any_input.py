"""Whatever it is given, the reader returns a sound Sheet or raises SheetError."""

from hypothesis import given, settings
from hypothesis import strategies as st

from allocator.frequency import MAX_EVERY, MAX_TIMES
from allocator.marks import MAX_RATE, MIN_RATE
from allocator.names import MAX_CHORE_NAME, MAX_NOTE, MAX_PERSON_NAME, MAX_ROOM, name_key, tidy
from allocator.sheets import NUMBERS_LABELS, ROLE_LABELS, SheetError, parse_frequency, read_sheet
from tests.allocator.sheets.reading import EXAMPLES, ods, ods_row, package, parts_of
from tests.allocator.sheets.strategies import cells

WORKBOOKS = [
    (EXAMPLES / "room-heading-rows.xlsx").read_bytes(),
    ods(ods_row("Chore", "Ada"), ods_row("Mop", 1, repeat=2)),
]
SAMPLES = [path.read_bytes() for path in sorted(EXAMPLES.glob("*-*"))]
FREQUENCY_WORDS = "every per a x 0 1 2 0.01 9999 1.5 - / day weeks month hours Mon on the 31st last"


def assert_valid(frequency):
    assert 1 <= frequency.times <= MAX_TIMES
    assert 1 <= frequency.every <= MAX_EVERY
    if frequency.weekdays:
        assert (frequency.unit, frequency.times) == ("week", len(set(frequency.weekdays)))
    if frequency.day_of_month is not None:
        assert (frequency.unit, frequency.times) == ("month", 1)
        assert 1 <= frequency.day_of_month <= 31


def read_soundly(source, **corrections):
    try:
        sheet = read_sheet(source, **corrections)
    except SheetError:
        return None
    assert sheet.chores or sheet.columns
    for things, limit in ((sheet.chores, MAX_CHORE_NAME), (sheet.people, MAX_PERSON_NAME)):
        assert len({name_key(thing.name) for thing in things}) == len(things)
        assert all(tidy(thing.name) and len(thing.name) <= limit for thing in things)
    for chore in sheet.chores:
        assert len(chore.room) <= MAX_ROOM
        assert len(chore.note) <= MAX_NOTE
        assert_valid(chore.frequency)
    for person in sheet.people:
        assert set(person.marks) <= {chore.name for chore in sheet.chores}
        assert person.rate is None or MIN_RATE <= person.rate <= MAX_RATE
    return sheet


@st.composite
def damaged(draw, data):
    at = draw(st.integers(0, len(data)))
    patch = draw(st.binary(max_size=3) | st.sampled_from([b"9" * 9, b"-", b'"', b"\n", b","]))
    return data[:at] + patch + data[at + draw(st.integers(0, 3)) :]


@settings(max_examples=200)
@given(st.binary() | st.text(st.characters()) | st.sampled_from(SAMPLES).flatmap(damaged))
def test_any_bytes_or_text(source):
    read_soundly(source)


@settings(max_examples=300)
@given(
    st.lists(st.lists(cells, max_size=5), max_size=6),
    st.sampled_from([",", ";", "\t", " | ", " "]),
    st.data(),
)
def test_any_table_under_any_corrections(rows, delimiter, data):
    text = "\n".join(delimiter.join(row) for row in rows)
    if sheet := read_soundly(text):
        roles = [data.draw(st.sampled_from(list(ROLE_LABELS))) for _ in sheet.columns]
        numbers = data.draw(st.none() | st.sampled_from(list(NUMBERS_LABELS)))
        corrected = read_soundly(text, roles=roles, numbers=numbers)
        assert [column.role for column in corrected.columns] == roles


@given(st.sampled_from(WORKBOOKS), st.data())
def test_any_damage_inside_a_workbook(workbook, data):
    parts = parts_of(workbook)
    name = data.draw(st.sampled_from([n for n in parts if "sheet" in n or "content" in n]))
    read_soundly(package(parts | {name: data.draw(damaged(parts[name]))}))


@settings(max_examples=300)
@given(st.lists(st.sampled_from(FREQUENCY_WORDS.split()), max_size=5).map(" ".join))
def test_any_frequency_that_is_read_is_valid(text):
    if frequency := parse_frequency(text):
        assert_valid(frequency)

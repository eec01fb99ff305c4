"""Each translation is complete, and the site can read back what it writes in that language."""

import re
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest
from babel.messages.catalog import Catalog
from django.conf import settings
from django.utils import translation
from hypothesis import given

from allocator.details import Details
from allocator.explanation.dates import write_day
from allocator.explanation.frequencies import describe_details, describe_frequency
from allocator.explanation.words import listed
from allocator.frequency import Frequency
from allocator.sheets import parse_frequency
from allocator.sheets.words.typed import Typed, read_typed, take_details
from allocator.starters import estimate_minutes, list_starters
from tests.allocator.sheets.strategies import frequencies
from tools import messages

CODES = [code for code, _name in settings.LANGUAGES]
each_language = pytest.mark.parametrize("language", CODES)


@pytest.fixture(scope="module")
def wanted():
    return messages.template()


def test_each_language_but_british_english_has_a_catalogue():
    assert set(messages.catalogues()) == set(map(translation.to_locale, CODES)) - {"en_GB"}


@pytest.mark.parametrize("code", sorted(messages.catalogues()))
def test_the_catalogue_is_complete_and_compiled(code, wanted):
    catalogue = messages.catalogues()[code]
    assert list(messages.faults(code, catalogue, wanted)) == []
    stored = (messages.LOCALE / code / "LC_MESSAGES/django.mo").read_bytes()
    assert stored == messages.compiled(catalogue), "Run `make messages`."


@pytest.mark.parametrize(
    ("english", "own", "fault"),
    [
        ("Hello", "", "missing"),
        (("%d turn", "%d turns"), ("%d Dienst", ""), "missing"),
        ("For %(name)s", "Für %(nome)s", "other placeholders"),
        ("For %(name)s", "Für %(name)", "other placeholders"),
        ("For %s", "Für dich", "other placeholders"),
        ("%d%% of it", "%d % davon", "other placeholders"),
        ("<b>Now</b>", "<b>Jetzt", "other placeholders"),
        (("%d turn", "%d turns"), ("%d Dienst", "Dienste"), "other placeholders"),
    ],
)
def test_a_gap_or_a_broken_placeholder_is_found(english, own, fault):
    source, catalogue = Catalog(), Catalog("de")
    source.add(english)
    catalogue.add(english, own)
    (found,) = messages.faults("de", catalogue, source)
    assert found.startswith(f"de: {fault}")


@each_language
@given(frequencies)
def test_a_frequency_is_read_back(language, frequency):
    with translation.override(language):
        text = describe_frequency(frequency)
    # Whoever writes this in French or Spanish means a fortnight.
    if re.search("15 (jours|días)", text):
        frequency = Frequency(frequency.times, 2)
    assert parse_frequency(text) == frequency, text


@each_language
def test_details_are_read_back(language):
    every = [
        Details(paused=True),
        Details(people=3),
        Details(in_turns=True, by_calendar=True, usual_days=(2, 5)),
        *(Details(usual_days=(day,)) for day in range(7)),
        *(Details(kind=kind) for kind in ("kept", "own", "anyone")),
        Details(kind="own", own_for=("Ada", "Ben")),
        *(Details(season=(month, (month + 3) % 12 + 1)) for month in range(1, 13)),
        Details(paused=True, season=(4, 9), people=2),
    ]
    with translation.override(language):
        texts = [describe_details(details) for details in every]
    assert [take_details(text) for text in texts] == [("", details) for details in every], texts


@each_language
def test_starters_are_plain_names_that_give_their_own_minutes(language):
    with translation.override(language):
        starters = list_starters()
        estimates = {starter.name: estimate_minutes(starter.name) for starter in starters}
    assert list(estimates.items()) == [(starter.name, starter.minutes) for starter in starters]
    assert [read_typed(name) for name in estimates] == [Typed(name) for name in estimates]


@each_language
@pytest.mark.parametrize(
    ("example", "frequency", "minutes"),
    [
        ("Feed the fish, daily, 2 min", Frequency(1, 1, "day"), 2),
        ("Water the herbs, twice a week, 5 min", Frequency(2), 5),
        ("Cook, daily, 45 min", Frequency(1, 1, "day"), 45),
    ],
)
def test_the_examples_in_hints_can_be_typed(language, example, frequency, minutes, wanted):
    (hint,) = (message.id for message in wanted if example in message.id)
    with translation.override(language):
        quoted = re.findall(r"[“„«]\s*(.+?)\s*[”“»]", translation.gettext(hint))
    typed = read_typed(quoted[-1])
    assert (typed.reading.frequency, typed.minutes, typed.note) == (frequency, minutes, "")


@pytest.mark.parametrize("language", ["en-gb", "de", "fr", "es"])
@pytest.mark.parametrize("times", [1, 2])
def test_fifteen_days_are_not_read_back_as_a_fortnight(language, times):
    with translation.override(language):
        assert parse_frequency(describe_frequency(Frequency(times, 15, "day"))) == Frequency(
            times, 15, "day"
        )


def test_a_day_is_written_anew_in_each_language():
    written = []
    for language in ("en-gb", "de", "en-gb"):
        with translation.override(language):
            written.append(write_day(date(2027, 3, 2), "weekday"))
    assert written == ["Tuesday", "Dienstag", "Tuesday"]


def test_a_moment_is_written_in_its_own_time_zone():
    noon = datetime(2027, 3, 2, 12, tzinfo=UTC)
    in_berlin = noon.astimezone(ZoneInfo("Europe/Berlin"))
    assert [write_day(moment, "clock") for moment in (noon, in_berlin)] == ["12:00", "13:00"]


def test_french_names_the_first_of_a_month():
    with translation.override("fr"):
        assert [write_day(date(2027, 3, n), "long") for n in (1, 2)] == [
            "lundi 1er mars",
            "mardi 2 mars",
        ]


@pytest.mark.parametrize(
    ("language", "names", "wanted"),
    [
        ("es", "Ana Inés", "Ana e Inés"),
        ("es", "Ana Hilda", "Ana e Hilda"),
        ("es", "Agua Hielo", "Agua y Hielo"),
        ("es", "Inés Ana", "Inés y Ana"),
        ("de", "A B C D E F", "A, B, C und 3 mehr"),
    ],
)
def test_a_list_of_names_is_joined_as_the_language_does(language, names, wanted):
    with translation.override(language):
        assert listed(names.split()) == wanted

import pytest
from hypothesis import given, settings

from allocator.frequency import Frequency
from allocator.sheets import describe_frequency, parse_frequency, split_typed_chore
from allocator.sheets.words.frequencies import read_frequency
from tests.allocator.sheets.strategies import frequencies

SPELLINGS = {
    "daily": "Daily|every day|EVERYDAY|once a day|1x/day|each day|nightly|every night|1 day"
    "|every morning|täglich|daily (evening)|Daily at 7pm|Daily.|once daily|every single day",
    "twice a day": "twice daily|2x daily|2 x per day|daily x2|morning and evening|every 12 hours"
    "|2/day|AM & PM",
    "every 2 days": "every other day|alternate days|every second day|every two days|2 days"
    "|every 2nd day|2d|every other night",
    "weekly": "Weekly|once a week|once per week|1/week|1x week|every week|1 x wk|1w|one time a week"
    "|at least once a week|once-weekly|1 per week|once/week",
    "twice a week": "2x a week|2x/week|2×/wk|2xweek|twice weekly|two times per week|2 per week"
    "|x2 weekly|weekly (2x)|2 days a week|semi-weekly|2x p/w|2 X Weekly|twice-weekly"
    "|2 nights a week",
    "3 times a week": "thrice weekly|three times a week|3 times/week|3x per wk|3 times each week",
    "fortnightly": "Fortnightly|every 2 weeks|every other week|once a fortnight|every two wks"
    "|once every 2 weeks|0.5 per week|0,5x/week|2 weeks|every fortnight|once in two weeks",
    "every 3 weeks": "every third week|0.33 per week|Every 3 Weeks",
    "twice every 3 weeks": "every 1.5 weeks|2x every 3 weeks",
    "monthly": "Monthly|once a month|1x/mo|every month|1 month",
    "twice a month": "2x a month|semi-monthly|twice monthly",
    "every 3 months": "quarterly|every three months|once a quarter|3mo|every 3 mths",
    "every 6 months": "half-yearly|semi-annually|every six months|semiannual",
    "yearly": "annually|once a year|every year|Annual|every spring",
    "twice a year": "2x per year|twice yearly|Spring and Fall",
    "every 45 days": "every forty-five days|every 45 days",
    "one-off": "once|One off|one-time|just once",
    "Tue": "Tuesday|tues|on Tuesdays|every Tuesday|weekly on Tue|Tuesday night|Weekly (Tuesday)",
    "Mon, Thu": "Mon & Thu|Monday and Thursday|thu/mon|Mondays, Thursdays|M/Th|Mon.,Thurs."
    "|twice a week (Mon, Thu)|every Monday and Thursday|Mon+Thu|Mon; Thu",
    "Mon, Wed, Fri": "MWF|M/W/F|Mon-Wed-Fri|Mon Wed Fri|M, W, F",
    "Mon, Tue, Wed, Thu, Fri": "weekdays|Mon-Fri|Monday to Friday|every weekday|M–F"
    "|daily except weekends|daily (Mon-Fri)",
    "Mon, Sat, Sun": "Sat - Mon",
    "Sat, Sun": "weekends|Sat & Sun",
    "Fri every 2 weeks": "every other Friday|alternate Fridays|fortnightly on Friday",
    "monthly on the 1st": "1st of the month|first of every month|monthly (1st)|on the 1st",
    "monthly on the 31st": "last day of the month|end of month",
    "every 2 months on the 15th": "15th of every other month",
}


@pytest.mark.parametrize("meaning", SPELLINGS)
def test_a_frequency_is_understood_however_it_is_written(meaning):
    readings = {text: read_frequency(text) for text in SPELLINGS[meaning].split("|")}
    found = {
        text: r and (describe_frequency(r.frequency), r.guessed) for text, r in readings.items()
    }
    assert found == dict.fromkeys(readings, (meaning, False))


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("biweekly", "fortnightly"),
        ("Bi-monthly", "every 2 months"),
        ("x2", "twice a week"),
        ("After every meal", "3 times a day"),
        ("2-3 times a week", "twice a week"),
        ("every 2 or 3 days", "every 2 days"),
        ("once or twice a month", "monthly"),
        ("every few days", "every 3 days"),
        ("6-monthly", "every 6 months"),
        ("first weekend of the month", "monthly"),
        ("5th Monday of the month", "monthly on the last Monday"),
        ("Sat or Sun", "weekly"),
        ("every weekend", "weekly"),
    ],
)
def test_words_with_two_meanings_are_flagged_as_a_guess(text, meaning):
    reading = read_frequency(text)
    assert (describe_frequency(reading.frequency), reading.guessed) == (meaning, True)


def test_other_text_is_no_frequency():
    texts = (
        "|7|as needed|when full|never|Kitchen|Monica|2 hours|15 min|every 0 days|0x a week"
        "|32 times a day|every 4000 days|monthly on the 32nd|2026-03-02|sunny|one|-2 per week"
    )
    assert [text for text in texts.split("|") if parse_frequency(text)] == []


@settings(max_examples=400)
@given(frequencies)
def test_every_frequency_survives_being_described(frequency):
    assert parse_frequency(describe_frequency(frequency)) == frequency


def test_descriptions_are_plain_words():
    assert describe_frequency(Frequency(3, 2, "month")) == "3 times every 2 months"
    assert describe_frequency(Frequency(1, 1, "month", day_of_month=22)) == "monthly on the 22nd"


@pytest.mark.parametrize(
    ("line", "name", "frequency"),
    [
        ("Bins x2", "Bins", "twice a week"),
        ("Bins×3", "Bins", "3 times a week"),
        ("2x Bins", "Bins", "twice a week"),
        ("Wash up (daily)", "Wash up", "daily"),
        ("- [x] **Wash up** [daily]", "Wash up", "daily"),
        ("12) Oven: every 3 months", "Oven", "every 3 months"),
        ("• Bins — Mon, Thu", "Bins", "Mon, Thu"),
        ("Bins on Monday and Thursday", "Bins", "Mon, Thu"),
        ("Bins weekly (Tuesday)", "Bins", "Tue"),
        ("Mop = 3 times a week", "Mop", "3 times a week"),
        ("Mop @ monthly", "Mop", "monthly"),
        ("Cook meals", "Cook meals", None),
        ("Oven - every 4 weeks or so", "Oven", "every 4 weeks"),
        ("Garden - sun loungers", "Garden - sun loungers", None),
        ("Bins Sat", "Bins", "Sat"),
        ("Bins - Tuesday - Ada", "Bins", "Tue"),
        ("Bins (recycling) twice a month", "Bins (recycling)", "twice a month"),
        ("Clean room 2 weekly", "Clean room 2", "weekly"),
        ("Mop\tfortnightly", "Mop", "fortnightly"),
        ("Hoover, dust and tidy, weekly", "Hoover, dust and tidy", "weekly"),
        ("Daily: feed the cat", "feed the cat", "daily"),
        ("Monthly deep clean", "Monthly deep clean", "monthly"),
        ("Put plants in the sun", "Put plants in the sun", None),
        ("Plan movie night", "Plan movie night", None),
        ("Plan meals for the week", "Plan meals for the week", None),
        ("Cook for 2 days", "Cook for 2 days", None),
        ("Clean box 2", "Clean box 2", None),
        ("Mop (hall)", "Mop (hall)", None),
        ("1.5 loads of washing", "1.5 loads of washing", None),
        ("=SUM(A1)", "=SUM(A1)", None),
        ("Daily", "Daily", None),
        ("- ", "", None),
    ],
)
def test_a_typed_line_is_split_into_name_and_frequency(line, name, frequency):
    found_name, found = split_typed_chore(line)
    assert (found_name, found and describe_frequency(found)) == (name, frequency)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("Every 2nd Saturday of the month", "monthly on the 2nd Saturday"),
        ("every second Saturday in the month", "monthly on the 2nd Saturday"),
        ("first Monday of each month", "monthly on the 1st Monday"),
        ("last Friday of every 3 months", "every 3 months on the last Friday"),
        ("every 2nd Saturday", "Sat every 2 weeks"),
        ("every 10 years", "every 10 years"),
        ("every 3650 days", "every 3650 days"),
    ],
)
def test_a_weekday_of_the_month_and_long_intervals(words, expected):
    assert describe_frequency(parse_frequency(words)) == expected

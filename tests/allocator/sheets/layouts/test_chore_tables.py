import pytest

from allocator.sheets import SheetError, read_sheet
from tests.allocator.sheets.reading import summary, told, turns

MOP_AND_BINS = {
    "semicolons": "Chore;How often\nMop;daily\nBins;Tue",
    "a declared separator": "sep=:\nChore:How often\nMop:daily\nBins:Tue",
    "a fence from a chat": "```csv\nChore,How often\nMop,daily\nBins,Tue\n```",
    "pipes": "Chore|How often\nMop|daily\nBins|Tue",
    "Markdown": "# Flat\n\n| **Task** | Frequency |\n|:--|--:|\n| Mop | daily |\n| Bins | Tue |",
    "aligned with spaces": "Chore    How often\n-----    ---------\nMop      daily\nBins     Tue",
    "padding and capitals": ' CHORE , "HOW OFTEN" \n Mop ,  DAILY\n"Bins" ,tue',
    "a title and a preamble": "Chores\nName:,Flat 4\nWeek of,2 March\n\n"
    "Job,Repeat\nMop,daily\nBins,Tue",
    "empty rows and columns": ",,,\n,Chore,,When\n,,,\n,Mop,,daily\n,Bins,,Tue",
    "no headings": "Mop,daily\nBins,Tue",
    "no headings, with a title": "Flat 4\nMop\tdaily\nBins\tTue",
    "no headings, with numbering": "1,Mop,daily\n2,Bins,Tue",
    "no headings, frequency first": "daily,Mop\nTue,Bins",
    "a missing heading": "Chore,\nMop,daily\nBins,Tue",
    "an empty corner": ",Frequency\nMop,daily\nBins,Tue",
    "unfamiliar headings": "Syssla,Hur ofta\nMop,daily\nBins,Tue",
    "extra columns": "ID,Done?,Task name,Minutes per week,Repeats,Last done,Difficulty,Priority\n"
    "1,TRUE,Mop,5,daily,2026-03-02,easy,1\n2,FALSE,Bins,9,Tue,2026-03-03,hard,3",
    "an assignee": "Name,Chore,Frequency,Difficulty\nAda,Mop,daily,easy\nBen,Bins,Tue,hard",
    "an assignee before a title": "Name,Title,Frequency\nAda,Mop,daily\nBen,Bins,Tue",
    "a day beside the frequency": "Chore,Day,How often\nMop,,daily\nBins,Tuesday,weekly",
    "the frequency in the name": "Chore,Who\nMop (daily),Ada\n2. Bins - Tue,Ben",
    "a total, a remark and repeated headings": "Chore,How often,Minutes\nMop,daily,5\n"
    "Chore,How often,Minutes\nBins,Tue,5\nTotal,,10\nLast updated in March,,",
    "a stray quote": 'Chore,How often,Note\nMop,daily,"wet\nBins,Tue,',
    "frequency sections": "Chore,Who\nDaily,\nMop,Ada\nTuesday,\nBins,Ben",
    "a grid of days": "Chore,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nMop,x,x,x,x,x,x,x\nBins,,✓,-,,,,",
    "a grid of initials": "Chore,S,M,T,W,T,F,S\nMop,Al,Bo,Al,Bo,Al,Bo,Al\nBins,,,Al,,,,",
    "a grid of check boxes": ",Daily,Tuesday,Monthly\nMop,TRUE,FALSE,FALSE\nBins,FALSE,TRUE,FALSE",
    "lists side by side": "Daily,Tuesday\nMop,Bins",
    "tables side by side": "Chore,How often,,Chore,How often\nMop,daily,,Bins,Tue",
    "a to-do app": "Type,Content,Priority,Date\ntask,Mop,4,every day\ntask,Bins,1,every Tuesday",
    "on its side": "Chore,Mop,Bins\nHow often,daily,Tue",
}


@pytest.mark.parametrize("kind", MOP_AND_BINS)
def test_the_same_chores_come_out_of_every_layout(kind):
    sheet = read_sheet(MOP_AND_BINS[kind])
    assert summary(sheet) == "Mop = daily; Bins = Tue"
    assert sheet.people == ()
    assert sheet.columns


LAYOUTS = {
    "rooms above their chores": (
        "Chore,How often\nKITCHEN,\nMop,daily\nOven,\nGarden,\nMow,monthly",
        "Mop = daily @ KITCHEN; Oven = weekly @ KITCHEN; Mow = monthly @ Garden",
    ),
    "a room written once": (
        "Area,Task\nGalley,Mop\n,Oven\nDeck,Mop",
        "Mop = weekly @ Galley; Oven = weekly @ Galley; Mop (Deck) = weekly @ Deck",
    ),
    "a frequency written once": (
        "Frequency,Task\nDaily,Mop\n,Wipe\nMonthly,Oven",
        "Mop = daily; Wipe = daily; Oven = monthly",
    ),
    "a table for each room": (
        "Kitchen\nChore,How often\nMop,daily\n\nGarden\nChore,How often\nMow,monthly",
        "Mop = daily @ Kitchen; Mow = monthly @ Garden",
    ),
    "a table for each frequency": (
        "Daily chores,Who\nMop,Ada\n\nMonthly chores,Who\nOven,Ben",
        "Mop = daily; Oven = monthly",
    ),
    "rooms as chores": (
        "Room,Frequency,Who\nKitchen,daily,Ada\nBathroom,weekly,Ben",
        "Kitchen = daily; Bathroom = weekly",
    ),
    "rooms without a heading": (
        "Kitchen,Mop,daily\nGarden,Mow,monthly",
        "Mop = daily @ Kitchen; Mow = monthly @ Garden",
    ),
    "a column for each room": (
        "Kitchen,Garden\nMop,Mow\nOven,",
        "Mop = weekly @ Kitchen; Oven = weekly @ Kitchen; Mow = weekly @ Garden",
    ),
    "a planner with days across": (
        'Who,Monday,Thursday\nAda,"Bins, Mop",Dust\nBen,,Bins',
        "Bins = Mon, Thu; Mop = Mon; Dust = Thu",
    ),
    "a planner with days down": (
        "Day,Ada,Ben\nMonday,Bins,Mop\nThursday,Dust,Bins",
        "Bins = Mon, Thu; Dust = Thu; Mop = Mon",
    ),
    "a rota of days": (
        "Day,Dishes,Bins\nMonday,Ada,Ben\nThursday,Ben,",
        "Dishes = Mon, Thu; Bins = Mon",
    ),
    "a rota of weeks": (
        "Week,Kitchen,Bins\n2 March,Ada,Ben\n9 March,Ben,Ada",
        "Kitchen = weekly; Bins = weekly",
    ),
    "a number and its unit": (
        "Chore,Every,Unit\nMop,2,days\nOven,3,months",
        "Mop = every 2 days; Oven = every 3 months",
    ),
    "a count and its period": (
        "Chore,Times,Per\nMop,2,day\nOven,1,month",
        "Mop = twice a day; Oven = monthly",
    ),
    "an interval of a period": (
        "name,period_type,period_interval\nMop,daily,3\nOven,monthly,2",
        "Mop = every 3 days; Oven = every 2 months",
    ),
    "a frequency said twice": (
        "Chore,Frequency,Interval\nMop,daily,1\nBins,weekly,7",
        "Mop = daily; Bins = weekly",
    ),
    "ticks under periods": (
        "Sl No,Area,Work to be done,Daily,Monthly\n1,Hall,Mop,√,\n2,Hall,Dust,,√",
        "Mop = daily @ Hall; Dust = monthly @ Hall",
    ),
    "a list with bare numbers": (
        "Our chores\n- Mop - 7\n- Bins: 2\n- Dust (1)\n- Cook 3",
        "Mop = daily; Bins = twice a week; Dust = weekly; Cook = 3 times a week",
    ),
    "days that refine a frequency": (
        "Chore,How often,Day\nRent,monthly,15\nBins,fortnightly,Fri\nMop,3x a week,Mon",
        "Rent = monthly on the 15th; Bins = Fri every 2 weeks; Mop = 3 times a week",
    ),
    "letters for frequencies": ("Chore,Freq\nMop,D\nOven,M", "Mop = daily; Oven = monthly"),
    "commas without quotes": (
        "Chore,How often\nHoover, dust and tidy,monthly\nBins,Mon, Thu",
        "Hoover, dust and tidy = monthly; Bins = Mon, Thu",
    ),
    "no headings, and an odd first row": (
        "Wash up,as needed\nBins,Tue\nMop,daily",
        "Wash up = weekly; Bins = Tue; Mop = daily",
    ),
}


@pytest.mark.parametrize("kind", LAYOUTS)
def test_a_layout_is_read(kind):
    text, expected = LAYOUTS[kind]
    assert summary(read_sheet(text)) == expected


@pytest.mark.parametrize(
    ("header", "numbers", "expected"),
    [
        ("Times per week", "per_week", "daily"),
        ("times_per_week", "per_week", "daily"),
        ("TIMESPERWEEK", "per_week", "daily"),
        ("intervaldays", "every_days", "weekly"),
        ("x/week", "per_week", "daily"),
        ("Days per week", "per_week", "daily"),
        ("Weekly frequency", "per_week", "daily"),
        ("Per week", "per_week", "daily"),
        ("Times a day", "per_day", "7 times a day"),
        ("Frequency (per month)", "per_month", "7 times a month"),
        ("timesPerYear", "per_year", "7 times a year"),
        ("Every (days)", "every_days", "weekly"),
        ("Every X days", "every_days", "weekly"),
        ("frequency_days", "every_days", "weekly"),
        ("Days between", "every_days", "weekly"),
        ("Repeat time (days)", "every_days", "weekly"),
        ("Interval in weeks", "every_weeks", "every 7 weeks"),
        ("Repeat every (months)", "every_months", "every 7 months"),
    ],
)
def test_the_heading_settles_a_bare_number(header, numbers, expected):
    sheet = read_sheet(f"Chore,{header}\nMop,7")
    assert (summary(sheet), sheet.numbers) == (f"Mop = {expected}", numbers)
    assert not told(sheet, "what its numbers count")


@pytest.mark.parametrize(
    ("values", "reading", "expected"),
    [
        (("7", "2"), "times a week", [7, 2]),
        (("7", "14"), "days between turns", [1, 0.5]),
        (("14", "0,5"), "times a week", [14, 0.5]),
        (("7E+00", "1.4E+01"), "days between turns", [1, 0.5]),
        (("daily", "28.0"), "days between turns", [7, 0.25]),
    ],
)
def test_otherwise_the_values_do_and_the_reading_is_told(values, reading, expected):
    sheet = read_sheet("Chore;Frequency\nMop;{}\nBins;{}".format(*values))
    assert list(turns(sheet).values()) == expected
    assert told(sheet, "Frequency", reading)


def test_the_user_corrects_the_numbers():
    sheet = read_sheet("Chore,Times per week\nMop,7", numbers="every_days")
    assert (summary(sheet), sheet.numbers) == ("Mop = weekly", "every_days")


def test_there_is_no_reading_where_there_are_no_bare_numbers():
    assert read_sheet("Chore,Times per week\nMop,daily", numbers="every_days").numbers is None


def test_the_user_corrects_the_roles():
    text = "Chore,,Cost,Zed\nMop,,2,Hall"
    guess = read_sheet(text)
    assert [(c.header, c.role, c.samples) for c in guess.columns] == [
        ("Chore", "chore", ("Mop",)),
        ("Cost", "ignore", ("2",)),
        ("Zed", "room", ("Hall",)),
    ]
    assert told(guess, "Left out", "Cost")
    sheet = read_sheet(text, roles=["note", "frequency", "chore"])
    assert (summary(sheet), sheet.chores[0].note) == ("Hall = twice a week", "Mop")


def test_headings_alone_are_refused_as_such():
    with pytest.raises(SheetError, match="only a row of headings"):
        read_sheet("Chore,How often\n")


def test_roles_that_find_nothing_still_leave_columns_to_correct():
    sheet = read_sheet("Chore,How often\nMop,daily", roles=["ignore", "room"])
    assert (sheet.chores, [column.role for column in sheet.columns]) == ((), ["ignore", "room"])
    assert told(sheet, "No chores were found")


@pytest.mark.parametrize(
    ("correction", "message"),
    [
        ({"roles": ["chore"]}, "Columns: 2. Roles: 1"),
        ({"roles": ["chore", "colour"]}, "“colour” is not one of: chore, person"),
        ({"numbers": "often"}, "“often” is not one of: per_week"),
    ],
)
def test_a_correction_that_does_not_fit_is_refused(correction, message):
    with pytest.raises(SheetError, match=message):
        read_sheet("Chore,How often\nMop,daily", **correction)


def test_rows_are_named_by_their_line_in_the_file():
    sheet = read_sheet(
        'Chore,How often,Note\nMop,daily,"wet\r\nfloor"\n\n,weekly,lost\nmop,weekly\nOven,0\n'
        "Bins,rarely"
    )
    assert [(c.name, c.note, c.line) for c in sheet.chores] == [
        ("Mop", "wet\nfloor", 2),
        ("Bins", "", 8),
    ]
    assert [(row.line, row.reason) for row in sheet.skipped] == [
        (5, "It has no chore name."),
        (6, "It is already in the list, on line 2."),
        (7, "Its frequency says that it is never done."),
    ]
    assert told(sheet, "Line 8", "rarely")
    assert told(sheet, "Bins", "weekly")

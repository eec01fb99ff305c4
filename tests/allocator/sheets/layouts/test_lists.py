import pytest

from allocator.sheets import SheetError, read_sheet
from tests.allocator.sheets.reading import summary, told

LISTS = {
    "bullets of every sort": (
        "• Mop\n☐ Dust\n✅ Bins\n(1) Iron\na) Cook\n1️⃣ Shop\n-Sweep\n•\tWipe\n2.\tHoover",
        "; ".join(
            f"{n} = weekly"
            for n in ["Mop", "Dust", "Bins", "Iron", "Cook", "Shop", "Sweep", "Wipe", "Hoover"]
        ),
    ),
    "commas in names": (
        "Hoover, dust and tidy\nWash, dry and fold\nBins",
        "Hoover, dust and tidy = weekly; Wash, dry and fold = weekly; Bins = weekly",
    ),
    "a comma before some frequencies": (
        "Hoover, dust and tidy, monthly\nWash up, daily\nBins",
        "Hoover, dust and tidy = monthly; Wash up = daily; Bins = weekly",
    ),
    "weekdays with commas": (
        "Bins (Mon, Thu)\nMop - Tue, Fri",
        "Bins = Mon, Thu; Mop = Tue, Fri",
    ),
    "one line": ("wash up daily, bins, and mop", "wash up = daily; bins = weekly; mop = weekly"),
    "numbered rooms": ("Bedroom 1\nBedroom 2", "Bedroom 1 = weekly; Bedroom 2 = weekly"),
    "numbered chores": ("Chores\nChore 1\nTask A", "Chore 1 = weekly; Task A = weekly"),
    "a series like titles": ("Jobs up\nJobs down", "Jobs up = weekly; Jobs down = weekly"),
    "one chore": ("Hoover, dust and tidy", "Hoover, dust and tidy = weekly"),
    "a title": ("Flat 4 chores\n\nMop\nBins x2", "Mop = weekly; Bins = twice a week"),
    "a Markdown note": (
        "# Our flat\n## Kitchen\n- Mop\n---\n**Bathroom**\n- Scrub (daily)\n- ~~Paint~~",
        "Mop = weekly @ Kitchen; Scrub = daily @ Bathroom",
    ),
    "sections by frequency": (
        "Weekly cleaning\nDAILY\nWash up\n\nMonthly jobs:\nOven\nFridge (fortnightly)",
        "Wash up = daily; Oven = monthly; Fridge = fortnightly",
    ),
    "sections by day": (
        "Monday\n- Bins\n- Mop\nThursday\n- Bins",
        "Bins = Mon, Thu; Mop = Mon",
    ),
    "rooms within frequencies": (
        "Daily\nKitchen:\nWipe\nHall:\nSweep\nMonthly\nOven",
        "Wipe = daily @ Kitchen; Sweep = daily @ Hall; Oven = monthly",
    ),
    "a room with a frequency": ("Kitchen (daily):\n- Wipe", "Wipe = daily @ Kitchen"),
    "indented under rooms": (
        "- Kitchen\n\t- Mop\n- Bathroom\n\t- Mop",
        "Mop = weekly @ Kitchen; Mop (Bathroom) = weekly @ Bathroom",
    ),
    "bare rooms as headings": (
        "Kitchen\nWipe\nOven\nGarden\nMow",
        "Wipe = weekly @ Kitchen; Oven = weekly @ Kitchen; Mow = weekly @ Garden",
    ),
    "rooms as chores": (
        "Kitchen\nBathroom - daily\nHall\nBins",
        "Kitchen = weekly; Bathroom = daily; Hall = weekly; Bins = weekly",
    ),
    "a heading and its chores on one line": (
        "Kitchen: wipe, mop (Mon, Thu)\nMonthly: oven, fridge",
        "wipe = weekly @ Kitchen; mop = Mon, Thu @ Kitchen; oven = monthly; fridge = monthly",
    ),
    "people as headings": ("Ada:\n- Mop\nBen\n- Bins", "Mop = weekly; Bins = weekly"),
    "WhatsApp on iOS": (
        "[02/03/2026, 18:04:11] Ada: here's the list\n- Mop\n[02/03/2026, 18:05:00] Ben: Bins x2",
        "Mop = weekly; Bins = twice a week",
    ),
    "WhatsApp on Android": (
        "3/2/26, 6:04\u202fPM - Ada: Mop\n3/2/26, 6:05 PM - Ben: <Media omitted>",
        "Mop = weekly",
    ),
    "Telegram and Discord": (
        "Ada, [02.03.26 18:04]\nMop\nBen — Today at 18:05\nBins\nthanks!",
        "Mop = weekly; Bins = weekly",
    ),
    "one column of a spreadsheet": (
        'Chore,,\n"Hoover, dust",,\n"Mop the\nhall",,\n',
        "Hoover, dust = weekly; Mop the hall = weekly",
    ),
    "another script": ("掃除\nقمامة\n🧹", "掃除 = weekly; قمامة = weekly; 🧹 = weekly"),
}


@pytest.mark.parametrize("kind", LISTS)
def test_a_pasted_list_is_read(kind):
    text, expected = LISTS[kind]
    sheet = read_sheet(text)
    assert summary(sheet) == expected
    assert sheet.columns == ()


def test_what_follows_the_frequency_becomes_the_note():
    [chore] = read_sheet("Bins - Tuesday - the green one").chores
    assert (chore.name, chore.note) == ("Bins", "the green one")


def test_each_guess_is_told_with_its_line():
    sheet = read_sheet("Chores\n\nKitchen:\nBins x2\nMop")
    assert told(sheet, "Line 1", "title")
    assert told(sheet, "Line 3", "room")
    assert told(sheet, "Line 4", "x2", "twice a week")
    assert told(sheet, "Mop", "weekly")


def test_lines_that_are_left_out_are_named():
    sheet = read_sheet("Mop\n\n- [ ]\nMOP\n42\nTotal")
    assert summary(sheet) == "Mop = weekly"
    assert [row.line for row in sheet.skipped] == [3, 4, 5, 6]
    assert "line 1" in sheet.skipped[1].reason


def test_a_long_name_is_cut_with_a_notice():
    sheet = read_sheet("Mop " + "very " * 30 + "well (daily)")
    assert len(sheet.chores[0].name) <= 80
    assert summary(sheet).endswith("… = daily")
    assert told(sheet, "Line 1", "cut to 80")


@pytest.mark.parametrize("text", ["", " \n\u200b\n", ",,\n,,", "Kitchen:", "1\n2"])
def test_text_without_a_chore_is_refused(text):
    with pytest.raises(SheetError, match="one chore on each line"):
        read_sheet(text)

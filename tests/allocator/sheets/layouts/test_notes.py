"""Notes with prose, tables and headings of every sort, and rotas."""

import pytest

from allocator.details import Season
from allocator.sheets import SheetError, read_sheet
from allocator.sheets.notices import remarks
from tests.allocator.sheets.reading import summary, told, xlsx

NOTES = {
    "front matter, a comment, code and a link": (
        "---\ntitle: Home\ntags: [a, b]\n---\n# Home\n<!-- keep\nshort -->\n## Daily\n"
        "- Feed [the cat](cat.md)\n- Empty the [[bins|bin]]\n\n```\ngit pull\n```\n",
        "Feed the cat = daily; Empty the bin = daily",
    ),
    "underlined headings": (
        "Home\n====\n\nMonthly\n-------\n* Oven\n\nDaily\n-----\n* Dishes",
        "Oven = monthly; Dishes = daily",
    ),
    "a frequency over rooms and people": (
        "## 🧽 Every other week (big clean)\n### Kitchen\n- Mop\n### Ada\n- Dust\n## Garden\n- Mow",
        "Mop = fortnightly @ Kitchen; Dust = fortnightly; Mow = weekly @ Garden",
    ),
    "days and times of day under a frequency": (
        "## Fortnightly\n### Friday\n- Bins\n## Monthly\n### Morning\n- Oven\n### Monday\n- Rent",
        "Bins = Fri every 2 weeks; Oven = monthly; Rent = monthly",
    ),
    "a room and a frequency in one heading": (
        "## Daily kitchen jobs\n- Wipe\n\n**2. Bathroom:**\n- Scrub",
        "Wipe = daily @ kitchen; Scrub = daily @ Bathroom",
    ),
    "a sentence that leads in": (
        "Every month we do these:\n- Oven\n- Fridge\n\nThanks to all who help.",
        "Oven = monthly; Fridge = monthly",
    ),
    "wrapped prose": (
        "# Flat\nThis is the list that we agreed on at the house meeting, and it is meant\n"
        "to be kept up by everybody.\n\n## Weekly\nGutters\nShed",
        "Gutters = weekly; Shed = weekly",
    ),
    "items that are sentences": (
        "Take out the bins.\nMop the kitchen floor.\nWater the plants daily.",
        "Take out the bins = weekly; Mop the kitchen floor = weekly; Water the plants = daily",
    ),
    "one sentence in a plain list": (
        "We try to get these done by noon.\nBins\nMop\nDishes",
        "Bins = weekly; Mop = weekly; Dishes = weekly",
    ),
    "rules and links": (
        "## House rules\n- No shoes\n## Jobs\n- Mop\n## See also\n- [Wiki](w.md)",
        "Mop = weekly",
    ),
    "a wrapped bullet of another shape": (
        "• Wash the glass, inside and\n  outside (monthly)\n• Mop the hall and\nthe stairs",
        "Wash the glass, inside and outside = monthly; Mop the hall and the stairs = weekly",
    ),
    "facts under items": (
        "- Oven\n  - Frequency: quarterly\n  - Who: Ada\n- Gutters\n  - every 6 months\n- Mop",
        "Oven = every 3 months; Gutters = every 6 months; Mop = weekly",
    ),
    "frequencies as items": (
        "- Daily\n    - Dishes\n- Ada\n    - Mop\n- Oven",
        "Dishes = daily; Mop = weekly; Oven = weekly",
    ),
    "headings as chores": (
        "# Jobs\n## Monthly\n### Clean the oven\nLet the spray sit.\n### Gutters\nBorrow a ladder.",
        "Clean the oven = monthly; Gutters = monthly",
    ),
    "a heading as a chore, with steps": (
        "## Descale the urn\n**How often:** monthly\n1. Boil\n2. Rinse\n## Hall\n> daily\n- Sweep",
        "Descale the urn = monthly; Sweep = daily @ Hall",
    ),
    "a to-do plugin": (
        "- [ ] Mop 🔁 every 2 weeks 📅 2027-01-04\n- [x] Bins 🔁 every week on Tuesday",
        "Mop = fortnightly; Bins = Tue",
    ),
    "a table that is not of chores": (
        "## Jobs\n- Mop\n\n## Phones\n| Name | Phone |\n|---|---|\n| Ada | 555 0100 |",
        "Mop = weekly",
    ),
    "tables with other columns, one of them ragged": (
        "## Daily\n| Task | Who |\n|-|\n| Dishes | Ada |\n\n## Rare\n"
        "Job | Room | How often\n--|--|--\nOven | Kitchen | quarterly\n\n## Monthly\n"
        "| Chore |\n|---|\n| Rent |",
        "Dishes = daily; Oven = every 3 months @ Kitchen; Rent = monthly",
    ),
    "several chores on a day": (
        "| Day | Tasks |\n|-|-|\n| **Monday** | Laundry, water plants |\n"
        "| Friday | Laundry<br>Post |",
        "Laundry = Mon, Fri; water plants = Mon; Post = Fri",
    ),
    "months, and a roommate called May": (
        "March: Gutters\nMay: Awning\nOctober: Gutters",
        "Gutters = twice a year; Awning = yearly",
    ),
    "only roommates called May and June": (
        "May:\n- Mop\nJune:\n- Bins",
        "Mop = weekly; Bins = weekly",
    ),
    "German": (
        "# Putzplan\nWir wechseln uns jede Woche ab.\n## Tägliche Aufgaben\n- Spülen (10 Minuten)\n"
        "## Küche\n- Herd putzen, alle zwei Wochen\n- Müll: montags und donnerstags",
        "Spülen = daily; Herd putzen = fortnightly @ Küche; Müll = Mon, Thu @ Küche",
    ),
    "French": (
        "Tâches quotidiennes :\n- Vaisselle\nUne fois par mois :\n- Four\n"
        "- Vitres (tous les 3 mois)",
        "Vaisselle = daily; Four = monthly; Vitres = every 3 months",
    ),
    "Spanish": (
        "Tarea,Frecuencia,Zona\nFregar,a diario,Cocina\nBarrer,2 veces a la semana,Salon",
        "Fregar = daily @ Cocina; Barrer = twice a week @ Salon",
    ),
    "Dutch": (
        "Taak;Ma;Di;Wo;Do;Vr\nAfwas;x;;x;;\nDweilen;;;;x;",
        "Afwas = Mon, Wed; Dweilen = Thu",
    ),
    "an interval in days, in German": (
        "Aufgabe;Intervall (Tage);Aufwand\nBad;7;3\nFenster;14;5",
        "Bad = weekly; Fenster = fortnightly",
    ),
    "a rota with weeks across": (
        "Name,Week 1,Week 2,Week 3\nAda,Kitchen,Bins,Kitchen\nBen,Bins,Kitchen,Bins",
        "Kitchen = weekly; Bins = weekly",
    ),
    "a rota with chores down": (
        "Area,Week 1,Week 2\nKitchen,Ada,Ben\nHall,Ben,Ada",
        "Kitchen = weekly; Hall = weekly",
    ),
    "a rota of numbered weeks with check boxes": (
        "| KW | Zeitraum | Küche | Bad |\n|-|-|-|-|\n| 1 | 4.1. - 10.1. | [ ] Ada | [ ] Ben |\n"
        "| 2 | 11.1. - 17.1. | [ ] Ben | [ ] Ada |",
        "Küche = weekly; Bad = weekly",
    ),
    "a rota in unknown words, every other week": (
        "Datum,Kök och hall,Badrum,Sopor\n27/12/2026,Åsa,Bo,Ulf\n10/01/2027,Bo,Ulf,Åsa\n"
        "24/01/2027,Ulf,Åsa,Bo",
        "Kök och hall = fortnightly; Badrum = fortnightly; Sopor = fortnightly",
    ),
    "a log": (
        "Date,Chore,Who\n3/1/2027,Dishes,Ada\n3/2/2027,Dishes,Ben\n3/2/2027,Oven,Ada\n"
        "3/3/2027,Dishes,Ada\n4/2/2027,Oven,Ben",
        "Dishes = daily; Oven = monthly",
    ),
    "a row for each turn": (
        "Chore,Who\nDishes,Ada\nDishes,Ben\nDishes,Mo\nMop,Ada",
        "Dishes = 3 times a week; Mop = weekly",
    ),
    "numbers that are nobody's marks": (
        "Chore,Intensity,Urgency,Kids needed\nMop,1,3,2\nBins,4,1,1",
        "Mop = weekly; Bins = weekly",
    ),
    "numbers that the words explain": (
        "Chore,Frequency,Freq\nMop,daily,1\nBins,weekly,7\nDust,often,2",
        "Mop = daily; Bins = weekly; Dust = every 2 days",
    ),
}


@pytest.mark.parametrize("kind", NOTES)
def test_a_note_is_read(kind):
    text, expected = NOTES[kind]
    sheet = read_sheet(text)
    assert (summary(sheet), sheet.people) == (expected, ())


def test_what_stands_under_a_chore_becomes_its_note_and_time():
    [urn] = read_sheet("## Descale the urn\n> 2w, 20 min\n\nBoil it twice after.").chores
    assert (urn.minutes, urn.note) == (20, "Boil it twice after.")
    [mop] = read_sheet("- Mop the hall – " + "and then some more " * 5).chores
    assert (mop.name, mop.note[:8]) == ("Mop the hall", "and then")


def test_a_chore_of_one_month_has_that_season():
    [pear] = read_sheet("- Prune the pear every February").chores
    assert (pear.frequency.every, pear.details.season) == (12, Season(2, 2))


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Chore,How often\nMop,daily\nBins,rarely", "“rarely” could not be read"),
        ("## Weekly\n- Mop\n- Bins (as needed)", "“as needed” and “Weekly” disagree"),
        ("## Weekly\n- Mop\n- Bins (if sunny)", "“if sunny” could not be read"),
        ("# Weekly plan\n- Mop\n## Sometimes\n- Bins", "“Sometimes” could not be read"),
        ("- Mop daily\n- Bins\n  - How often: depends", "“depends” could not be read"),
        ("Chore,How often,Days between\nMop,daily,1\nBins,weekly,30", "“30” and “weekly” disagree"),
        (
            "Chore,How often\nMop,daily\nBins (monthly),\nBins,daily",
            "“monthly” and “daily” disagree",
        ),
        ("Chore,How often,Day\nMop,daily,\nBins,3x a week,Mon", "“3x a week” and “Mon” disagree"),
        ("Mop daily\nBins biweekly", "“biweekly” can mean more"),
        ("## Daily\n- Mop\n## Weekly / monthly\n- Bins", "“Weekly” can mean more"),
        ("Mop daily\nBins", "Nothing says how often"),
    ],
)
def test_a_doubt_is_on_its_row_and_on_no_other(text, doubt):
    mop, bins = read_sheet(text).chores
    assert (mop.doubt, bins.doubt[: len(doubt)]) == ("", doubt)


def test_notices_of_one_kind_make_one_line():
    rows = "".join(f"Job {n},whenever {n},ages\n,lost {n},\nJob {n},,5\n" for n in range(100))
    lines = remarks(read_sheet(f"Chore,How often,Minutes\n{rows}"))
    assert len(lines) <= 7
    assert max(map(len, lines)) < 600
    assert any(line.startswith("Lines 2, 5, 8") and "88 more" in line for line in lines)


def test_a_worksheet_can_be_chosen():
    book = xlsx({"Jobs": [["Chore", "How often"], ["Mop", "daily"]], "Old": [["Paint"], ["Sand"]]})
    assert (summary(read_sheet(book)), read_sheet(book).worksheets) == (
        "Mop = daily",
        ("Jobs", "Old"),
    )
    chosen = read_sheet(book, worksheet="Old")
    assert summary(chosen) == "Paint = weekly; Sand = weekly"
    assert told(chosen, "left out", "Jobs")
    with pytest.raises(SheetError, match="“New” is not one of: Jobs, Old"):
        read_sheet(book, worksheet="New")

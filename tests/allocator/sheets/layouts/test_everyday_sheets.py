"""Sheets put together at random from everyday parts, so that the right answer is known."""

import csv
import io
from random import Random

import pytest

from allocator.sheets import read_sheet
from tests.allocator.sheets.reading import difficult, turns

CHORES = (
    "Wash up|Bins|Pay bills|Living room|Kitchen|Hoover, dust and tidy|Meal plan|Bath time|Groceries"
    "|Check smoke alarm|Bin day|Cat|Shopping list|Laundry|Hard floors|Other jobs|Weekend cooking"
    "|Order supplies|Post|Garden|Recycling (glass)|Clean room 2|Admin|Light dusting|School run"
)
PEOPLE = "Ada|Ben|Mo|May|Zoë|Al|Sun|Jo B|Max|Bill|Dusty|Mum|J|Ed|April|Will|Sam 2|نور|Mark|Di"
OFTEN = {
    "daily": 7,
    "Every day": 7,
    "once a day": 7,
    "2x a week": 2,
    "twice a week": 2,
    "3 times a week": 3,
    "3 per week": 3,
    "Weekly": 1,
    "every week": 1,
    "once a week": 1,
    "Tuesday": 1,
    "Mon, Thu": 2,
    "fortnightly": 0.5,
    "every 4 weeks": 0.25,
}
MARKS = [("easy", "difficult"), ("Easy", "Hard"), ("E", "D"), ("1", "3"), ("🙂", "😩")]
EXTRAS = {
    "Minutes": ["5", "30", "10"],
    "Notes": ["", "", "ask first", "easy to forget", "last thing at night"],
    "Done?": ["", "yes", "no"],
    "Priority": ["high", "low"],
    "Last done": ["2 March", "", "2026-03-02"],
}


def text_of(rows, random):
    if random.random() < 0.3:
        rows = [[random.choice(["Flat 4", "Our chores", "Cleaning rota 2026"])], [], *rows]
    text = io.StringIO()
    csv.writer(text, delimiter=random.choice(",;\t")).writerows(rows)
    return text.getvalue()


def chores_down(random, often, hard, marks):
    chores = list(often)
    columns = [[random.choice(["Chore", "Task", "Job", "Name", "What", "Activity", ""]), *chores]]
    if any(often.values()):
        columns.append([random.choice(["How often", "Frequency", "When", ""]), *often.values()])
    columns += [[name, *(marks[chore in own] for chore in chores)] for name, own in hard.items()]
    for header in random.sample(list(EXTRAS), random.randint(0, 2)):
        extra = [header, *random.choices(EXTRAS[header], k=len(chores))]
        columns.insert(random.choice([1, len(columns)]), extra)
    return list(zip(*columns, strict=True))


def people_down(random, often, hard, marks):
    heading = random.choice(["{}", "How do you find these? [{}]"])
    rows = [[random.choice(["Your name", "Person", "Roommate"]), *map(heading.format, often)]]
    rows += [[name, *(marks[chore in own] for chore in often)] for name, own in hard.items()]
    if random.random() < 0.5:
        rows = [["3/2/2026 18:04" if at else "Timestamp", *row] for at, row in enumerate(rows)]
    return rows


def no_headings(random, often):
    return text_of(list(often.items()), random)


def typed_list(random, often):
    bullet = random.choice(["", "- ", "• ", "- [ ] ", "{}. ", "{}) "])
    form = random.choice(["{} ({})", "{} - {}", "{}: {}", "{}, {}", "{} {}", "{} – {}"])
    lines = [bullet.format(n) + form.format(*pair) for n, pair in enumerate(often.items(), 1)]
    return random.choice(["", "Our chores\n\n"]) + "\n".join(lines)


def everyday_list(layout, seed):
    random = Random(seed)
    chores = random.sample(CHORES.split("|"), random.randint(4, 10))
    often = {chore: random.choice(list(OFTEN)) for chore in chores}
    return layout(random, often), {chore: OFTEN[words] for chore, words in often.items()}, {}


def everyday_sheet(layout, seed):
    if layout in (no_headings, typed_list):
        return everyday_list(layout, seed)
    random = Random(seed)
    chores = random.sample(CHORES.split("|"), random.randint(4, 10))
    dated = layout is chores_down and random.random() < 0.8
    often = {chore: random.choice(list(OFTEN)) if dated else "" for chore in chores}
    people = random.sample(PEOPLE.split("|"), random.choice([0, 2, 3, 5, 12][not dated :]))
    hard = {name: [chore for chore in chores if random.random() < 0.5] for name in people}
    text = text_of(layout(random, often, hard, random.choice(MARKS)), random)
    return text, {chore: OFTEN.get(words, 1) for chore, words in often.items()}, hard


@pytest.mark.parametrize("layout", [chores_down, people_down, no_headings, typed_list])
def test_an_everyday_sheet_is_read_exactly(layout):
    for seed in range(200):
        text, often, hard = everyday_sheet(layout, seed)
        sheet = read_sheet(text)
        assert (turns(sheet), difficult(sheet)) == (often, hard), text

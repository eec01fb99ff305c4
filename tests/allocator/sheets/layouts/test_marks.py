import pytest

from allocator.sheets import read_sheet
from tests.allocator.sheets.reading import difficult, summary, told

ANSWER = {"Ada": ["Bins"], "Ben": ["Mop"]}
LAYOUTS = {
    "people across": "Chore,Ada,Ben\nMop,{e},{d}\nBins,{d},{e}",
    "people across, no corner": ",Ada,Ben\nMop,{e},{d}\nBins,{d},{e}",
    "people across, other columns": "#,Room,Name,Minutes,Ada,Ben,Notes\n1,Hall,Mop,5,{e},{d},wet\n"
    "2,Hall,Bins,3,{d},{e},",
    "people across, a title": "Flat 4,March\n\nJob,Ada's mark,Ben (easy/hard)\n"
    "Mop,{e},{d}\nBins,{d},{e}",
    "people down": "Name,Mop,Bins\nAda,{e},{d}\nBen,{d},{e}",
    "people down, no corner": ",Mop,Bins\nAda,{e},{d}\nBen,{d},{e}",
    "people down, a corner for both": "Person / chore,Mop,Bins\nAda,{e},{d}\nBen,{d},{e}",
    "Google Forms": "Timestamp,Email Address,What's your name?,Rate each chore [Mop],"
    "Rate each chore [Bins],Any comments?\n3/2/2026 18:04,a@example.org,Ada,{e},{d},\n"
    "3/2/2026 19:30,b@example.org,Ben,{d},{e},none",
    "Microsoft Forms": "ID,Start time,Email,Name,Who are you?,How hard is Mop?,How hard is Bins?\n"
    "1,3/2/26 18:04,anonymous,,Ada,{e},{d}\n2,3/2/26 19:30,anonymous,,Ben,{d},{e}",
    "a question before each chore": "Roommate,Your view of each - Mop,Your view of each - Bins\n"
    "Ada,{e},{d}\nBen,{d},{e}",
    "one mark a row": "Person,Chore,Mark\nAda,Mop,{e}\nAda,Bins,{d}\nBen,Mop,{d}\nBen,Bins,{e}",
}


@pytest.mark.parametrize("kind", LAYOUTS)
def test_marks_are_read_in_every_layout_and_spelling(kind):
    for easy, hard in [
        ("easy", "difficult"),
        (" EASY ", "Hard"),
        ("e", "D"),
        ("ordinary", "Precious"),
        ("1", "3"),
        ("🙂", "😩"),
        ("👍🏽", "👎"),
        ("Easy 😀", "Very hard (ugh)"),
        ("not hard", "can’t"),
    ]:
        sheet = read_sheet(LAYOUTS[kind].format(e=easy, d=hard))
        assert (easy, difficult(sheet)) == (easy, ANSWER)
        assert [chore.name for chore in sheet.chores] == ["Mop", "Bins"]


@pytest.mark.parametrize(
    "text",
    [
        "Chore,Marks,\n,Ada,Ben\nMop,easy,hard\nBins,hard,easy",
        "Name,Rate each chore,\n,Mop,Bins\nAda,easy,hard\nBen,hard,easy",
        "Chore,Ada,Ben\nMop,✅,❌\nBins,❌,✅",
        "Tick what you find difficult\nChore,Ada,Ben\nMop,,x\nBins,x,",
        "Name,Easy for you? [Mop],Easy for you? [Bins]\nAda,Yes,No\nBen,No,Yes",
        "Chore,Easy for,Difficult for\nMop,Ada,Ben\nBins,Ben,Ada",
        "Your name,Which chores do you find difficult?\nAda,Bins\nBen,Mop",
        "Chore,Ada,Ben\nMop,2,5\nBins,4,1",
        "Chore,Ada,Ben\nKitchen,,\nMop,easy,hard\nBins,hard,easy\nTotal,4,4",
        "Email,Mop,Bins\nAda@example.org,easy,hard\nBen@example.org,hard,easy",
    ],
)
def test_other_ways_to_give_marks(text):
    assert difficult(read_sheet(text)) == ANSWER


def test_unmarked_chores_are_left_out_and_told():
    sheet = read_sheet("Chore,Ada,Ben,Mo\nMop,easy,can't,\nBins,meh,hard,\nOven,hard,,")
    assert {person.name: person.marks for person in sheet.people} == {
        "Ada": {"Mop": "easy", "Oven": "difficult"},
        "Ben": {"Mop": "cannot", "Bins": "difficult"},
        "Mo": {},
    }
    assert told(sheet, "Line 3", "meh")
    assert told(sheet, "Mo", "count as difficult")


def test_someone_who_only_answers_medium_is_still_a_person():
    sheet = read_sheet("Chore,Ada,Ben\nMop,easy,medium")
    assert difficult(sheet) == {"Ada": [], "Ben": ["Mop"]}
    assert told(sheet, "Line 2", "medium")


def test_a_forms_chore_is_kept_though_no_answer_to_it_can_be_read():
    sheet = read_sheet("Name,Your view [Mop],Your view [Bins]\nAda,easy,pass")
    assert difficult(sheet) == {"Ada": ["Bins"]}
    assert told(sheet, "Line 2", "pass")


def test_a_row_of_marks_is_never_taken_for_the_headings():
    sheet = read_sheet("Chore,How often,Ada,Mark,Mo,Sun\nMop,2x a week,easy,hard,easy,hard")
    assert summary(sheet) == "Mop = twice a week"
    assert difficult(sheet) == {"Ada": [], "Mark": ["Mop"], "Mo": [], "Sun": ["Mop"]}


def test_people_and_chores_may_have_names_that_mean_something_else():
    across = read_sheet("Chore,Mo,Sun,May\nMop,easy,hard,easy")
    assert difficult(across) == {"Mo": [], "Sun": ["Mop"], "May": []}
    down = read_sheet("Name,Living room,Date night,Bins (daily)\nMo,easy,hard,easy")
    assert summary(down) == "Living room = weekly; Date night = weekly; Bins = daily"


@pytest.mark.parametrize(
    "text",
    [
        "Chore,Ada,Ben,Mo\nMop,easy,hard,easy\nRate,4,,11",
        "Name,Mop,Your rate\nAda,easy,4\nBen,hard,\nMo,easy,11",
        "Chore,Ada (rate 4),Ben,Mo (rate 11)\nMop,easy,hard,easy",
    ],
)
def test_rates_come_from_a_row_a_column_or_a_heading(text):
    sheet = read_sheet(text)
    assert summary(sheet) == "Mop = weekly"
    assert {person.name: person.rate for person in sheet.people} == {
        "Ada": 4,
        "Ben": None,
        "Mo": None,
    }
    assert told(sheet, "“11”", "2 to 10")


def test_costs_give_each_person_a_rate():
    sheet = read_sheet("Chore,Ada,Ben,Mo\nMop,1,5,1\nBins,2,1,1")
    assert [person.rate for person in sheet.people] == [2, 5, None]
    assert difficult(sheet) == {**ANSWER, "Mo": []}
    assert told(sheet, "costs")


def test_frequencies_stand_beside_marks_either_way_round():
    across = read_sheet("Chore,Times a week,Ada,Ben\nMop,7,1,3\nBins,2,3,1")
    down = read_sheet("Name,Mop,Bins\nTimes a week,7,2\nAda,1,3\nBen,3,1")
    for sheet in (across, down):
        assert summary(sheet) == "Mop = daily; Bins = twice a week"
        assert difficult(sheet) == ANSWER


def test_a_second_answer_replaces_the_first():
    sheet = read_sheet("Name,Mop,Bins\nAda,hard,easy\nBen,hard,easy\n,easy,easy\nada ,easy,")
    assert difficult(sheet) == ANSWER
    assert [row.line for row in sheet.skipped] == [2, 4]
    assert "line 5" in sheet.skipped[0].reason


def test_two_columns_with_one_name_stay_two_people():
    sheet = read_sheet("Chore,Sam,sam\nMop,easy,hard")
    assert difficult(sheet) == {"Sam": [], "sam 2": ["Mop"]}


def test_one_role_turns_the_table_round():
    text = ",Alpha,Beta\nGamma,easy,hard"
    assert difficult(read_sheet(text)) == {"Alpha": [], "Beta": ["Gamma"]}
    assert told(read_sheet(text), "Taken as people", "Alpha")
    assert difficult(read_sheet(text, roles=["person", "marks", "marks"])) == {"Gamma": ["Beta"]}


def test_bare_ticks_are_not_marks_until_the_user_says_what_they_mean():
    text = "Chore,Ada,Ben\nMop,x,\nBins,,x"
    assert read_sheet(text).people == ()
    assert told(read_sheet(text), "Left out", "Ada", "Ben")
    assert difficult(read_sheet(text, roles=["chore", "easy", "easy"])) == ANSWER


def test_the_user_can_say_that_high_scores_are_easy():
    text = "Chore,Ada,Ben\nMop,5,1\nBins,2,4"
    assert told(read_sheet(text), "above 3", "read as difficult,")
    assert difficult(read_sheet(text, roles=["chore", "easy", "easy"])) == ANSWER

from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from allocator.sheets import MAX_BYTES, read_file
from tests.chores_site.builders import make_household
from tests.chores_site.households.posting import form_with
from tests.chores_site.reading import at, text

EXAMPLES = Path(__file__).parents[2] / "allocator" / "sheets" / "examples"
SHEETS = sorted(p for p in EXAMPLES.iterdir() if p.suffix in (".csv", ".txt", ".xlsx"))


@pytest.fixture
def ada(db):
    return make_household({"Ada": "", "Ben": ""}, {})[0]


@pytest.fixture
def send(ada, as_member):
    client = as_member(ada)
    return lambda data: client.post(at(ada, "import"), data)


def as_shown(preview, **changes):
    """What the preview's form posts."""
    sheet = preview.context["sheet"]
    shown = {"role": [column.role for column in sheet.columns], "numbers": sheet.numbers or ""}
    return preview.context["form"].hidden_values() | shown | changes


def chores(member):
    return {chore.name: chore.how_often for chore in member.household.chores.all()}


@pytest.mark.parametrize("path", SHEETS, ids=lambda path: path.name)
def test_a_file_is_saved_only_on_confirming_and_only_once(ada, send, path):
    preview = send({"file": SimpleUploadedFile(path.name, path.read_bytes())})
    assert chores(ada) == {}
    for _ in range(2):
        assert send(as_shown(preview, confirm="")).status_code == 302
        saved = [(chore.name, chore.frequency) for chore in ada.household.chores.all()]
        assert saved == [(chore.name, chore.frequency) for chore in read_file(path).chores]


def test_a_correction_is_previewed_before_it_is_saved(ada, send):
    preview = send({"text": "Chore,Frequency\nDust,7\nMop,14"})
    other = "per_month" if preview.context["sheet"].numbers != "per_month" else "per_week"
    corrected = send(as_shown(preview, numbers=other, confirm=""))
    assert (corrected.status_code, chores(ada)) == (200, {})
    send(as_shown(corrected, confirm=""))
    assert chores(ada) == {"Dust": "7 times a month", "Mop": "14 times a month"}


def test_column_roles_can_be_corrected(ada, send):
    preview = send({"text": "Chore,Room\nKitchen,Mop\nHall,Sweep"})
    send(as_shown(send(as_shown(preview, role=["room", "chore"])), confirm=""))
    assert dict(ada.household.chores.values_list("name", "room")) == {
        "Mop": "Kitchen",
        "Sweep": "Hall",
    }


def test_roles_that_make_no_sense_can_be_corrected_again(send):
    preview = send({"file": SimpleUploadedFile("a.csv", b"Chore,Room\nMop,Kitchen\nSweep,Hall")})
    for roles in (["ignore", "ignore"], ["chore", "chore"]):
        assert 'name="role"' in send(as_shown(preview, role=roles)).text


def test_a_row_that_cannot_be_read_is_named(send):
    assert "Line 3:" in text(send({"text": "Chore,How often\nDust,weekly\n,daily"}))


def test_marks_come_in_only_for_those_the_admin_may_speak_for(ada, send):
    preview = send({"text": "Chore,ada,Ben,Kit\nDust,easy,easy,hard\nMop,hard,easy,easy"})
    assert "Ben marks for themselves, so these marks are left out." in text(preview)
    send(as_shown(preview, confirm=""))
    members = ada.household.members.all()
    assert {m.name: m.marks.count() for m in members} == {"Ada": 2, "Ben": 0, "Kit": 2}
    assert members[2].marks.first().entered_by == ada


def test_too_many_chores_are_refused_whole(ada, send):
    preview = send({"text": "\n".join(f"Clean room {n}a" for n in range(501))})
    assert "at most 500 chores" in text(send(as_shown(preview, confirm="")))
    assert chores(ada) == {}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"a\n" * MAX_BYTES, "2 MB"),
        (b"", "There is nothing in this"),
        (None, "Paste a list or choose a file."),
    ],
    ids=["large", "empty", "none"],
)
def test_a_file_that_will_not_do_gets_the_reason(send, content, message):
    data = {} if content is None else {"file": SimpleUploadedFile("a.csv", content)}
    assert message in text(send(data))


def confirm(preview, **changes):
    """What the preview posts with these fields of its first row changed."""
    key = next(iter(preview.context["form"].table)).key
    changed = {f"{field}-{key}": value for field, value in changes.items()}
    return form_with("carried", preview) | changed | {"confirm": ""}


def test_a_row_that_is_renamed_to_a_listed_chore_is_refused(ada, send):
    ada.household.chores.create(name="Mop")
    refused = send(confirm(send({"text": "Floors, daily\nDust, weekly"}), name="mop"))
    assert "“Mop” is already on the list. Change this name" in text(refused)
    assert list(chores(ada)) == ["Mop"]
    send(confirm(refused, name="Mop upstairs"))
    assert list(chores(ada)) == ["Mop", "Mop upstairs", "Dust"]


def test_renaming_a_row_of_marks_gives_them_to_the_listed_chore_and_says_so(ada, as_member):
    mop, client = ada.household.chores.create(name="Mop"), as_member(ada)
    preview = client.post(at(ada, "import"), {"text": "Chore,Ada\nFloors,easy\nDust,hard"})
    page = client.post(at(ada, "import"), confirm(preview, name="Mop"), follow=True)
    assert "Already on the list, and not changed: “Mop”." in text(page)
    assert ada.marks.get(chore=mop).value == "easy"


def test_a_chore_can_name_a_member_whom_the_sheet_adds(ada, send):
    preview = send(
        {
            "text": "Chore,How often,Rules,Always goes to,Ada,Noor\n"
            "Mop,weekly,,Noor,hard,easy\nIron,weekly,each does their own (Noor),,easy,easy"
        }
    )
    assert "not members" not in text(preview)
    send(confirm(preview))
    noor, (mop, iron) = ada.household.members.get(name="Noor"), ada.household.chores.all()
    assert (mop.pinned_to, iron.own_for, iron.paused) == (noor, [noor.pk], False)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Mop,daily,usually Saturday,,easy", "choose set weekdays"),
        ("Mop,weekly,taken in turns,Noor,easy", "cannot be taken in turns"),
        ("Mop,weekly,whoever gets to it,Ben,easy", "cannot always go to one member"),
        ("Mop,weekly,,Noor,can't", "cannot be pinned to them"),
    ],
)
def test_a_row_with_a_conflict_is_imported_only_without_it(ada, send, row, words):
    header = "Chore,How often,Rules,Always goes to,Noor"
    preview = send({"text": f"{header}\n{row}\nDust,weekly,2 people,,easy"})
    assert words in text(preview)
    assert "Import it without that setting" in text(preview)
    assert (send(confirm(preview)).status_code, chores(ada)) == (200, {})
    send(confirm(preview, simplify="on"))
    mop = ada.household.chores.get(name="Mop")
    assert (mop.usual_days, mop.in_turns) == ("", False)
    assert (mop.pinned_to is not None) == ("in turns" in row)


def test_a_standing_turn_on_a_busy_day_is_imported_only_without_it(ada, send):
    ada.household.members.filter(name="Ben").update(busy_days="0")
    preview = send({"text": "Chore,How often,Standing turns\nCook,daily,Mon: Ben\nDust,weekly,"})
    assert "Monday is a busy day for Ben" in text(preview)
    send(confirm(preview, simplify="on"))
    assert ada.household.chores.get(name="Cook").standing == []

import pytest
from django.core import signing
from django.core.files.uploadedfile import SimpleUploadedFile

from allocator.models import KeptSplit
from allocator.sheets import MAX_BYTES, write_xlsx
from chores_site.accounts.limits import LIMITS
from tests.allocator.quick.pages import controls, lists, send, start, tap, tapped

pytestmark = pytest.mark.django_db

HTMX = {"HX-Request": "true"}
MARKED = {("Ada", "Mop"), ("Ben", "Bins")}


@pytest.fixture
def marked(client):
    return send(client, start(client), tap((0, 0), (1, 1)))


def test_a_new_page_states_its_limits_and_has_no_error(client):
    page = client.get("/quick/")
    assert "12 people and 50 items, or 200 with repeats" in page.text
    assert "300 updates in 10 minutes, and keep 30 links in 60 minutes" in page.text
    assert not page.context["form"].errors


def test_the_example_comes_already_split(client):
    found = lists(client.get("/quick/?example"))
    assert sum(sum(chores.values()) for chores in found.values()) == 11


def test_chores_go_to_whoever_tapped_them_and_nothing_is_stored(marked):
    assert lists(marked) == {"Ada": {"Mop": 1}, "Ben": {"Bins": 1}}
    assert "easy for Ada" in marked.text
    assert not KeptSplit.objects.exists()


def test_a_tap_on_a_good_makes_it_precious(client, marked):
    page = send(client, marked, kind="goods")
    assert lists(page) == {"Ada": {"Mop": 1}, "Ben": {"Bins": 1}}
    assert "precious to Ada" in page.text


def test_a_frequency_gives_a_weeks_turns_and_rounding_is_told(client):
    page = start(client, "Ada", "- Wash up (daily)\nBins x2\nOven monthly\n- ")
    assert lists(page) == {"Ada": {"Wash up": 7, "Bins": 2, "Oven": 1}}
    assert "Rounded to whole turns: “Oven” (monthly) → 1." in page.text


def test_a_goods_name_is_never_read_as_a_frequency(client):
    page = start(client, "Ada", "The Times weekly\nChairs x4\nBox 2", kind="goods")
    assert lists(page) == {"Ada": {"The Times weekly": 1, "Chairs": 4, "Box 2": 1}}


def test_a_rate_is_one_persons_own(client, marked):
    page = send(client, marked, {"rate-1": "7"})
    assert page.context["outcome"].split.problem.points == [[1, 3], [7, 1]]


@pytest.mark.parametrize("method", ["best", "mms"])
def test_a_first_tier_outweighs_every_turn_below_it(client, method):
    page = start(client, items="Piano\nChairs x3", kind="goods", scale="tiers")
    page = send(client, page, {"tier-0-0": "1", "tier-1-1": "1"}, method=method)
    assert page.context["outcome"].split.problem.points == [[4, 1], [1, 2]]
    assert lists(page) == {"Ada": {"Piano": 1}, "Ben": {"Chairs": 3}}


def test_a_look_at_the_other_scale_loses_nothing(client, marked):
    ranked = send(client, marked, {"rate-0": "5"}, scale="tiers")
    back = send(client, ranked, {"tier-0-1": "1"}, scale="marks")
    assert tapped(back) == MARKED
    assert (controls(back)["rate-0"], controls(back)["tier-0-1"]) == ("5", "1")


def test_a_look_at_goods_loses_nothing(client):
    page = send(client, start(client, items="Mop daily\nBins daily"), tap((0, 0), (1, 1)))
    assert tapped(send(client, send(client, page, kind="goods"), kind="chores")) == MARKED


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"people": "Mo, Ben, Ada", "items": "Bins x2\nOven\nMop"}, MARKED),
        ({"people": "Ben"}, {("Ben", "Bins")}),
        ({"people": "Adam, Ben"}, {("Adam", "Mop"), ("Ben", "Bins")}),
        ({"items": "Oven\nHoover"}, set()),
        ({"items": "Oven\nBins"}, {("Ben", "Bins")}),
        ({"items": "Map\nBins"}, {("Ben", "Bins")}),
        ({"people": "Mo, Ben"}, {("Ben", "Bins")}),
        ({"items": "Bins\nMop", "kind": "goods"}, MARKED),
    ],
    ids=["moved", "removed", "corrected", "replaced", "new", "alike", "new person", "other kind"],
)
def test_marks_follow_their_names(client, marked, change, expected):
    assert tapped(send(client, marked, change)) == expected


def test_a_line_that_is_cut_and_pasted_keeps_its_marks(client, marked):
    cut = send(client, marked, {"rate-0": "5"}, items="Bins")
    cut = send(client, cut, people="Ben")
    assert tapped(cut) == {("Ben", "Bins")}
    pasted = send(client, cut, people="Ben, Ada", items="Bins\nMop")
    assert tapped(pasted) == MARKED
    assert controls(pasted)["rate-1"] == "5"


def test_a_mark_that_was_taken_back_does_not_return_with_its_line(client, marked):
    back = send(client, send(client, marked, items="Bins"), items="Mop\nBins")
    cut_again = send(client, back, {"mark-0-0": ""}, items="Bins")
    assert tapped(send(client, cut_again, items="Mop\nBins")) == {("Ben", "Bins")}


def test_marks_that_are_set_aside_do_not_redraw_the_grid_at_each_tap(client, marked):
    cut = send(client, marked, items="Bins")
    assert 'id="grid"' not in send(client, cut, tap((0, 0)), headers=HTMX).text


def test_a_page_from_before_marks_were_set_aside_keeps_its_marks(client, marked):
    layout = [["Ada", "Ben"], [["Mop", 1], ["Bins", 1]], "chores", False]
    signed = signing.Signer(salt="quick.layout").sign_object(layout)
    assert tapped(send(client, marked, layout=signed)) == MARKED


BAD = {
    "“ada” is here twice": {"people": "Ada, Ben, ada"},
    "That is 13 people": {"people": ",".join("ABCDEFGHIJKLM")},
    "That is 51 items": {"items": "\n".join(f"Job {n}" for n in range(51))},
    "That is 201 with repeats": {"items": "Mop × 200\nBins"},
    "A name can have 80 characters": {"items": "Mop" * 27},
    "at most 10000 characters": {"items": "Mop\n" * 3000 + "Bins"},
    "There are none of “Mop”": {"items": "Mop × 0\nBins"},
    "Type the people": {"people": " "},
    "Select a valid choice": {"method": "luck"},
    "The market only splits chores": {"kind": "goods", "method": "market"},
}


@pytest.mark.parametrize("message", BAD)
def test_bad_input_gets_a_message_and_loses_nothing(client, marked, message):
    page = send(client, marked, BAD[message])
    assert message in page.text
    assert page.context["outcome"].split is None
    for name in {"people", "items"} & BAD[message].keys():
        assert controls(page)[name] == BAD[message][name]
    mended = send(client, page, people="Ada, Ben", items="Mop\nBins", method="best")
    assert tapped(mended) == MARKED


def test_a_value_that_no_control_offers_counts_as_none(client, marked):
    page = send(client, marked, {"mark-0-0": "yes", "rate-0": "11", "tier-0-0": "-1"})
    assert page.context["outcome"].split.problem.points == [[3, 3], [3, 1]]
    assert tapped(send(client, marked, layout="damaged")) == set()


def test_names_stay_text(client):
    page = start(client, '<b>"Ada, =Ben', "</textarea><i>Mop")
    assert "<b>" not in page.text
    assert "<i>" not in page.text
    assert set(lists(page)) == {'<b>"Ada', "=Ben"}


def test_htmx_gets_the_grid_only_when_it_has_changed(client, marked):
    after_a_tap = send(client, marked, tap((0, 1)), headers=HTMX)
    assert "<html" not in after_a_tap.text
    assert "The split is updated" in after_a_tap.text
    assert 'id="grid"' not in after_a_tap.text
    assert 'id="grid"' in send(client, marked, people="Ada", headers=HTMX).text


def test_updates_past_the_limit_are_refused(client, marked, monkeypatch):
    monkeypatch.setitem(LIMITS, "quick", (0, 600))
    assert send(client, marked).status_code == 429


def test_a_pasted_sheet_fills_the_grid_and_shows_its_notices(client, marked):
    text = (
        'Chore,How often,"Lee, Jo","Day, Al"\n1. Mop,daily,easy,meh\n2. Oven,monthly,can\'t,easy\n'
        ",weekly,easy,easy\nRate,,4,"
    )
    page = send(client, marked, pasted=text, read="")
    assert "Line 2: “meh” could not be read" in page.text
    assert "Line 4: It has no chore name." in page.text
    assert "Rounded to whole turns: “2. Oven” (monthly) → 1." in page.text
    problem = send(client, page).context["outcome"].split.problem
    assert [(p.name, p.rate) for p in problem.people] == [("Lee Jo", 4), ("Day Al", None)]
    assert [c.marks for c in problem.chores] == [("easy", "difficult"), ("cannot", "easy")]
    assert len(problem.turns) == 8


def test_an_uploaded_list_without_marks_keeps_the_people_and_their_marks(client, marked):
    data = write_xlsx([["Chore"], ["Bins"], ["Oven"], ["Mop"]], title="Chores")
    page = send(client, marked, file=SimpleUploadedFile("list.xlsx", data), read="")
    assert controls(page)["items"] == "Bins\nOven\nMop"
    assert tapped(page) == MARKED


BAD_SHEETS = {
    "Paste a list or choose a file": (" ", None),
    "There is nothing in this": ("", b"\n"),
    "larger than 2 MB": ("", b"x" * (MAX_BYTES + 1)),
    "not a list or a spreadsheet": ("", b"%PDF-1.7"),
    "That is 51 items": ("\n".join(f"Job {n}" for n in range(51)), None),
    "in a column headed": ("Chore,How often\n,daily", None),
}


@pytest.mark.parametrize("message", BAD_SHEETS)
def test_a_sheet_that_cannot_be_used_changes_nothing(client, marked, message):
    pasted, data = BAD_SHEETS[message]
    file = {"file": SimpleUploadedFile("list.csv", data)} if data else {}
    page = send(client, marked, file, pasted=pasted, read="")
    assert message in page.text
    assert controls(page)["pasted"] == pasted
    assert tapped(page) == MARKED

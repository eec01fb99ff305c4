import csv
import io
import json

import pytest
from django.core.serializers.json import DjangoJSONEncoder
from django.urls import reverse
from openpyxl import load_workbook

from allocator import stored
from allocator.frequency import Frequency
from allocator.sheets import read_sheet, write_csv, write_xlsx
from chores_site.households.forms.frequency import PRESETS
from chores_site.households.models import Chore, Household, Member
from chores_site.households.services import importing, marks, members
from chores_site.rounds.daily.services import swaps
from chores_site.rounds.sharing import data_export, exports
from tests.chores_site.builders import WEEKLY, make_household, split_round
from tests.chores_site.rounds.living import (
    add_chore,
    day,
    go_away,
    opt_in,
    remove_member,
    tick_off,
)

pytestmark = pytest.mark.usefixtures("db", "clock")

AWKWARD = ["=SUM(A1)", "<b>", "Two\nlines", '"Mop", dust; +1', "@home", "-1", "#N/A"]


@pytest.fixture
def home():
    """Ada cooks on Mondays and Fridays, and Ben has the bins on Tuesdays."""
    chore_list = {"Cook": Frequency(2, 1, "week", (0, 4)), "Bins": Frequency(1, 1, "week", (1,))}
    ada, ben = make_household({"Ada": "eD", "Ben": "De"}, chore_list)
    return ada, ben, split_round(ada).round


def as_json(data):
    return json.loads(json.dumps(data, cls=DjangoJSONEncoder))


def test_a_round_as_rows(home):
    ada, _ben, round = home
    tick_off(ada.turns.first())
    assert exports.round_rows(round) == [
        ["Day", "Member", "Chore", "Room", "Due by", "Done"],
        [day(0), "Ada", "Cook", "", day(0), "yes"],
        [day(1), "Ben", "Bins", "", day(1), ""],
        [day(4), "Ada", "Cook", "", day(4), ""],
    ]


def test_a_round_as_text_for_a_chat(home):
    assert exports.round_text(home[2]) == (
        "Elm Street: 1 Mar to 7 Mar 2027\n\nAda\n• Cook: Mon, Fri\n\nBen\n• Bins: Tue\n"
    )


def test_a_longer_rounds_text_has_dates_and_counts_a_day_once():
    (ada,) = make_household({"Ada": "e"}, {"Feed": Frequency(2, 1, "day")}, round_weeks=2)
    assert "• Feed: Mon 1 × 2, Tue 2 × 2, " in exports.round_text(split_round(ada).round)


def test_a_line_break_in_a_name_starts_no_line_of_the_text(home):
    _ada, _ben, round = home
    for model in (Household, Member, Chore):
        model.objects.update(name="<b>\n• x")
    round.household.refresh_from_db()
    assert [line[:8] for line in exports.round_text(round).splitlines() if line] == [
        "<b> • x:",
        *["<b> • x", "• <b> • "] * 2,
    ]


@pytest.mark.parametrize("name", AWKWARD)
def test_names_stay_text_in_a_rounds_sheets(home, name):
    _ada, _ben, round = home
    Member.objects.update(name=name)
    Chore.objects.update(name=name, room=name)
    rows = exports.round_rows(round)
    sheet = load_workbook(io.BytesIO(write_xlsx(rows, title="Turns"))).active
    assert [(cell.value, cell.data_type) for cell in sheet[2][1:4]] == [(name, "s")] * 3
    assert sheet["A2"].value.date() == day(0)
    _header, first, *rest = csv.reader(io.StringIO(write_csv(rows).decode("utf-8-sig")))
    guard = "'" if name[0] in "=@-" else ""
    assert (first[:4], len(rest)) == (["2027-03-01", *[guard + name.replace("; +", ";' +")] * 3], 2)


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_the_chore_list_imports_back_unchanged(client, extension):
    (ada,), (kim,) = make_household({"Ada": ""}, {}), make_household({"Kim": ""}, {})
    frequencies = [
        *PRESETS.values(),
        Frequency(7),
        Frequency(5, 3, "week"),
        Frequency(2, 2, "week", (0, 6)),
        Frequency(1, 2, "month", day_of_month=31),
    ]
    for number, frequency in enumerate(frequencies):
        add_chore(ada.household, f"Chore {number}", frequency, room="Hall", note="Daily, if wet")
    for name in AWKWARD:
        text = name.replace("\n", " ")
        add_chore(ada.household, text, WEEKLY, room=text, note=text)
    client.force_login(ada.user)
    file = client.get(reverse("chore_sheet", args=[ada.household_id, extension])).content

    def listed(member):
        return [(c.name, c.frequency, c.room, c.note) for c in member.household.current_chores()]

    assert importing.apply(read_sheet(file), kim) == len(frequencies) + len(AWKWARD)
    assert listed(kim) == listed(ada)
    assert importing.apply(read_sheet(file), ada) == 0


def test_a_members_data_is_their_own(home):
    ada, ben, _round = home
    opt_in(ada, ben)
    go_away(ben, 10, 11)
    go_away(ada, 12, 13)
    swaps.offer(ada.turns.last(), ben, None, by=ada)
    data = as_json(data_export.member_data(ben))
    assert (data["member"]["name"], data["member"]["email"]) == ("Ben", "ben@example.org")
    assert [(m["chore"], m["value"]) for m in data["marks"]] == [
        ("Cook", "difficult"),
        ("Bins", "easy"),
    ]
    assert [(turn["chore"], turn["day"]) for turn in data["turns"]] == [("Bins", "2027-03-02")]
    assert [absence["first_day"] for absence in data["absences"]] == ["2027-03-11"]
    assert [swap["given_label"] for swap in data["swaps"]] == ["Cook (Fri 5 Mar)"]
    assert ada.email not in json.dumps(data)


def test_a_guests_new_link_does_not_export_their_private_marks(home):
    ada, ben, _round = home
    members.issue_link(ben, by=ada)
    assert data_export.member_data(ben)["marks"] == []


def test_a_households_data_holds_its_history(home):
    ada, ben, round = home
    swaps.accept(swaps.offer(ada.turns.last(), ben, None, by=ada), by=ben)
    remove_member(ben, by=ada)
    data = as_json(data_export.household_data(ada))
    assert [(m["name"], bool(m["removed_at"])) for m in data["members"]] == [
        ("Ada", False),
        ("Ben", True),
    ]
    assert data["chores"][0]["frequency"]["weekdays"] == [0, 4]
    assert [split["cause"] for split in data["splits"]] == ["split", "mended"]
    assert stored.from_json(data["splits"][1]["data"]) == round.latest().split
    assert [turn["member"] for turn in data["turns"]] == ["Ada"] * 3
    assert [(e["kind"], bool(e["undone_at"])) for e in data["entries"]] == [("taken_over", True)]
    assert [(s["round_id"], s["state"]) for s in data["swaps"]] == [(round.pk, "accepted")]


def test_a_households_data_has_no_private_mark_address_or_link(home):
    ada, ben, round = home
    household = ada.household
    opt_in(ben)
    Member.objects.update(calendar_token="calendar-secret")
    Household.objects.update(board_token="board-secret")
    household.refresh_from_db()
    oven, drive = (add_chore(household, name, WEEKLY) for name in ("Oven", "Drive"))
    marks.save(ben, {oven.pk: "difficult", drive.pk: "cannot"}, by=ben)
    before = as_json(data_export.household_data(ada))
    marks.save(ben, {oven.pk: "easy"}, by=ben)
    marks.set_rate(ben, 9, by=ben)
    data = as_json(data_export.household_data(ada))
    assert data == before
    assert [(m["chore"], m["value"]) for m in data["marks"] if m["member_id"] == ben.pk] == [
        ("Drive", "cannot")
    ]
    secrets = ["secret", ben.email, ben.user.username, round.share_token, household.invitation_key]
    assert [secret for secret in secrets if secret in json.dumps(data)] == []


def test_exports_take_no_more_queries_as_rounds_add_up(home, clock, django_assert_num_queries):
    ada, _ben, round = home
    for week in (1, 2):
        clock.set(day(7 * week))
        split_round(ada)
    with django_assert_num_queries(11):
        data_export.household_data(ada)
    with django_assert_num_queries(6):
        data_export.member_data(ada)
    with django_assert_num_queries(3):
        exports.round_rows(round), exports.round_text(round)

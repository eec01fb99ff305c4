import csv
import io
import json
import tracemalloc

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
from chores_site.rounds.daily.services import quiet, swaps
from chores_site.rounds.models import Version
from chores_site.rounds.sharing import data_export, exports, json_stream
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.reading import at
from tests.chores_site.rounds.living import (
    add_chore,
    change_chore,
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
    return json.loads(b"".join(json_stream.write(data)))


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
    assert as_json(data_export.member_data(ben))["marks"] == []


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


@pytest.fixture
def lee_and_ada():
    """Lee and Ben find nothing easy, and Ada is the admin."""
    people = {"Ada": "eeD", "Ben": "DDD", "Lee": "DDD"}
    ada, _ben, lee = make_household(people, {"Cook": DAILY, "Feed": DAILY, "Bins": WEEKLY})
    return lee, ada


def download_after_leaving(lee, ada):
    remove_member(lee, by=lee)
    return as_json(data_export.household_data(ada))


def splits_with(member, data):
    """Yield each stored split in the download that has the member, with their index in it."""
    for item in data["splits"]:
        if item["data"]:
            split = stored.from_json(item["data"])
            ids = [person.ref for person in split.problem.people]
            if member.pk in ids:
                assert item["redacted"]
                yield split, ids.index(member.pk)


@pytest.mark.parametrize("set_before_the_split", [True, False])
def test_a_leavers_days_away_are_not_in_the_download(lee_and_ada, clock, set_before_the_split):
    lee, ada = lee_and_ada
    change_chore(ada.household, "Feed", pinned_to=lee)
    go_away(ada, 1, 1)
    if not set_before_the_split:
        split_round(ada)
    go_away(lee, 5, 6)
    if set_before_the_split:
        split_round(ada)
    before = as_json(data_export.household_data(ada))["splits"][-1]["data"]
    assert before["people"][2]["share"] == "5/7"
    assert any(2 in turn["barred"] for turn in before["turns"])

    clock.set(day(10))
    data = download_after_leaving(lee, ada)
    [(split, place)] = splits_with(lee, data)
    problem = split.problem
    assert problem.people[place].share == 1
    assert {turn.barred for turn in problem.turns} == {(), (0,)}
    assert place not in {turn.pinned_to for turn in problem.turns}
    assert all(place not in (envy.person, envy.other) for envy in split.verdicts.ef.witnesses)
    assert [s for s in data["splits"] if s["cause"] == "away" or s["made_by"] == "Lee"] == []
    assert list(split.owners) == before["owners"]
    assert Version.objects.latest("pk").data == before


def test_a_leavers_busy_days_are_not_in_the_download(lee_and_ada, clock):
    lee, ada = lee_and_ada
    for member in ada.household.current_members():
        members.set_busy_days(member, [2, 3] if member == lee else [2], by=ada)
    turns = split_round(ada).split.problem.turns
    assert any(turn.barred for turn in turns)
    assert any(turn.pin == "busy" for turn in turns)
    clock.set(day(10))
    [(split, _place)] = splits_with(lee, download_after_leaving(lee, ada))
    assert {(turn.barred, turn.pin) for turn in split.problem.turns} == {((), None)}


def test_the_day_from_which_a_leaver_sat_out_is_not_in_the_download(lee_and_ada, clock):
    lee, ada = lee_and_ada
    clock.set(day(3))
    Member.objects.update(ticking=Member.Ticking.ASKED)
    for member in (lee, ada):
        quiet.note_answer(member, quiet.Answer.SITS_OUT, by=ada)
    events = download_after_leaving(lee, ada)["events"]
    assert [event["subject"] for event in events if event["kind"] == "sits_out"] == ["Ada"]


def test_days_away_stay_in_the_download_while_nobody_has_left(lee_and_ada):
    lee, ada = lee_and_ada
    split_round(ada)
    go_away(lee, 5, 6)
    splits = as_json(data_export.household_data(ada))["splits"]
    assert [(s["cause"], s["made_by"], s["data"]) for s in splits] == [
        (version.cause, version.made_by, version.data) for version in Version.objects.order_by("pk")
    ]


@pytest.mark.parametrize(
    "rows", [[], [{}], [{"a": ["Zoë\n\u2028", {"b": []}], "on": day(0)}, None]]
)
def test_streamed_json_is_what_dumps_would_write(rows, monkeypatch):
    monkeypatch.setattr(json_stream, "CHUNK_BYTES", 7)
    data = {"first": rows, "plain": {"rows": rows}, "last": rows}
    chunks = json_stream.write(data | {"first": iter(rows), "last": iter(rows)})
    expected = json.dumps(data, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1)
    assert b"".join(chunks).decode() == expected


def test_a_large_download_takes_less_memory_than_its_size(lee_and_ada, as_member, monkeypatch):
    _lee, ada = lee_and_ada
    first = split_round(ada)
    Version.objects.bulk_create(
        Version(round=first.round, number=number, cause="mended", revision=0, data=first.data)
        for number in range(2, 801)
    )
    monkeypatch.setattr(json_stream, "CHUNK_BYTES", 50_000)
    browser, url = as_member(ada), at(ada, "household_data")
    reply = browser.get(url)
    assert reply["Content-Disposition"] == 'attachment; filename="household.json"'
    assert len(json.loads(reply.getvalue())["splits"]) == 800

    tracemalloc.start()
    try:
        size = sum(map(len, browser.get(url)))
        _now, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < size / 2


def test_exports_take_no_more_queries_as_rounds_add_up(home, clock, django_assert_num_queries):
    ada, _ben, round = home
    for week in (1, 2):
        clock.set(day(7 * week))
        split_round(ada)
    with django_assert_num_queries(11):
        as_json(data_export.household_data(ada))
    with django_assert_num_queries(8):
        as_json(data_export.member_data(ada))
    with django_assert_num_queries(3):
        exports.round_rows(round), exports.round_text(round)

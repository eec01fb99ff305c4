"""No test here asks for the database, so pytest-django fails any that touches it."""

import io
import json

import pytest
from django.core.management import CommandError, call_command

from allocator.management.commands.read import Command

MARKS = "Chore,Frequency,Zoë,Ben\nMop,2,easy,can't\nBins,0.5,,easy\nRate,,4,\n,1,easy,easy\n"


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "marks.xlsx"  # the name says nothing about the format
    path.write_text(MARKS, encoding="utf-8")
    return str(path)


def test_the_json_goes_to_standard_output_and_the_rest_to_standard_error(file, capsys):
    call_command("read", file)
    out, err = capsys.readouterr()
    plain = {"minutes": None, "room": "", "note": ""}
    assert json.loads(out) == {
        "chores": [
            {"name": "Mop", "turns_per_week": 2, "frequency": "twice a week", **plain},
            {"name": "Bins", "turns_per_week": 0.5, "frequency": "fortnightly", **plain},
        ],
        "people": [
            {"name": "Zoë", "difficult": ["Bins"], "rate": 4},
            {"name": "Ben", "difficult": ["Mop"], "rate": None},
        ],
        "columns": [
            {"header": "Chore", "role": "chore"},
            {"header": "Frequency", "role": "frequency"},
            {"header": "Zoë", "role": "marks"},
            {"header": "Ben", "role": "marks"},
        ],
        "numbers": "per_week",
    }
    assert "“Frequency” → times a week" in err
    assert "Line 5: “1, easy, easy” was left out. It has no chore name." in err


def test_the_options_correct_the_guesses(file, capsys):
    call_command("read", file, "--roles=chore,frequency,marks,ignore", "--numbers=every_weeks")
    document = json.loads(capsys.readouterr().out)
    assert [chore["turns_per_week"] for chore in document["chores"]] == [0.5, 2]
    assert [person["name"] for person in document["people"]] == ["Zoë"]


def test_a_dash_reads_standard_input_and_any_console_can_show_the_result(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("掃除".encode("utf-16"))))
    console = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    call_command("read", "-", stdout=console)
    console.seek(0)
    assert json.load(console)["chores"][0]["name"] == "掃除"


def test_finding_no_chores_is_an_error_that_shows_the_way_out(file):
    with pytest.raises(CommandError, match=r"ignore,note,note,note\. Correct that with --roles"):
        call_command("read", file, "--roles=ignore,note,note,note")


def test_an_error_exits_non_zero_without_a_traceback(tmp_path, capsys):
    with pytest.raises(SystemExit) as stopped:
        Command().run_from_argv(["fairchores", "read", str(tmp_path / "gone.csv")])
    out, err = capsys.readouterr()
    assert (stopped.value.code, out, len(err.splitlines())) == (1, "", 1)
    assert "gone.csv" in err

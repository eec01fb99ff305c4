"""No test here asks for the database, so pytest-django fails any that touches it."""

import io
import json
from collections import Counter

import pytest
from django.core.management import CommandError, call_command

from allocator.management.commands.split import Command
from allocator.problem import MAX_CHORES, MAX_PEOPLE

MARKS = "Chore,How often,Ada,Ben\nMop,2x a week,easy,hard\nBins,2x a week,hard,easy\n"
RARE = "Chore,How often,Ada\nMop,daily,e\nBed,fortnightly,e\nOven,monthly,e\nPaint,once,e\n"


@pytest.fixture
def split(tmp_path, capsys):
    def run(text, *options):
        path = tmp_path / "marks.csv"
        path.write_text(text, encoding="utf-8")
        call_command("split", str(path), *options)
        out, err = capsys.readouterr()
        return json.loads(out) if "--json" in options else out, err

    return run


def lists(document):
    found = {person["name"]: [] for person in document["people"]}
    for turn, owner in zip(document["turns"], document["owners"], strict=True):
        found[document["people"][owner]["name"]].append(document["chores"][turn["chore"]]["name"])
    return found


def test_the_lists_and_the_explanation_are_printed(split):
    out, err = split(MARKS)
    assert out.startswith("Ada (2 turns)\n  - Mop × 2: easy for Ada")
    assert "Ben (2 turns)\n  - Bins × 2" in out
    assert "Nobody would trade lists" in out
    assert "Taken as people" in err


@pytest.mark.parametrize("method", ["best", "market", "mms"])
def test_each_method_gives_json_with_its_verdicts(split, method):
    document, _ = split(MARKS, "--json", f"--method={method}")
    assert document["method"] == method
    assert document["verdicts"]["pareto"]["holds"] is True
    assert lists(document) == {"Ada": ["Mop", "Mop"], "Ben": ["Bins", "Bins"]}


def test_a_rare_chore_gets_a_turn_and_the_rounding_is_told(split):
    document, err = split(RARE, "--json")
    assert Counter(lists(document)["Ada"]) == {"Mop": 7, "Bed": 1, "Oven": 1, "Paint": 1}
    assert "Rounded to whole turns: “Bed” (fortnightly) → 1, “Oven” (monthly) → 1." in err


def test_a_longer_stretch_has_more_turns_of_all_but_a_one_off(split):
    document, err = split(RARE, "--json", "--weeks=8")
    assert Counter(lists(document)["Ada"]) == {"Mop": 56, "Bed": 4, "Oven": 2, "Paint": 1}
    assert "“Bed”" not in err
    assert "Rounded to whole turns: “Oven” (monthly) → 2." in err


def test_goods_go_to_whoever_prizes_them_and_silence_claims_nothing(split):
    text = "Item,Ada,Ben\nPiano,precious,\nChairs x3,ordinary,precious\nDaily planner,precious,\n"
    document, err = split(text, "--json", "--goods")
    assert document["chores"][0]["marks"] == ["difficult", "easy"]
    assert lists(document) == {"Ada": ["Piano", "Daily planner"], "Ben": ["Chairs"] * 3}
    assert "count as ordinary" in err
    assert "week" not in err


def test_the_default_rate_is_for_those_who_have_none(split):
    out, _ = split(MARKS + "Rate,,4,\n", "--rate=7")
    assert "For Ada, an easy turn counts 1 point and a difficult one 4." in out
    assert "For Ben, an easy turn counts 1 point and a difficult one 7." in out


def test_a_sheet_always_gives_the_same_split_but_no_column_always_loses(split):
    sheets = [f"Chore,Ada,Ben\nMop {n},hard,hard" for n in range(12)]
    assert split(sheets[0], "--json") == split(sheets[0], "--json")
    assert {split(sheet, "--json")[0]["owners"][0] for sheet in sheets} == {0, 1}


def test_the_seed_breaks_ties(split):
    tie = "Chore,Ada,Ben\nMop,hard,hard"
    assert {split(tie, "--json", f"--seed={n}")[0]["owners"][0] for n in range(12)} == {0, 1}


def _grid(people, chores, often="weekly"):
    rows = [f"Mop {c},{often}" + ",easy" * people for c in range(chores)]
    return "\n".join(["Chore,How often" + "".join(f",Ada{p}" for p in range(people)), *rows])


REFUSALS = {
    "No marks were found": ("Mop\nBins", []),
    "Nobody can do Mop": ("Chore,Ada,Ben\nMop,can't,can't\nBins,easy,easy", []),
    "The market only splits chores": (MARKS, ["--goods", "--method=market"]),
    "51 people. The limit is 50": (_grid(MAX_PEOPLE + 1, 1), []),
    "501 chores. The limit is 500": (_grid(1, MAX_CHORES + 1), []),
    "5096 turns. The limit is 5000": (_grid(1, 14, "daily"), ["--weeks=52"]),
    "--rate: give a whole number from 2 to 10": (MARKS, ["--rate=1"]),
    "--weeks: give a whole number from 1 to 52": (MARKS, ["--weeks=two"]),
    "--weeks: not allowed with argument --goods": (MARKS, ["--goods", "--weeks=2"]),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_what_cannot_be_split_is_refused_with_the_cause(split, message):
    text, options = REFUSALS[message]
    with pytest.raises(CommandError, match=message):
        split(text, *options)


def test_an_error_exits_non_zero_and_prints_no_result(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"Mop\nBins")))
    with pytest.raises(SystemExit) as stopped:
        Command().run_from_argv(["fairchores", "split", "-"])
    out, err = capsys.readouterr()
    assert (stopped.value.code, out) == (1, "")
    assert err.splitlines()[-1].startswith("CommandError: No marks were found.")


def test_a_console_that_cannot_show_a_name_gets_its_escape(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("Chore,Zoë\nMop,easy".encode())))
    console = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    call_command("split", "-", stdout=console)
    console.seek(0)
    assert console.readline() == "Zo\\xeb (1 turn)\n"

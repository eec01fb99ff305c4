from datetime import UTC, datetime, timedelta

import pytest
import time_machine

from chores_site.rounds.models import Round
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.reading import at, text
from tests.chores_site.scenes import routes


@pytest.fixture(autouse=True)
def monday():
    with time_machine.travel(datetime(2027, 3, 1, 12, tzinfo=UTC)) as clock:
        yield clock


def test_a_member_lands_on_today_and_the_rest_with_what_has_lapsed_apart(as_member, monday):
    [ada] = make_household({"Ada": "e"}, {"Wash up": DAILY})
    split_round(ada)
    monday.shift(timedelta(2))
    turns = as_member(ada).get("/", follow=True).context["turns"]
    days = [[t.day.day for t in group] for group in (turns.lapsed, turns.today, turns.later)]
    assert (days, turns.overdue) == ([[1, 2], [3], [4, 5, 6, 7]], [])


def test_undo_restores_everything_and_a_repeated_tap_changes_nothing(scene, as_member):
    guest = as_member(scene.guest)
    before = [row | {"changed_at": None} for row in scene.round.turns.values()]
    for _ in range(2):
        guest.post(scene.url("tick"), {"done": ""})
        assert "Ben 1 of" in text(guest.get(scene.url("board")))
    guest.post(scene.url("tick"), {"undo": ""})
    assert [row | {"changed_at": None} for row in scene.round.turns.values()] == before


@pytest.mark.parametrize(("answer", "state"), [("accept", "accepted"), ("decline", "declined")])
def test_an_offer_is_one_sentence_and_its_answer_is_recorded(scene, as_member, answer, state):
    guest = as_member(scene.guest)
    page = text(guest.get(scene.url("my_turns")))
    assert f"Ada asks you to take {scene.swap.given}. Accept" in page
    guest.post(scene.url("answer"), {answer: ""})
    owner = scene.round.turns.get(ref=scene.swap.given_ref).holder
    assert owner == (scene.guest if answer == "accept" else scene.admin)
    assert f"({state})" in text(guest.get(scene.url("round")))
    assert "no longer open" in text(guest.post(scene.url("answer"), {"accept": ""}, follow=True))


def test_an_admin_answers_a_swap_for_somebody_with_no_device(scene, as_member):
    theirs = scene.round.turns.filter(holder=scene.no_device).last()
    as_member(scene.guest).post(scene.url("turn_sheet"), {"deal": f"for-{theirs.pk}"})
    answer = scene.url("answer", swap_id=scene.round.swaps.first().pk)
    as_member(scene.admin).post(answer, {"accept": ""})
    theirs.refresh_from_db()
    assert theirs.holder == scene.guest


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"last_day": "2027-03-02"}, "before the first"),
        ({"first_day": "2027-02-01", "last_day": "2027-02-02"}, "has passed"),
        ({"last_day": "soon"}, "valid date"),
        ({"who": 0}, "valid choice"),
    ],
)
def test_bad_days_away_are_refused_in_place(scene, as_member, changes, message):
    data = {"who": scene.guest.pk, "first_day": "2027-03-04", "last_day": "2027-03-05"}
    assert message in text(as_member(scene.guest).post(scene.url("away"), data | changes))
    assert scene.admin.household.absences.count() == 1


def test_every_page_copes_when_everybody_is_away_or_the_round_is_over(scene, as_member, monday):
    urls, admin = [scene.url(name) for name in routes()], as_member(scene.admin)
    admin.post(scene.url("away"), {"who": 0, "first_day": "2027-03-01", "last_day": "2027-03-07"})
    assert not scene.round.turns.exists()
    assert text(admin.get(at(scene.admin, "board"))).count("Away") == 21
    for _ in range(2):
        assert max(admin.get(url).status_code for url in urls) < 500
        monday.shift(timedelta(30))


def test_an_offer_lapses_when_its_turn_is_done(scene, as_member):
    admin = as_member(scene.admin)
    assert "(offered)" in text(admin.get(scene.url("round")))
    admin.post(scene.url("tick", turn_id=scene.round.turns.get(ref=scene.swap.given_ref).pk))
    assert "(lapsed)" in text(admin.get(scene.url("round")))


def test_saving_days_away_says_where_the_turns_went(as_member):
    ada, ben = make_household({"Ada": "D", "Ben": "D"}, {"Wash up": DAILY})
    his = [str(turn) for turn in split_round(ada).round.turns.filter(holder=ben)]
    client, week = as_member(ada), {"first_day": "2027-03-01", "last_day": "2027-03-07"}
    page = client.post(at(ada, "away"), week | {"who": ben.pk}, follow=True)
    assert f"Saved. Ada takes over {', '.join(his[:-1])} and {his[-1]}. Busy days" in text(page)
    page = client.post(at(ada, "away"), week | {"who": 0}, follow=True)
    assert "Saved. Dropped: Wash up (Mon 1 Mar), Wash up (Tue 2 Mar)" in text(page)
    assert "and 4 others. Busy days" in text(page)


def test_my_turns_points_out_a_cannot_that_came_after_the_split(scene, as_member):
    guest, notice = as_member(scene.guest), "still on this list: Wash up."
    assert notice not in text(guest.get(scene.url("my_turns")))
    scene.guest.marks.filter(chore__name="Wash up").update(value="cannot")
    assert notice in text(guest.get(scene.url("my_turns")))


@pytest.mark.parametrize(("days", "starts_on"), [(7, 8), (10, 8), (11, 12)])
def test_a_split_that_is_a_little_late_keeps_the_weekday(scene, as_member, monday, days, starts_on):
    monday.shift(timedelta(days))
    admin = as_member(scene.admin)
    page = admin.get(scene.url("household"))
    assert "The last split ended on 7 Mar" in text(page)
    admin.post(scene.url("split"), page.context["split_form"].initial | {"auto_start": "on"})
    round = Round.objects.first()
    assert (round.starts_on.day, round.household.auto_start) == (starts_on, True)
    assert min(turn.day for turn in round.turns.all()).day == 1 + days

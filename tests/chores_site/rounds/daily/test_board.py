"""The board's two views, on a screen and on paper."""

import re
from html import unescape

import pytest
from django.test import Client

from allocator.frequency import Frequency
from chores_site.rounds.sharing import services as links
from tests.chores_site.builders import DAILY, ONCE, WEEKLY, make_household, split_round
from tests.chores_site.reading import HTMX, at, text
from tests.chores_site.rounds.living import add_chore, day, do_for, go_away, live_until, set_done

NAMES = ["Ada", "Alexander", "Alexandra", "Kim", "Sam"]
CHORES = {
    "Bins": Frequency(1, 1, "week", (4,)),
    "Mop": Frequency(1, 1, "week", (1,)),
    "Cook": DAILY,
}


def make_flat(names=NAMES, chores=CHORES, **settings):
    everyone = make_household(dict.fromkeys(names, "e" * len(chores)), chores, **settings)
    split_round(everyone[0], method="mms")
    return everyone


@pytest.fixture
def flat(built_once, clock):
    return built_once(make_flat)


def days_in(page):
    return [int(number) for number in re.findall(r'id="day-2027-03-(\d+)"', page.text)]


def link(page, words):
    return unescape(re.search(rf'href="([^"]*)"[^>]*>\s*{words}', page.text)[1])


@pytest.mark.parametrize(("size", "default"), [(4, "member"), (5, "chore")])
def test_the_view_by_chore_is_the_default_from_five_members_up(db, clock, as_member, size, default):
    ada, *_others = make_flat(NAMES[:size])
    client, round = as_member(ada), ada.household.rounds.get()
    for path in (at(ada, "board"), at(ada, "print", round.pk)):
        views = [client.get(path, {"by": by}).context["by"] for by in ("", "x", "chore", "member")]
        assert views == [default, default, "chore", "member"]


def test_a_cell_names_who_has_that_chore_on_that_day(flat, as_member):
    ada = flat[0]
    page = as_member(ada).get(at(ada, "board"))
    shown = set()
    for row in page.context["table"].rows:
        for date, turns in row.cells.items():
            shown |= {(row.chore.name, date, held.holder.member.name) for held in turns}
    turns = ada.household.rounds.get().turns
    assert shown == set(turns.values_list("chore__name", "day", "holder__name"))
    assert 'data-short="Al…er"' in page.text


def test_each_time_of_day_has_its_own_row(db, clock, as_member):
    ada, *_others = make_flat(chores={"Cat": Frequency(2, 1, "day")})
    rows = as_member(ada).get(at(ada, "board")).context["table"].rows
    assert [row.when for row in rows] == ["1 of 2", "2 of 2"]


def test_both_views_begin_with_today(flat, clock, as_member):
    ada = flat[0]
    client = as_member(ada)
    for number, order in ((1, ["Cook", "Mop", "Bins"]), (4, ["Cook", "Bins", "Mop"])):
        clock.set(day(number))
        rows = client.get(at(ada, "board")).context["table"].rows
        assert [row.chore.name for row in rows] == order
    assert days_in(client.get(at(ada, "board"), {"by": "member"})) == [5, 6, 7, 1, 2, 3, 4]
    clock.set(day(7))
    assert days_in(client.get(at(ada, "board"), {"by": "member"})) == [1, 2, 3, 4, 5, 6, 7]


def test_the_top_of_the_board_counts_what_was_left_undone(flat, clock, as_member):
    ada = flat[0]
    client = as_member(ada)
    assert "left undone" not in text(client.get(at(ada, "board")))
    clock.set(day(2))
    set_done(ada.household.rounds.get().turns.get(day=day(0)), True, by=ada)
    assert "2 left undone" in text(client.get(at(ada, "board")))


def test_the_view_is_kept_between_weeks_and_after_a_tap(flat, as_member):
    ada = flat[0]
    upcoming = split_round(ada, method="mms").round
    client = as_member(ada)
    page = client.get(at(ada, "board"), {"by": "member"})
    assert link(page, "For the fridge").endswith("?by=member")
    page = client.get(link(page, "Next week"))
    assert (page.context["round"], page.context["by"]) == (upcoming, "member")

    turn = upcoming.turns.filter(holder=ada).first()
    address = re.search(rf'href="({at(ada, "turn_sheet", turn.pk)}[^"]*)"', page.text)[1]
    field = re.search(r'name="board" value="([^"]*)"', client.get(address).text)[1]
    reply = client.post(at(ada, "tick", turn.pk), {"board": unescape(field)})
    assert reply.url == at(ada, "round_board", upcoming.pk) + "?by=member"


def test_a_long_round_shows_one_week_and_what_is_overdue_from_before(db, clock, as_member):
    ada, *_others = make_flat(chores={"Cook": DAILY}, round_weeks=2)
    add_chore(ada.household, "Oven", ONCE, first_due=day(3), pinned_to=ada)
    clock.set(day(9))
    client = as_member(ada)
    page = client.get(at(ada, "board"))
    assert days_in(page) == [8, 9, 10, 11, 12, 13, 14]
    assert "From earlier weeks Oven Ada due by 4 Mar" in text(page)
    assert len(page.context["table"].earlier) == 1
    page = client.get(at(ada, "board") + link(page, "1 Mar"))
    assert days_in(page) == [1, 2, 3, 4, 5, 6, 7]
    assert "From earlier weeks" not in text(page)


def test_a_week_with_too_many_turns_shows_one_day(flat, as_member, monkeypatch):
    monkeypatch.setattr("chores_site.rounds.daily.board_by_chore.LARGE_BOARD", 5)
    ada = flat[0]
    client = as_member(ada)
    page = client.get(at(ada, "board"))
    assert (days_in(page), "Bins" in text(page)) == ([1], False)
    page = client.get(at(ada, "board") + link(page, "Fri"))
    assert (days_in(page), "Bins" in text(page)) == ([5], True)


def test_the_household_link_keeps_its_view_and_hides_who_is_away(flat, as_member):
    ada, *_others, sam = flat
    go_away(sam, 2, 3)
    assert "Away Sam Sam" in text(as_member(ada).get(at(ada, "board")))
    links.set_household_link(True, by=ada)
    path = f"/now/{ada.household.board_token}/"
    assert "Cook" in text(Client().get(path))
    assert "Away" not in text(Client().get(path))

    page = Client().get(path, {"by": "member", "day": str(day(2))})
    poll = unescape(re.search(r'hx-get="(\?state=[^"]*)"', page.text)[1])
    set_done(ada.turns.first(), True, by=ada)
    redrawn = Client().get(path + poll, headers=HTMX)
    assert 'id="screen"' in redrawn.text
    assert redrawn.context["by"] == "member"


def test_the_kitchen_screen_tells_similar_names_apart(flat):
    ada = flat[0]
    add_chore(ada.household, "Parcel", WEEKLY, kind="anyone")
    links.set_kitchen_link(True, by=ada)
    page = Client().get(f"/kitchen/{ada.household.kitchen_token}/")
    assert "Ada Al…er Al…ra Kim Sam" in text(page)


def test_the_fridge_sheet_ticks_a_favour_for_whoever_did_it(flat, as_member):
    ada = flat[0]
    round = ada.household.rounds.get()
    turn = round.turns.get(chore__name="Bins")
    doer = next(member for member in flat if member != turn.holder)
    do_for(doer, turn)
    assert f"Bins {doer} Mop" in text(as_member(ada).get(at(ada, "print", round.pk)))


@pytest.mark.parametrize("by", ["chore", "member"])
def test_the_fridge_sheet_has_what_is_overdue_from_earlier_weeks(flat, clock, as_member, by):
    ada, *_others, sam = flat
    oven = add_chore(ada.household, "Oven", ONCE, first_due=day(3), pinned_to=sam).turns.get()
    split_round(ada, method="mms")
    live_until(clock, 7, step=7)
    client, path = as_member(ada), at(ada, "print", ada.household.rounds.first().pk)
    assert "From earlier weeks Oven · Sam" in text(client.get(path, {"by": by}))
    set_done(oven, True, by=sam)
    assert "Oven" not in text(client.get(path, {"by": by}))

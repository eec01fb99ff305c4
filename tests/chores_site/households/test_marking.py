import pytest

from tests.chores_site.builders import make_household, split_round
from tests.chores_site.reading import HTMX, at, text


@pytest.fixture
def ben(db):
    return make_household({"Ada": "eDe", "Ben": "..."})[1]


def marks_of(member):
    return dict(member.marks.values_list("chore__name", "value"))


def tap(client, member, name, value):
    chore = member.household.chores.get(name=name).pk
    return client.post(at(member, "mark", member.pk, chore), {f"mark-{chore}": value}, headers=HTMX)


def test_a_tap_is_saved_and_counted_once(ben, as_member):
    client = as_member(ben)
    assert "1 of 3" in text(tap(client, ben, "Bins", "easy"))
    assert "1 of 3" in text(tap(client, ben, "Bins", "difficult"))
    assert tap(client, ben, "Bins", "maybe").status_code == 400
    assert marks_of(ben) == {"Bins": "difficult"}


def test_marking_the_rest_leaves_what_is_marked(ben, as_member):
    client = as_member(ben)
    tap(client, ben, "Bins", "cannot")
    assert "3 of 3" in text(client.post(at(ben, "marks"), {"rest": "easy"}))
    assert marks_of(ben) == {"Bins": "cannot", "Wash up": "easy", "Vacuum": "easy"}


@pytest.mark.parametrize("rate", ["0", "1", "11", "2.5", "abc", "-3", "9" * 5000])
def test_a_bad_rate_is_refused_and_the_marks_beside_it_are_saved(ben, as_member, rate):
    bins = ben.household.chores.get(name="Bins").pk
    page = as_member(ben).post(at(ben, "marks"), {f"mark-{bins}": "easy", "rate": rate})
    assert "whole number from 2 to 10" in text(page)
    assert f'value="{rate}"' in page.text
    assert marks_of(ben) == {"Bins": "easy"}


def test_a_rate_can_be_set_and_taken_back(ben, as_member):
    for typed, saved in ((" 7 ", 7), ("", None)):
        as_member(ben).post(at(ben, "rate", ben.pk), {"rate": typed}, headers=HTMX)
        ben.refresh_from_db()
        assert ben.rate == saved


def test_no_page_gives_away_a_mark_before_the_split(ben, as_member):
    """What the admin can fetch is the same, whichever way Ben has marked."""
    ada = ben.household.members.get(name="Ada")
    client, seen = as_member(ada), []
    for value in ("easy", "difficult"):
        tap(as_member(ben), ben, "Bins", value)
        pages = [at(ada, name) for name in ("household", "marks", "chores", "split", "my_turns")]
        pages += [at(ada, "member", ben.pk), at(ada, "marks_for", ben.pk)]
        seen.append([text(client.get(url)) for url in pages])
        seen[-1].append(client.get(at(ada, "household_data")).json()["members"])
    assert seen[0] == seen[1]


def test_the_split_says_who_entered_marks_for_somebody_with_no_device(ben, as_member):
    ada = ben.household.members.get(name="Ada")
    client = as_member(ada)
    client.post(
        client.post(at(ada, "add_member"), {"name": "Kit", "share_percent": 50})["Location"],
        {"rest": "easy"},
    )
    page = client.get(split_round(ada).round.get_absolute_url())
    assert "50% of a share" in text(page)
    assert "Marks for Kit were entered by Ada." in text(page)
    assert "Ben left 3 chores unmarked, which count as difficult." in text(page)


def test_cannot_releases_a_pin_in_the_open(ben, as_member):
    ben.household.chores.filter(name="Bins").update(pinned_to=ben)
    tap(as_member(ben), ben, "Bins", "cannot")
    assert ben.household.chores.get(name="Bins").pinned_to is None
    assert "no longer pinned" in text(as_member(ben).get(at(ben, "household")))


def test_done_in_an_old_tab_saves_only_what_was_changed_there(ben, as_member):
    client, ids = as_member(ben), dict(ben.household.chores.values_list("name", "pk"))
    tap(client, ben, "Bins", "cannot")
    client.post(at(ben, "rate", ben.pk), {"rate": "6"})
    old_tab = {f"mark-{ids['Bins']}": "easy", f"was-mark-{ids['Bins']}": "easy"}
    old_tab |= {f"mark-{ids['Vacuum']}": "easy", f"was-mark-{ids['Vacuum']}": ""}
    client.post(at(ben, "marks"), old_tab | {"rate": "", "was-rate": ""})
    ben.refresh_from_db()
    assert (marks_of(ben), ben.rate) == ({"Bins": "cannot", "Vacuum": "easy"}, 6)


def test_the_same_mark_again_leaves_a_split_up_to_date(scene, as_member):
    tap(as_member(scene.guest), scene.guest, "Wash up", "easy")
    assert "have changed" not in text(as_member(scene.guest).get(scene.url("round")))

import pytest
from django.urls import reverse

from allocator.frequency import Frequency
from allocator.sheets import read_sheet
from chores_site.households.models import Household
from chores_site.households.services import importing, times
from tests.chores_site.builders import DAILY, WEEKLY, make_household, make_user, split_round
from tests.chores_site.reading import text

CHORES = {"Cook dinner": DAILY, "Hoovering": WEEKLY, "Polish the tuba": Frequency(1, 2)}
MARKS = {"Ada": "eDe", "Ben": "eee"}


def at(member, name, *more):
    return reverse(name, args=[member.household_id, *more])


def listed(household):
    return {c.name: (c.minutes, c.minutes_guessed) for c in household.current_chores()}


def form_of(household, **typed):
    """What the times screen sends when only `typed` is changed."""
    fields = {}
    for chore in times.estimate_guesses(household.current_chores()):
        fields[f"initial-minutes-{chore.pk}"] = chore.minutes
        fields[f"minutes-{chore.pk}"] = typed.get(chore.name.split()[0], chore.minutes)
    return fields


@pytest.fixture
def ada(db):
    return make_household(MARKS, CHORES, counts_minutes=True)[0]


@pytest.fixture
def from_before_minutes(db):
    admin = make_household(MARKS, CHORES, ask_for_times=True)[0]
    admin.household.chores.update(minutes=15, minutes_guessed=True)
    return admin


def test_a_chore_takes_its_own_time_else_a_like_starters_else_a_guess(db, client):
    client.force_login(make_user())
    typed = "Bins, weekly, 3 min\nIroning 1 h\nHoover the stairs\nPolish the tuba\nDust, 7 min"
    facts = {"name": "Elm", "founder": "Ada", "time_zone": "UTC"}
    client.post(reverse("found"), {**facts, "starter": ["Wash up", "Dust"], "typed": typed})
    assert listed(Household.objects.get()) == {
        "Wash up": (20, False),
        "Dust": (7, False),
        "Bins": (3, False),
        "Ironing": (60, False),
        "Hoover the stairs": (30, False),
        "Polish the tuba": (15, True),
    }


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"name": "Bins, daily, 3 min"}, ("Bins", "daily", 3)),
        ({"name": "Ironing 1 h", "how_often": "monthly"}, ("Ironing", "monthly", 60)),
        ({"name": "Ironing", "minutes": "1h30"}, ("Ironing", "weekly", 90)),
        ({"name": "10 minute tidy", "minutes": "10"}, ("10 minute tidy", "weekly", 10)),
    ],
)
def test_adding_a_chore_with_a_time(ada, as_member, fields, expected):
    as_member(ada).post(at(ada, "chores"), {"how_often": "weekly", **fields})
    chore = ada.household.chores.last()
    assert (chore.name, chore.how_often, chore.minutes) == expected


@pytest.mark.parametrize("bad", ["0", "-5", "1441", "2.5", "soon", "", "1e3", "9" * 5000, "25 h"])
def test_a_bad_time_saves_nothing_and_keeps_what_was_typed(ada, as_member, bad):
    before = listed(ada.household)
    reply = as_member(ada).post(at(ada, "times"), form_of(ada.household, Cook=bad, Hoovering=33))
    assert "whole minutes, from 1 to 1,440" in reply.text
    assert 'value="33"' in reply.text
    assert listed(ada.household) == before


def test_the_times_screen_shows_the_week_and_tells_the_household_of_a_change(ada, as_member):
    client, ben = as_member(ada), ada.household.members.get(name="Ben")
    version = split_round(ada)
    assert "5 h 52" in client.get(at(ada, "times")).text
    client.post(at(ada, "times"), form_of(ada.household, Cook=30))
    assert listed(ada.household) == {
        "Cook dinner": (30, False),
        "Hoovering": (30, False),
        "Polish the tuba": (15, False),
    }
    told = "Ada changed the duration of “Cook dinner” from 45 min to 30 min."
    assert told in as_member(ben).get(at(ben, "household")).text
    assert "daily · 30 min" in text(as_member(ben).get(at(ben, "marks")))
    assert (
        "chores has changed since this split" in client.get(version.round.get_absolute_url()).text
    )
    assert {t.minutes for t in version.round.turns.filter(chore__name="Cook dinner")} == {45}


def test_an_old_times_screen_saves_only_what_was_changed_on_it(ada, as_member):
    old = form_of(ada.household, Hoovering=25)
    as_member(ada).post(at(ada, "times"), form_of(ada.household, Cook=60))
    as_member(ada).post(at(ada, "times"), old)
    assert [minutes for minutes, _guessed in listed(ada.household).values()] == [60, 25, 15]


def test_editing_one_chores_time_is_told_too(ada, as_member):
    chore = ada.household.chores.first()
    fields = {"name": chore.name, "how_often": "daily", "minutes": 50}
    as_member(ada).post(at(ada, "chore", chore.pk), fields)
    assert "from 45 min to 50 min" in str(ada.household.events.get())


def test_an_older_household_changes_only_when_an_admin_accepts(from_before_minutes, as_member):
    ada = from_before_minutes
    client, old = as_member(ada), split_round(ada)
    page = client.get(old.round.get_absolute_url()).text
    assert client.get(at(ada, "times")).status_code == 200
    assert (old.data["format"], split_round(ada, old.round).data["format"]) == (1, 1)
    client.post(at(ada, "times"), form_of(ada.household))
    assert "Count how long" not in client.get(at(ada, "household")).text
    assert [c.minutes for c in split_round(ada, old.round).split.problem.chores] == [45, 30, 15]
    assert "1 point" in page
    assert "1 point" in client.get(at(ada, "version", old.round_id, 1)).text


def test_declining_ends_the_prompt(from_before_minutes, as_member):
    ada = from_before_minutes
    page = as_member(ada).post(at(ada, "times"), {"decline": ""}, follow=True).text
    assert "Count how long" not in page
    assert not split_round(ada).split.problem.timed


def test_counting_every_turn_the_same_keeps_the_times_for_later(ada):
    before = listed(ada.household)
    times.set_counting(False, by=ada)
    version = split_round(ada)
    assert version.split.problem.points == [[1, 3, 1], [1, 1, 1]]
    assert set(version.round.turns.values_list("minutes", flat=True)) == {None}
    times.set_counting(True, by=ada)
    assert listed(ada.household) == before


def test_the_rate_is_asked_in_time(ada, as_member):
    page = as_member(ada).get(at(ada, "marks")).text
    assert "to be spared ten minutes of a difficult one?" in page
    assert '<option value="4">40 min</option>' in page


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_times_survive_export_and_import(ada, as_member, extension):
    sheet = read_sheet(as_member(ada).get(at(ada, "chore_sheet", extension)).content)
    [kim] = make_household({"Kim": ""}, {}, counts_minutes=True)
    importing.apply(sheet, kim)
    assert [c.minutes for c in kim.household.chores.all()] == [45, 30, 15]

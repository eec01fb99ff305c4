import pytest

from allocator.frequency import Frequency
from chores_site.households.models import Suggestion
from chores_site.households.services import suggestions
from tests.chores_site.builders import make_household
from tests.chores_site.reading import at, text

pytestmark = pytest.mark.django_db


@pytest.fixture
def home(as_member):
    ada, ben, _sam = make_household(minutes=[20, 30, 5])
    return ada, ben, as_member(ada), as_member(ben)


def answer(client, admin, choice):
    return client.post(at(admin, "suggestion", Suggestion.objects.get().pk), {choice: ""})


def test_a_suggested_chore_is_added_with_one_tap(home):
    ada, ben, hers, his = home
    his.post(at(ben, "suggest"), {"text": "Water the herbs, twice a week, 5 min"})
    assert not ada.household.chores.filter(name="Water the herbs").exists()
    assert "Ben suggests a new chore" in text(hers.get(at(ada, "my_turns")))
    answer(hers, ada, "accept")
    chore = ada.household.chores.get(name="Water the herbs")
    assert (chore.frequency, chore.minutes) == (Frequency(2), 5)
    assert not Suggestion.objects.exists()


@pytest.mark.parametrize(("choice", "minutes"), [("accept", 45), ("decline", 30)])
def test_a_suggested_time_counts_only_if_it_is_accepted(home, choice, minutes):
    ada, ben, hers, his = home
    vacuum = ada.household.chores.get(name="Vacuum")
    for said in (60, 45):
        his.post(at(ben, "suggest"), {"chore": vacuum.pk, "minutes": said})
    assert "takes 45 min, not 30 min" in text(hers.get(at(ada, "household")))
    answer(hers, ada, choice)
    vacuum.refresh_from_db()
    assert vacuum.minutes == minutes


def test_a_suggestion_that_cannot_be_accepted_stays_with_the_reason(home):
    ada, ben, hers, _his = home
    suggestions.suggest(by=ben, text="bins")
    answer(hers, ada, "accept")
    assert "is already on the list" in text(hers.get(at(ada, "chores")))
    assert Suggestion.objects.count() == 1


def test_bad_suggestions_are_refused(home):
    _ada, ben, _hers, his = home
    assert "1,440" in text(his.post(at(ben, "suggest"), {"text": "Paint, 3000 min"}))
    for number in range(suggestions.MOST_A_MEMBER + 1):
        reply = his.post(at(ben, "suggest"), {"text": f"Chore {'a' * number}"})
    assert "Give an admin time" in text(reply)
    assert Suggestion.objects.count() == suggestions.MOST_A_MEMBER


def test_a_suggested_own_chore_is_for_those_named(home):
    ada, ben, hers, his = home
    his.post(at(ben, "suggest"), {"text": "Ironing, each does their own (Ada + Ben)"})
    answer(hers, ada, "accept")
    chore = ada.household.chores.get(name="Ironing")
    assert (chore.own_for, chore.paused) == ([ada.pk, ben.pk], False)


def test_a_suggestion_that_cannot_be_planned_is_refused_and_can_be_declined(home):
    ada, ben, hers, his = home
    line = "Feed, daily, usually Saturday + Sunday"
    assert "choose set weekdays" in text(his.post(at(ben, "suggest"), {"text": line}))
    Suggestion.objects.create(member=ben, text=line)
    assert "choose set weekdays" in text(hers.get(answer(hers, ada, "accept")["Location"]))
    answer(hers, ada, "decline")
    assert (Suggestion.objects.count(), ada.household.chores.count()) == (0, 3)

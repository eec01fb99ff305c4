"""`fairchores demo --weeks N`."""

import json
from datetime import timedelta
from urllib.parse import urlsplit

import pytest
import time_machine
from django.core.management import CommandError
from django.utils import timezone

from chores_site.accounts.models import User
from chores_site.demo import services
from chores_site.households.models import Household
from chores_site.outbox.models import Message
from chores_site.rounds.models import Payback, Pulse, Turn
from chores_site.rounds.periodic.services import run_periodic
from chores_site.rounds.state.offers import waiting_for
from tests.chores_site.rounds.living import day
from tests.chores_site.test_demo import KEYS, demo


def make_household(weeks=1):
    return services.make_household(User.objects.create_user("founder"), weeks).visitor.household


def check_that_it_has_lived(household, weeks):
    today = household.today()
    turns = Turn.objects.in_the_plan().filter(round__household=household)
    assert household.rounds.count() == weeks + 1
    assert turns.exclude(done_at=None).count() > 25 * weeks
    assert not turns.filter(done_at__gt=timezone.now()).exists()
    assert Payback.objects.filter(entry__kind="done_for", round__household=household).exists()
    visitor = household.members.exclude(name="Ada").get(is_admin=True)
    assert [offer.giver != visitor for offer in waiting_for(visitor)] == [True]
    assert household.absences.filter(last_day__gt=today).exists()
    assert household.chores.filter(needed_since=today).count() == 1
    assert turns.filter(holder__share_percent=0).exists()
    assert not Message.objects.exists()


@pytest.mark.sweep
@pytest.mark.parametrize("weekday", range(7))
def test_the_household_has_everything_on_any_weekday(db, clock, weekday):
    clock.set(day(weekday), at="00:01" if weekday % 2 else "23:58")
    household = make_household()
    run_periodic()
    check_that_it_has_lived(household, weeks=1)


@pytest.mark.slow
def test_after_eight_weeks_a_favour_has_been_paid_back(db, clock):
    household = make_household(weeks=8)
    check_that_it_has_lived(household, weeks=8)
    paid = Payback.objects.filter(entry__kind="done_for", round__ends_on__lt=household.today())
    assert paid.exists()


def test_the_printed_link_signs_in(transactional_db, client):
    facts = json.loads(demo("--weeks", "1", "--json"))
    assert list(facts) == [*KEYS, "sign_in_url"]
    page = client.post(urlsplit(facts["sign_in_url"]).path, follow=True)
    assert "Example household" in page.text
    assert "I am working late" in page.text
    assert client.get(urlsplit(facts["share_url"]).path).status_code == 200


@pytest.mark.parametrize("weeks", ["0", "-1", "53", "1.5", "eight", ""])
def test_a_wrong_number_of_weeks_makes_nothing(db, weeks):
    with pytest.raises(CommandError, match="is not a whole number from 1 to 52"):
        demo(f"--weeks={weeks}")
    assert not User.objects.exists()


def test_another_household_is_left_alone(clock, scene):
    others = Household.objects.filter(pk__in=list(Household.objects.values_list("pk", flat=True)))
    turns = Turn.objects.filter(round__household__in=others)
    before = list(others.values()), list(turns.values())
    make_household()
    assert (list(others.values()), list(turns.values())) == before


def test_a_running_site_waits_for_the_household_and_believes_its_clock(db, clock, monkeypatch):
    now, spend_day = timezone.now(), services._spend_day

    def spend_day_while_the_site_runs(cast, days_ago):
        with time_machine.travel(now + timedelta(seconds=1)):
            assert run_periodic().rounds == 0
        spend_day(cast, days_ago)

    monkeypatch.setattr(services, "_spend_day", spend_day_while_the_site_runs)
    household = make_household()
    clock.set(day(0), at="12:01")
    run_periodic()
    household.refresh_from_db()
    assert household.next_visit_at > now
    assert Pulse.objects.values_list("ran_at", "jumped_from").get() == (now, None)


def test_an_interrupted_demo_leaves_no_household(db, monkeypatch):
    def interrupt(cast, days_ago):
        raise KeyboardInterrupt

    monkeypatch.setattr(services, "_spend_day", interrupt)
    with pytest.raises(KeyboardInterrupt):
        make_household()
    assert not Household.objects.exists()
    assert not User.objects.exists()

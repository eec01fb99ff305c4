"""What the tests of rounds share: a clock, shorthands for living in a round, and races."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime, time, timedelta
from threading import Barrier, local
from zoneinfo import ZoneInfo

from django.db import connection
from django.utils import timezone

from chores_site.households.errors import RefusedError
from chores_site.households.models import Chore
from chores_site.households.services import chores, marks, members
from chores_site.news.queries import unread
from chores_site.rounds import queries
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.daily import lists as daily_lists
from chores_site.rounds.daily.services import moving, swaps, turns
from chores_site.rounds.models import Absence
from chores_site.rounds.periodic.services import run_periodic
from chores_site.rounds.planning import plan
from chores_site.rounds.splitting.services import absences, repairing
from chores_site.rounds.splitting.services.adjusting import Adjustment

MONDAY = date(2027, 3, 1)


class Clock:
    def __init__(self, traveller):
        self._traveller = traveller

    def set(self, on, at="12:00", zone="UTC"):
        moment = datetime.combine(on, time.fromisoformat(at), ZoneInfo(zone))
        self._traveller.move_to(moment.timestamp())


def day(number):
    """That many days after MONDAY."""
    return MONDAY + timedelta(number)


def counts(round, **which):
    """Each member's number of turns, by name."""
    return Counter(round.turns.filter(**which).values_list("holder__name", flat=True))


def lists(round, **which):
    """Who has each turn, and on which day."""
    return {turn.ref: (turn.holder_id, turn.day) for turn in round.turns.filter(**which)}


def on(member, number):
    """Their one turn on that day."""
    return member.turns.get(day=day(number))


def my_turns(member):
    return daily_lists.my_turns(member, queries.around_today(member.household))


def days_of(round, name):
    return list(round.turns.filter(chore__name=name).values_list("day", flat=True))


def tick_off(*turns):
    for turn in turns:
        turn.done_at = timezone.now()
        turn.save(update_fields=["done_at"])


def admin_of(household):
    return household.members.filter(is_admin=True).first()


def repair(household, by=None):
    """Do what the end of a request does."""
    return repairing.repair_if_asked(household.pk, by=by)


def add_chore(household, name, frequency, **fields):
    fields = {"by_calendar": True, **fields}
    chore = Chore(household=household, name=name, frequency=frequency, **fields)
    chores.save(chore, by=admin_of(household))
    repair(household)
    return chore


def change_chore(household, called, **fields):
    chore = household.chores.get(name=called)
    if "frequency" in fields:
        chore.change_frequency(fields.pop("frequency"), household.today())
    for field, value in fields.items():
        setattr(chore, field, value)
    chores.save(chore, by=admin_of(household))
    repair(household)
    return chore


def remove_chore(chore, *, by):
    chores.remove(chore, by=by)
    repair(by.household)


def restore_chore(chore, *, by):
    chores.restore(chore, by=by)
    repair(by.household)


def remove_member(member, *, by):
    members.remove(member, by=by)
    repair(by.household)


def go_away(by, first, last, *, everybody=False):
    """From day `first` to day `last`. Gives the number of turns that it changed."""
    member = None if everybody else by
    absence = Absence(
        household=by.household, member=member, first_day=day(first), last_day=day(last)
    )
    absences.add(absence, by=by)
    return len(repair(by.household, by).changes)


def come_home(absence, *, by):
    absences.remove(absence, by=by)
    repair(by.household, by)


def be_busy(member, *weekdays):
    members.set_busy_days(member, weekdays, by=member)
    return repair(member.household)


def set_done(turn, done, *, by, **more):
    turns.set_done(turn, done, by=by, **more)
    repair(by.household)


def move(turn, to, *, by, **more):
    moving.move(turn, to, by=by, **more)
    repair(by.household)


def say_cannot(member, chore):
    marks.save(member, {chore.pk: "cannot"}, by=member)
    repair(member.household)


def do_for(doer, turn, **more):
    set_done(turn, True, by=doer, doer=doer, **more)
    return turn


def hand_over(turn, taker, in_return=None, **more):
    swaps.accept(swaps.offer(turn, taker, in_return, by=turn.holder), by=taker, **more)
    turn.refresh_from_db()
    return turn


def figures(member):
    """Everybody's balance."""
    return [row.minutes for row in balance.balances(member.household)]


def told(member):
    return [" ".join([str(item), *item.details()]) for item in unread(member)]


def live_until(clock, last, step=1):
    """Run the periodic work from today until day `last`. The site is off between steps."""
    first = (timezone.now().date() - MONDAY).days
    for number in [*range(first, last, step), last]:
        clock.set(day(number))
        assert run_periodic().failures == 0


def adjust(admin, round, moves):
    return Adjustment(round).adjust(moves, by=admin)


def meanwhile(monkeypatch, change):
    """Let `change` happen once, after the next plan is made and before it is saved."""
    make_plan = plan.make_plan

    def interrupted(*args):
        planned = make_plan(*args)
        monkeypatch.setattr(plan, "make_plan", make_plan)
        change()
        return planned

    monkeypatch.setattr(plan, "make_plan", interrupted)


def race(monkeypatch, *changes):
    """Run each change in a thread, and hold them until every one has a plan ready to save."""
    make_plan, all_planned, state = plan.make_plan, Barrier(len(changes)), local()

    def held(*args):
        planned = make_plan(*args)
        if not vars(state):
            state.waited = all_planned.wait(timeout=30)
        return planned

    with monkeypatch.context() as patch:
        patch.setattr(plan, "make_plan", held)
        return at_once(*changes)


def at_once(*changes):
    """Gives what each change returned, or its refusal."""

    def run(change):
        try:
            return change()
        except RefusedError as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(changes)) as pool:
        return list(pool.map(run, changes))


def refusals(outcomes):
    return [str(outcome) for outcome in outcomes if isinstance(outcome, RefusedError)]


def opt_in(*members):
    for member in members:
        member.email, member.email_since = f"{member.name.lower()}@example.org", timezone.now()
        member.confirmed_email = member.email
        member.save()

"""Founding the example household in the past, and taking it through each day until now.

The database may be a real site's, and that site may be running. Three things keep it safe:

- Only this process's clock is moved, and never ahead of the real one.
- The periodic work is never run in the past. Only this household's rounds are split.
- The household is leased until it has reached today, so the site's periodic work passes it by.
"""

from collections import Counter
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple

import time_machine
from django.db import transaction
from django.utils import timezone

from chores_site.accounts.models import User
from chores_site.demo import home
from chores_site.households.models import Household, Member
from chores_site.households.services import helpers, households, marks, members
from chores_site.news.services import telling
from chores_site.rounds.balance.services import extra_work
from chores_site.rounds.daily.services import swaps, turns
from chores_site.rounds.models import Absence, Turn
from chores_site.rounds.periodic import clock
from chores_site.rounds.periodic.sharing_out import LEASE
from chores_site.rounds.splitting.services import absences, repairing, splitting, versions

MAX_WEEKS = 52
# Today is always a round's third day, so the board has both ticks and turns to come.
DAYS_INTO_THE_ROUND = 2
# The days of the story, counted back from today. A household with fewer weeks has fewer of them.
FAVOURS_DAYS_AGO = (36, 15, 8, 1)
RECYCLING_DAYS_AGO = (26, 12)
UNTICKED_DAYS_AGO = (18, 11)
FOUNDED_AT = time(7, tzinfo=UTC)
SPLIT_AT = time(8, tzinfo=UTC)
TICKED_AT = time(20, tzinfo=UTC)


@dataclass(frozen=True)
class Cast:
    """The household, and its members by name."""

    household: Household
    members: dict[str, Member]

    @property
    def admin(self) -> Member:
        return self.members[home.FOUNDER]


class Example(NamedTuple):
    founder: Member
    # The member for a link that signs in. Only a guest can have such a link.
    visitor: Member


def make_household(user: User, weeks: int) -> Example:
    """Make a household that has lived for that many weeks, with `user` as its founder.

    After a failure or Ctrl-C, both the household and the user are deleted.
    """
    # A site's first look at the clock goes by its newest split, and would take ours for a jump.
    clock.look()
    now = timezone.now()
    first_day = now.date() - timedelta(weeks=weeks, days=DAYS_INTO_THE_ROUND)
    with transaction.atomic():
        with time_machine.travel(datetime.combine(first_day, FOUNDED_AT)):
            cast = _found(user)
        _lease(cast.household, LEASE)
    try:
        _live_until_yesterday(cast, first_day, now.date())
        # Midnight may have passed meanwhile.
        with time_machine.travel(now, tick=False):
            visitor = _choose_visitor(cast)
            _leave_things_open(cast, visitor)
    except BaseException:
        households.erase(cast.household)
        households.delete_account(user)
        raise
    _lease(cast.household, timedelta())
    return Example(cast.admin, visitor)


def _lease(household: Household, duration: timedelta) -> None:
    Household.objects.filter(pk=household.pk).update(busy_until=timezone.now() + duration)


def _found(user: User) -> Cast:
    admin = households.found(
        user,
        name=home.NAME,
        founder=home.FOUNDER,
        time_zone="UTC",
        chore_list=[example.build() for example in home.CHORES],
    )
    household = admin.household
    people = [admin, *(members.add_guest(household, name) for name in home.GUESTS)]
    chore_ids = dict(household.chores.values_list("name", "pk"))
    for member in people:
        values = {chore_ids[example.name]: example.mark_of(member.name) for example in home.CHORES}
        marks.save(member, values, by=member)

    helper = members.add_without_device(home.HELPER, by=admin, share_percent=0)
    helpers.set_chores(helper, {chore_ids[home.HELPERS_CHORE]: True}, by=admin)
    return Cast(household, {member.name: member for member in [*people, helper]})


def _live_until_yesterday(cast: Cast, first_day: date, today: date) -> None:
    for number in range((today - first_day).days):
        day = first_day + timedelta(number)
        _lease(cast.household, LEASE)
        if number % 7 == 0:
            with time_machine.travel(datetime.combine(day, SPLIT_AT)):
                _begin_round(cast, today)
        with time_machine.travel(datetime.combine(day, TICKED_AT)):
            _spend_day(cast, days_ago=(today - day).days)


def _begin_round(cast: Cast, today: date) -> None:
    """Split the week that begins. Noor is away for the last two days of every fourth one."""
    household = cast.household
    round = splitting.next_round(household)
    weeks_ago = (today - round.starts_on).days // 7
    if weeks_ago % 4 == 0:
        noor = cast.members["Noor"]
        first_day, last_day = round.days[-2:]
        away = Absence(household=household, member=noor, first_day=first_day, last_day=last_day)
        absences.add(away, by=noor)
    splitting.split(round, by=None, seen=versions.newest(household))


def _spend_day(cast: Cast, days_ago: int) -> None:
    household = cast.household
    _read_news(cast)
    if days_ago in FAVOURS_DAYS_AGO:
        _do_a_favour(cast)
    if days_ago in RECYCLING_DAYS_AGO:
        sam = cast.members["Sam"]
        extra_work.add_extra(household.chores.get(name=home.NEEDED_CHORE), sam, by=sam)
    for turn in _open_turns_of_today(household):
        if days_ago in UNTICKED_DAYS_AGO and turn.chore.name == home.DAILY_CHORE:
            continue
        _tick(cast, turn)
    repairing.repair_if_asked(household.pk)


def _read_news(cast: Cast) -> None:
    for member in cast.members.values():
        if newest := member.news.order_by("pk").last():
            telling.mark_read(member, newest.pk)


def _open_turns_of_today(household: Household) -> list[Turn]:
    planned = Turn.objects.in_the_plan().filter(round__household=household)
    return list(planned.filter(day=household.today(), done_at=None).select_related("chore"))


def _tick(cast: Cast, turn: Turn) -> None:
    by = cast.members[turn.holder.name]
    if by.is_helper:
        by = cast.admin
    turns.set_done(turn, True, by=by)


def _do_a_favour(cast: Cast) -> None:
    """Have Ada wash up for whoever has the turn, or Sam if it is her own."""
    todays = _open_turns_of_today(cast.household)
    turn = next(turn for turn in todays if turn.chore.name == home.DAILY_CHORE)
    doer = cast.admin
    if turn.holder == doer:
        doer = cast.members["Sam"]
    turns.set_done(turn, True, by=doer, doer=doer)


def _choose_visitor(cast: Cast) -> Member:
    """Return the guest with the most turns today, made an admin so as to see every page."""
    turns_today = Counter(turn.holder.name for turn in _open_turns_of_today(cast.household))
    visitor = cast.members[max(home.GUESTS, key=lambda name: turns_today[name])]
    members.change(visitor, is_admin=True, by=cast.admin)
    return visitor


def _leave_things_open(cast: Cast, visitor: Member) -> None:
    """Give the visitor something to do: an offer to answer, and a chore that needs doing."""
    household = cast.household
    for turn in _open_turns_of_today(household):
        if turn.holder.is_helper:
            _tick(cast, turn)

    to_come = Turn.objects.in_the_plan().filter(
        round__household=household, day__gt=household.today()
    )
    turn = to_come.exclude(holder__name__in=[visitor.name, home.HELPER]).earliest("day", "pk")
    giver = cast.members[turn.holder.name]
    swaps.offer(turn, None, None, by=giver, message="I am working late. Could somebody take this?")

    needed = household.chores.get(name=home.NEEDED_CHORE)
    extra_work.set_needed(needed, True, by=cast.admin)
    repairing.repair_if_asked(household.pk)

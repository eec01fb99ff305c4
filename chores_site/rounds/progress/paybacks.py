"""When the balance will be paid back, or why it waits.

`planning/paying_back.py` decides that when a round is split. This module asks its questions ahead
of time, about the first round that is not split yet, and as things stand today.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import Sum
from django.db.models.functions import Abs

from chores_site.households.models import Household, Member
from chores_site.rounds.balance.queries import Balance
from chores_site.rounds.models import Round
from chores_site.rounds.splitting.services.splitting import new_round
from chores_site.rounds.state.habits import neglecting_before
from chores_site.rounds.state.loading import load_days_away


@dataclass(frozen=True)
class Prospect:
    """What will become of some entries that no split has paid back yet."""

    # Whether the next split can take any of them.
    has_payable: bool
    # Members for whom entries wait: because they are away throughout, or leave their turns.
    away: list[Member]
    neglecting: list[Member]


@dataclass(frozen=True)
class NextSplit:
    # None if the last round is over, so that the next begins whenever it is split.
    starts_on: date | None
    # The first day of a round that was split ahead, and so takes no new entries.
    split_ahead_from: date | None
    away: set[int]
    neglecting: set[int]

    def prospect(self, of: Sequence[Balance], everyone: Sequence[Balance]) -> Prospect:
        """Return when the entries in the balances `of` can be paid back, and for whom they wait."""
        wanted: set[int] = set()
        for balance in of:
            wanted.update(item.entry.pk for item in balance.items)
        sides: dict[int, set[int]] = {entry_id: set() for entry_id in wanted}
        debtors = {}
        for balance in everyone:
            for item in balance.items:
                if item.entry.pk not in wanted:
                    continue
                sides[item.entry.pk].add(balance.member.pk)
                if item.minutes < item.paid_back:
                    debtors[item.entry.pk] = balance.member.pk
        has_payable = False
        away = set()
        neglecting = set()
        for entry_id, member_ids in sides.items():
            if member_ids & self.away:
                away |= member_ids & self.away
            elif debtors.get(entry_id) in self.neglecting:
                neglecting.add(debtors[entry_id])
            else:
                has_payable = True
        members = [balance.member for balance in everyone]
        return Prospect(
            has_payable,
            away=[member for member in members if member.pk in away],
            neglecting=[member for member in members if member.pk in neglecting],
        )


def next_split(household: Household, members: Sequence[Member]) -> NextSplit:
    today = household.today()
    last = household.rounds.first()
    starts_on = split_ahead_from = None
    if last and last.ends_on >= today:
        starts_on = last.ends_on + timedelta(1)
    if last and last.starts_on > today:
        split_ahead_from = last.starts_on
    round = new_round(household, starts_on or today)
    neglecting = neglecting_before(round)
    return NextSplit(starts_on, split_ahead_from, _away_throughout(round, members), neglecting)


def being_paid_back(household: Household) -> list[tuple[Round, int]]:
    """Return the running and the coming round with the minutes that each carries, if any."""
    rounds = household.rounds.filter(ends_on__gte=household.today(), paybacks__entry__evened=False)
    carrying = rounds.annotate(carried=Sum(Abs("paybacks__minutes"))).order_by("starts_on")
    return [(round, round.carried) for round in carrying]


def _away_throughout(round: Round, members: Sequence[Member]) -> set[int]:
    absences = load_days_away(round)

    def is_away(member: Member, day: date) -> bool:
        return any(absence.covers(member.pk, day) for absence in absences)

    away = set()
    for member in members:
        if all(is_away(member, day) for day in round.days):
            away.add(member.pk)
    return away

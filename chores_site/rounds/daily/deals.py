"""Suggesting the trades and hand-overs of a turn that suit both sides best, by their marks."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from chores_site.households.models import Member
from chores_site.rounds.daily import putting_off
from chores_site.rounds.models import Turn
from chores_site.rounds.naming import name_turn
from chores_site.rounds.state.offers import HandOverRules

TRADES_SHOWN, HAND_OVERS_SHOWN = 2, 1


@dataclass(frozen=True)
class Deal:
    taker: Member
    # None for a hand-over.
    taken: Turn | None
    # What it adds to the giver's list and to the taker's, each in their own points. None for
    # somebody who is not in the split.
    for_giver: int | None
    for_taker: int | None

    @property
    def makes_sense(self) -> bool:
        return all(added is not None and added <= 0 for added in (self.for_giver, self.for_taker))

    @property
    def taken_name(self) -> str:
        return name_turn(self.taken) if self.taken else ""

    @property
    def key(self) -> str:
        return f"for-{self.taken.pk}" if self.taken else f"to-{self.taker.pk}"


class Deals:
    def __init__(self, given: Turn) -> None:
        self._given = given
        self._rules = HandOverRules(given.round)
        members = given.round.household.current_members()
        # Somebody may agree to a turn on a busy day, but none is suggested.
        free = [member for member in members if not member.is_busy_on(given.day)]
        self.takers = self._rules.takers(given, free)
        problem = given.round.latest().split.problem
        self.timed = problem.timed
        self._columns = {chore.ref: index for index, chore in enumerate(problem.chores)}
        self._rows = {p.ref: row for p, row in zip(problem.people, problem.points, strict=True)}

    def best(self) -> list[Deal]:
        """Return the best trades that leave neither list heavier, and then a plain hand-over."""
        # Another day of the same chore with the same member is no other choice.
        distinct: dict[tuple[int, int], Deal] = {}
        for deal in sorted(self._all_trades, key=self._rank):
            if deal.taken and deal.makes_sense:
                distinct.setdefault((deal.taker.pk, deal.taken.chore_id), deal)
        hand_overs = sorted((self._deal(taker, None) for taker in self.takers), key=self._rank)
        return list(distinct.values())[:TRADES_SHOWN] + hand_overs[:HAND_OVERS_SHOWN]

    def free_days(self) -> list[date]:
        """Return the days to which its holder could move the turn instead."""
        return [*self._rules.days_for(self._given), *putting_off.later_days(self._given)]

    def other_days(self) -> list[Deal]:
        """Return the trades for another day's turn of the same chore, in the order of the days."""
        trades = []
        for deal in self._all_trades:
            if deal.taken and deal.taken.chore_id == self._given.chore_id:
                trades.append((deal.taken.place_in_the_day, deal))
        trades.sort(key=lambda pair: pair[0])
        return [deal for _place, deal in trades]

    def with_member(self, taker: Member) -> list[Deal]:
        return [self._deal(taker, None), *sorted(self._trades([taker]), key=self._rank)]

    @cached_property
    def _all_trades(self) -> list[Deal]:
        return self._trades(self.takers)

    def _trades(self, takers: list[Member]) -> list[Deal]:
        by_id = {taker.pk: taker for taker in takers}
        giver = self._given.holder
        turns = self._given.round.turns.filter(holder__in=takers, done_at=None)
        trades = []
        for turn in turns.select_related("chore"):
            if turn.chore_id == self._given.chore_id and turn.day == self._given.day:
                continue
            if giver.is_busy_on(turn.day) or self._rules.obstacle(turn, giver):
                continue
            trades.append(self._deal(by_id[turn.holder_id], turn))
        return trades

    def _deal(self, taker: Member, taken: Turn | None) -> Deal:
        mine = self._added(self._given.holder_id, taken)
        theirs = self._added(taker.pk, taken)
        return Deal(taker, taken, None if mine is None else -mine, theirs)

    def _added(self, member_id: int, taken: Turn | None) -> int | None:
        """Return how much more the given turn costs that member than the taken one.

        Return None if the member or one of the chores is not in the split.
        """
        chores = [turn.chore_id for turn in (self._given, taken) if turn]
        if member_id not in self._rows or not self._columns.keys() >= set(chores):
            return None
        points = self._rows[member_id]
        added = points[self._columns[self._given.chore_id]]
        if taken:
            added -= points[self._columns[taken.chore_id]]
        return added

    def _rank(self, deal: Deal) -> tuple[bool, int, int, int]:
        changes = [change for change in (deal.for_giver, deal.for_taker) if change is not None]
        days = abs((deal.taken.day - self._given.day).days) if deal.taken else 0
        return len(changes) < 2, max(changes, default=0), sum(changes), days

"""The steps in which members tick, skip, move and swap turns."""

from datetime import timedelta

from chores_site.rounds.daily.services import moving, swaps, turns
from chores_site.rounds.models import Swap, Turn
from tests.chores_site.rounds import living
from tests.chores_site.rounds.living import day
from tests.chores_site.rounds.machine.home import Home, NoChoiceError
from tests.chores_site.rounds.machine.records import OPEN, Offer


class TurnSteps(Home):
    # Turns.

    def do_tick(self):
        job = self.job(*OPEN, "lapsed", "skipped")
        turns.set_done(self.turn(job), True, by=self.member(job.holder))
        self.open_team(job)
        job.end = "done"

    def do_tick_for_an_earlier_day(self):
        job, on = self.job(*OPEN, "lapsed", "done"), day(self.today - self.any([-1, 1, 2, 9, 400]))
        is_possible = min(job.day, self.model.today) - timedelta(31) <= on <= self.model.today
        with self.refused_unless(is_possible):
            turns.set_done(self.turn(job), True, by=self.member(job.holder), on=on)
            job.end, job.done_on = "done", on

    def do_favour(self):
        job = self.job(*OPEN, "lapsed")
        doer, gift = (
            self.member(self.any(sorted(self.model.members - {job.holder}))),
            self.chance(0.2),
        )
        turns.set_done(self.turn(job), True, by=doer, doer=doer, gift=gift)
        job.end, job.doer, job.gift = "done", doer.pk, gift

    def do_undo(self):
        jobs = self.model.in_state("done", "skipped")
        job = self.any(jobs[-12:])
        turns.set_done(self.turn(job), False, by=self.ada)
        self.open_team(job)
        job.end, job.doer, job.gift, job.done_on = "", None, False, None

    def open_team(self, job):
        for other in self.model.team_of(job) if job.end == "skipped" else ():
            other.end = "" if other.end == "skipped" else other.end

    def do_skip(self):
        job = self.job(*OPEN, "lapsed")
        turns.skip(self.turn(job), by=self.ada)
        for other in self.model.team_of(job):
            other.end = other.end or "skipped"

    def do_move(self):
        job, model = self.job(*OPEN, "lapsed"), self.model
        turn, team, chore = self.turn(job), model.team_of(job), model.chores[job.chore_id]
        to = day(self.today + self.any([0, 1, 3]))
        is_put_off = (model.state(job), job.sort) == ("overdue", "waits") and to > job.round_ends
        if (job.agreed and to == job.day) or is_put_off:
            raise NoChoiceError
        is_possible = (
            to in turn.round.days
            and model.is_on(chore, to)
            and chore.kind != "anyone"
            and chore.frequency.turns_per_week < 7
            and not model.has_another_turn(job, to)
            and all(not j.end and j.holder in model.members for j in team)
            and not any(model.is_away(j.holder, to) for j in team)
        )
        is_for_good = self.chance(0.4) and moving.can_keep_a_weekday(turn, self.ada)
        if is_for_good:
            self.changed_chores.add(chore.pk)
        with self.refused_unless(is_possible):
            moving.move(turn, to, by=self.ada, from_now_on=is_for_good)
            for other in team:
                other.day, other.agreed, other.excused = to, True, False
                if not other.first_day <= to <= other.last_day:
                    other.first_day = other.last_day = to

    def do_put_off(self):
        model = self.model
        job = self.any(job for job in model.in_state("overdue") if job.sort == "waits")
        turn, team = self.turn(job), model.team_of(job)
        to = self.any(to for to in moving.free_days(turn) if to > job.round_ends)
        assert to >= model.today
        assert not any(other.end or model.is_away(other.holder, to) for other in team)
        moving.move(turn, to, by=self.ada)
        round = self.household.rounds.get(starts_on__lte=to, ends_on__gte=to)
        for other in team:
            left_behind = Turn.objects.get(round=other.round_id, ref=other.ref)
            model.put_off(other, round, left_behind.pk)
            other.first_day = other.day = other.last_day = to
            other.agreed = True
        living.repair(self.household)
        kept = round.turns.not_withdrawn().filter(day=to, pk__in=[other.pk for other in team])
        assert kept.count() == len(team)

    # Offers.

    def do_offer(self):
        self.offer(self.job(*OPEN), self.any([None, *sorted(self.model.members)]), None)

    def do_trade(self):
        given = self.job(*OPEN)
        others = self.model.in_state(*OPEN)
        taken = self.any(
            j for j in others if j.round_id == given.round_id and j.holder != given.holder
        )
        self.offer(given, taken.holder, taken)

    def offer(self, given, taker, taken):
        offer = Offer(given, given.holder, given.day, taker, taken, taken and taken.day)
        is_new = all(other.given is not given for other in self.model.offers.values())
        with self.refused_unless(is_new and self.model.stands(offer)):
            swap = swaps.offer(
                self.turn(given),
                taker and self.member(taker),
                taken and self.turn(taken),
                by=self.member(given.holder),
            )
            self.model.offers[swap.pk] = offer

    def do_accept(self):
        pk = self.any(self.model.offers)
        offer, gift = self.model.offers.pop(pk), self.chance(0.2)
        able = (m for m in sorted(self.model.members) if self.model.can_take(m, offer.given))
        taker = offer.taker or self.any(able)
        swaps.accept(Swap.objects.get(pk=pk), by=self.member(taker), gift=gift)
        self.model.hand_over(offer, taker, gift)

    def do_decline_or_withdraw(self):
        pk = self.any(self.model.offers)
        offer, swap = self.model.offers.pop(pk), Swap.objects.get(pk=pk)
        if offer.taker and self.chance(0.5):
            swaps.decline(swap, by=self.member(offer.taker))
        else:
            swaps.withdraw(swap, by=self.member(offer.giver))

"""The part of the state machine's model that works out the balance and the tally."""

from collections import Counter
from itertools import permutations

from tests.chores_site.rounds.machine.records import A_TURN


class BalanceModel:
    """A mixin for `Model`, whose jobs and members it reads."""

    def is_missed(self, job):
        is_left = not job.end and not job.excused
        return is_left and job.sort != "waits" and job.last_day in self.counted_days

    def excuse(self):
        for job in self.jobs.values():
            job.excused |= (
                job.holder in self.never_tick & self.members and job.last_day < self.today
            )

    def _is_in_the_plan(self, job):
        return job.end in ("", "done") and not job.own

    def _is_a_trade(self, step):
        if step.other_half is None:
            return False
        job, back = step.other_half
        return self._is_in_the_plan(job) and any(back is other for other in job.hand_overs)

    def is_in_the_balance(self, job):
        return bool(self._favours_that_count(job))

    def _favours_that_count(self, job):
        """Return each hand-over by its number, and "end" for a tick by another or a missed turn.

        One with a helper in it counts only if it did so before they became one.
        """
        if not self._is_in_the_plan(job):
            return {}
        favours = {}
        for number, step in enumerate(job.hand_overs):
            if not self._is_a_trade(step):
                favours[number] = step.giver, step.taker
        if job.doer or self.is_missed(job):
            favours["end"] = job.holder, job.doer
        helpers = self.helpers_for(job)
        return {
            key: pair
            for key, pair in favours.items()
            if helpers.isdisjoint([job.planned_for, *pair]) or job.counted.get(key) == pair
        }

    def note_prices(self):
        for job in self.jobs.values():
            job.counted = self._favours_that_count(job)
            job.price = (job.price or job.minutes) if job.counted else None

    def call_even(self):
        for job in self.jobs.values():
            job.called_even |= self.is_in_the_balance(job)
        self.extras.clear()
        begun = self.household.rounds.filter(starts_on__lte=self.today)
        self.even_rounds.update(begun.values_list("pk", flat=True))

    def balances(self):
        """Work that counts, less work planned, plus chores for anyone, less what rounds carry."""
        total = Counter()
        for job in self.jobs.values():
            if job.called_even or not self._is_in_the_plan(job):
                continue
            minutes, counted = job.price or job.minutes, self._favours_that_count(job)
            if job.gift or "end" not in counted:
                total[job.holder] += minutes
            elif job.doer:
                total[job.doer] += minutes
            total[job.planned_for] -= minutes
            for number, step in enumerate(job.hand_overs):
                if step.gift or number not in counted:
                    total[step.taker] -= minutes
                    total[step.giver] += minutes
        for member, minutes in self.extras.values():
            total[member] += minutes
        for round_id, (_number, split) in self.versions.items():
            problem = split.problem
            for work in () if round_id in self.even_rounds else problem.carried:
                total[problem.people[work.person].ref] -= work.size * (
                    1 if problem.timed else A_TURN
                )
        return {member: total[member] for member in self.members - self.leavers - self.helpers}

    def tally(self):
        """For each pair: the first's own lists less the second's, each round at its own marks."""
        total = Counter()
        members = self.household.members_with_a_share().in_bulk()
        for round_id, (_number, split) in self.versions.items():
            if round_id in self.even_rounds:
                continue
            ends_on = self.household.rounds.get(pk=round_id).ends_on
            there = {pk for pk, member in members.items() if member.joined_on <= ends_on}
            people = [(i, p) for i, p in enumerate(split.problem.people) if p.ref in there]
            for (i, one), (j, other) in permutations(people, 2):
                own, theirs = (self._feels_like(round_id, split, i, owner) for owner in (i, j))
                total[one.ref, other.ref] += own - theirs * one.share / other.share
        return total

    def _feels_like(self, round_id, split, person, owner):
        problem = split.problem
        jobs = (job for job in self.jobs.values() if job.round_id == round_id)
        planned = {job.ref for job in jobs if self._is_in_the_plan(job)}
        work = [
            (problem.chores[turn.chore].minutes or 1, problem.chores[turn.chore].marks)
            for turn, its_owner in zip(problem.turns, split.owners, strict=True)
            if its_owner == owner and turn.ref in planned
        ]
        work += [(w.size, w.marks) for w in problem.carried if w.person == owner]
        rate = problem.people[person].rate or problem.default_rate
        points = sum(size * (1 if marks[person] == "easy" else rate) for size, marks in work)
        return points * (1 if problem.timed else A_TURN)

"""A small model of a household, which works out from the steps taken what is due and who is ahead.

It shares no code with the site. From the site it learns only what a split has decided, and what
members have typed in: chores, marks and days away.
"""

from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from itertools import permutations
from typing import NamedTuple

from chores_site.households.models import Mark
from chores_site.households.rhythm import has_set_days
from chores_site.rounds.models import Turn

OPEN = ("coming", "due", "overdue")
A_TURN = 15


@dataclass
class HandOver:
    giver: int
    taker: int
    # The turn that went the other way, with its own hand-over.
    other_half: tuple["Job", "HandOver"] | None = field(default=None, compare=False, repr=False)
    gift: bool = False


@dataclass(eq=False)
class Job:
    """A turn."""

    pk: int
    chore_id: int
    round_id: int
    round_ends: date
    team: tuple
    own: bool = False
    planned_for: int = 0
    holder: int = 0
    first_day: date = date.min
    day: date = date.min
    last_day: date = date.min
    one_off_due: tuple | None = None
    # "set day", "within its round" or "waits".
    sort: str = ""
    minutes: int = A_TURN
    agreed: bool = False
    hand_overs: list[HandOver] = field(default_factory=list)
    # "done", "skipped", "withdrawn" or "dropped".
    end: str = ""
    doer: int | None = None
    gift: bool = False
    replaced: bool = False
    # Its minutes on the day when it came into the balance.
    price: int | None = None
    called_even: bool = False
    excused: bool = False
    ref: str = ""
    # The day on which it was done, if its tick named one.
    done_on: date | None = None
    falls_on: date | None = None

    def __str__(self):
        return f"{self.team[1]} of {self.holder} on {self.day} {self.end}"


@dataclass
class Work:
    """Work that has no turn."""

    chore_id: int | None
    member: int
    day: date
    minutes: int
    # The day since which the need that it met had stood.
    met: date | None = None


class Offer(NamedTuple):
    given: Job
    giver: int
    given_day: date
    taker: int | None
    taken: Job | None
    taken_day: date | None


def sort_of(frequency):
    if frequency.unit == "once":
        return "waits"
    if frequency.weekdays or frequency.turns_per_week >= 7:
        return "set day"
    return "waits" if frequency.turns_per_week < 1 else "within its round"


def is_one_of(absence, day):
    if not absence.first_day <= day <= absence.last_day:
        return False
    first = absence.first_day
    while absence.every_weeks and day >= first + timedelta(weeks=absence.every_weeks):
        first += timedelta(weeks=absence.every_weeks)
    return not absence.every_weeks or day < first + timedelta(absence.days_each_time)


class Model:
    def __init__(self, household):
        self.household, self.today = household, household.today()
        self.chores, self.jobs, self.offers, self.extras = {}, {}, {}, {}
        self.counts_missed, self.counted_days = False, set()
        self.versions, self.even_rounds, self.leavers = {}, set(), set()
        self.never_tick, self.busy = set(), {}
        # The day on which each helper joined, by their id.
        self.helpers = {}
        # By the entry's id, and the first day of each need by its chore's.
        self.work, self.needed = {}, {}

    def read_what_was_typed(self):
        before = {pk: chore.counted_from for pk, chore in self.chores.items()}
        self.chores = self.household.chores.in_bulk()
        # A tick has given these rare chores another rhythm.
        self.restarted = {pk for pk, c in self.chores.items() if c.counted_from != before.get(pk)}
        self.members = set(self.household.current_members().values_list("pk", flat=True))
        self.absences = list(self.household.absences.all())
        self.cannot = set(Mark.objects.filter(value="cannot").values_list("member", "chore"))
        self.needed = {pk: since for pk, since in self.needed.items() if self._is_on_offer(pk)}

    def is_away(self, member, day):
        return any(a.member_id in (None, member) and is_one_of(a, day) for a in self.absences)

    def is_a_helper_in(self, job, member):
        return self.helpers.get(member, date.max) <= job.round_ends

    def is_unable(self, member, job):
        if member in self.helpers and member in self.members and not job.own:
            chore = self.chores[job.chore_id]
            pinned_to = chore.pinned_to_id
            if job.falls_on and chore.kind == "shared" and has_set_days(chore.frequency):
                pinned_to = chore.standing_turns.get(job.falls_on.weekday(), pinned_to)
            return pinned_to != member
        return member not in self.members or (member, job.chore_id) in self.cannot

    def is_busy(self, member, day):
        return day.weekday() in self.busy.get(member, ())

    # The life of a turn.

    def state(self, job):
        if job.end:
            return job.end
        if self.today <= job.last_day:
            return "coming" if self.today < job.day else "due"
        round_is_over = job.sort == "within its round" and job.round_ends < self.today
        has_gone_by = job.sort == "set day" or round_is_over or job.replaced or job.excused
        return "lapsed" if has_gone_by else "overdue"

    def in_state(self, *states):
        return [job for job in self.jobs.values() if self.state(job) in states]

    def team_of(self, job):
        return [j for j in self.jobs.values() if j.team == job.team and j.end != "withdrawn"]

    def has_another_turn(self, job, day):
        """Return whether another job of the same series has a turn on that day."""
        series = (job.round_id, job.chore_id, job.team[2])
        others = (j for j in self.jobs.values() if j.team != job.team and j.end in ("", "done"))
        return any((j.round_id, j.chore_id, j.team[2], j.day) == (*series, day) for j in others)

    def put_off(self, job, round, copy_pk):
        """Move the job to a later round, and leave a withdrawn copy of it."""
        self.jobs[copy_pk] = replace(job, pk=copy_pk, end="withdrawn", hand_overs=[], price=None)
        job.round_id, job.round_ends, job.team = round.pk, round.ends_on, (round.pk, *job.team[1:])

    def note_replaced(self):
        begun = [j for j in self.jobs.values() if j.day <= self.today and not j.one_off_due]
        for job in begun:
            if self.today <= job.last_day:
                job.replaced = False
            elif not job.replaced:
                job.replaced = any(self._replaces(later, job) for later in begun)

    def _replaces(self, later, job):
        is_for_another = later.own and later.holder != job.holder
        is_later = later.day > job.day and later.team[1] != job.team[1]
        return later.chore_id == job.chore_id and is_later and not is_for_another

    def withdraw_stuck(self):
        overdue = self.in_state("overdue")
        # A part that was dealt again is in a later round than the rest of its team.
        abandoned = {job.team[1:] for job in overdue if self._is_abandoned(job)}
        for job in overdue:
            if job.team[1:] in abandoned or not self._is_wanted(job):
                job.end = "withdrawn"

    def _is_abandoned(self, job):
        week = [self.today + timedelta(n) for n in range(7)]
        own = [a for a in self.absences if a.member_id == job.holder]
        is_far = all(any(is_one_of(a, day) for a in own) for day in week)
        cannot = self.is_unable(job.holder, job)
        return job.sort == "waits" and not job.own and (is_far or cannot)

    def _is_wanted(self, job):
        chore = self.chores[job.chore_id]
        if job.own and job.holder not in self.members.intersection(chore.own_for or self.members):
            return False
        due = (chore.first_due,) if chore.unit == "once" else None
        return self.is_on(chore, self.today) and chore.kind != "anyone" and due == job.one_off_due

    def is_on(self, chore, day):
        in_season = not chore.season or chore.season.covers(day.month)
        return in_season and not chore.paused and not chore.removed_at

    # What splits decide.

    def learn_plans(self, changed_chores):
        """Take over what new versions have decided, and check that it was theirs to decide."""
        for round in self.household.rounds.all()[:3]:
            number = round.versions.count()
            if number == self.versions.get(round.pk, (0,))[0]:
                continue
            assert round.ends_on >= self.today
            new = round.versions.filter(number__gt=self.versions.get(round.pk, (0,))[0])
            # These only move turns, which so keep the frequency that they were planned with.
            is_planned_anew = new.exclude(cause__in=["adjusted", "restored", "swap"]).exists()
            self.versions[round.pk] = number, round.latest().split
            rows = Turn.objects.filter(round=round).in_bulk()
            for job in [j for j in self.jobs.values() if j.round_id == round.pk]:
                if job.pk not in rows:
                    assert self.state(job) in ("coming", "due"), job
                    assert not job.agreed or self._may_fall_through(job, changed_chores), job
                    self.jobs.pop(job.pk).end = "dropped"
            for row in rows.values():
                if not row.withdrawn_at:
                    self._learn(row, round, changed_chores, is_planned_anew)

    def _learn(self, row, round, changed_chores, is_planned_anew):
        job = self.jobs.get(row.pk)
        if job is None or job.end == "withdrawn":
            assert row.day >= self.today, row
            occurrence = "-".join(row.ref.split("-")[:3])
            team = (round.pk, occurrence, row.holder_id if row.own else None)
            before, job = job, Job(row.pk, row.chore_id, round.pk, round.ends_on, team, row.own)
            job.called_even = bool(before and before.called_even)
            self.jobs[row.pk] = job
        job.ref, job.minutes, job.falls_on = row.ref, row.minutes or A_TURN, row.falls_on
        if job.planned_for and self.state(job) not in ("coming", "due"):
            # Only an admin can give a settled turn to somebody else, if it waits.
            assert (row.day, row.last_day) == (job.day, job.last_day), job
            if row.planned_for_id == job.planned_for:
                return
            assert (self.state(job), job.sort) == ("overdue", "waits"), job
        elif job.agreed and (not row.agreed or row.day != job.day):
            assert self._may_fall_through(job, changed_chores), job
        had_a_stand_in = job.holder != job.planned_for and not job.agreed
        if not row.agreed:
            job.agreed, job.hand_overs = False, []
            job.planned_for = job.holder = row.planned_for_id
        if row.covered:
            self._learn_stand_in(job, row, had_a_stand_in)
        if self.today <= row.last_day and not job.end and is_planned_anew:
            chore = self.chores[job.chore_id]
            job.sort = sort_of(chore.frequency)
            job.one_off_due = (chore.first_due,) if chore.unit == "once" else None
        job.first_day, job.day, job.last_day = row.first_day, row.day, row.last_day

    def _learn_stand_in(self, job, row, had_one):
        """A turn that leaves its member because of a busy day is a favour to them."""
        assert had_one or self.is_busy(job.planned_for, job.day), job
        job.holder, job.hand_overs = row.holder_id, [HandOver(job.planned_for, row.holder_id)]

    def _may_fall_through(self, job, changed_chores):
        """An agreement ends if its chore changes, or somebody in its team cannot keep it."""
        day = max(job.day, self.today)
        if job.chore_id in changed_chores or not self.is_on(self.chores[job.chore_id], day):
            return True
        if self.chores[job.chore_id].people > 1 or job.chore_id in self.restarted:
            return True
        cannot = self.is_unable(job.holder, job)
        return cannot or self.is_away(job.holder, day)

    # Offers.

    def can_take(self, member, job):
        chore, state = self.chores[job.chore_id], self.state(job)
        is_free = state in ("coming", "due") or (state, job.sort) == ("overdue", "waits")
        has_turns = not (chore.removed_at or chore.paused or chore.kind == "anyone")
        if not is_free or not has_turns or job.own or chore.pinned_to_id == job.holder:
            return False
        partners = [other for other in self.team_of(job) if other is not job]
        return (
            member in self.members - {job.holder}
            and not self.is_unable(member, job)
            and not self.is_away(member, max(job.day, self.today))
            and not any(member in (other.holder, other.planned_for) for other in partners)
        )

    def stands(self, offer):
        given, taken = offer.given, offer.taken
        if (given.holder, given.day) != (offer.giver, offer.given_day):
            return False
        if taken and (taken.holder, taken.day) != (offer.taker, offer.taken_day):
            return False
        if offer.giver not in self.members or (taken and not self.can_take(offer.giver, taken)):
            return False
        return any(
            self.can_take(m, given) for m in ([offer.taker] if offer.taker else self.members)
        )

    def end_offers(self):
        self.offers = {pk: offer for pk, offer in self.offers.items() if self.stands(offer)}

    def hand_over(self, offer, taker, gift):
        there = HandOver(offer.giver, taker, gift=gift and not offer.taken)
        moves = [(offer.given, there)]
        if offer.taken:
            back = HandOver(taker, offer.giver, (offer.given, there))
            there.other_half = offer.taken, back
            moves.append((offer.taken, back))
        for job, step in moves:
            job.holder, job.agreed = step.taker, True
            job.hand_overs.append(step)

    # Work that has no turn.

    def _is_on_offer(self, chore_id):
        chore = self.chores[chore_id]
        # A one-off that is finished keeps a need that it did not meet, for an undo to bring back.
        is_listed = chore.finished or not chore.removed_at
        return chore.kind == "anyone" and not chore.paused and is_listed

    def did(self, entry_id, work):
        self.work[entry_id] = work
        if self.needed.get(work.chore_id, date.max) <= work.day:
            work.met = self.needed.pop(work.chore_id)

    def undo(self, entry_id):
        undone = self.work.pop(entry_id)
        if undone.met is None:
            return
        for pk, work in self.work.items():
            if pk > entry_id and work.chore_id == undone.chore_id and work.day >= undone.met:
                work.met = work.met or undone.met
                return
        self.needed.setdefault(undone.chore_id, undone.met)

    def could_be_next(self, chore_id, balances):
        """Return those between whom only a lot decides."""
        places = {}
        for member in self.members - self.helpers.keys():
            is_free = not self.is_away(member, self.today) and not self.is_busy(member, self.today)
            if is_free and (member, chore_id) not in self.cannot:
                own = (
                    w for w in self.work.values() if (w.chore_id, w.member) == (chore_id, member)
                )
                places[member] = balances[member], max((w.day for w in own), default=date.min)
        return {member for member, place in places.items() if place == min(places.values())}

    # The balance.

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
        if not self._is_in_the_plan(job) or self.is_a_helper_in(job, job.planned_for):
            return False
        steps = [step for step in job.hand_overs if not self._is_a_trade(step)]
        sides = [(step.giver, step.taker) for step in steps]
        if job.doer or self.is_missed(job):
            sides.append((job.holder, job.doer))
        return any(not self._has_a_helper(job, pair) for pair in sides)

    def _has_a_helper(self, job, members):
        return any(self.is_a_helper_in(job, member) for member in members)

    def note_prices(self):
        for job in self.jobs.values():
            job.price = (job.price or job.minutes) if self.is_in_the_balance(job) else None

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
            if self.is_a_helper_in(job, job.planned_for):
                continue
            minutes = job.price or job.minutes
            if not self.is_missed(job):
                is_a_gift = job.gift or self._has_a_helper(job, (job.holder, job.doer))
                total[job.holder if is_a_gift else job.doer or job.holder] += minutes
            total[job.planned_for] -= minutes
            for step in job.hand_overs:
                has_a_helper = self._has_a_helper(job, (step.giver, step.taker))
                if step.gift or has_a_helper or self._is_a_trade(step):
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
        return {
            member: total[member] for member in self.members - self.leavers - self.helpers.keys()
        }

    def tally(self):
        """For each pair: the first's own lists less the second's, each round at its own marks."""
        total = Counter()
        members = self.household.current_members().in_bulk()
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

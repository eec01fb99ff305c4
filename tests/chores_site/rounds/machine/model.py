"""A small model of a household, which works out from the steps taken what is due and who is ahead.

It shares no code with the site. From the site it learns only what a split has decided, and what
members have typed in: chores, marks and days away.
"""

from dataclasses import replace
from datetime import date, timedelta

from chores_site.households.models import Mark
from chores_site.households.rhythm import has_set_days
from chores_site.rounds.models import Turn
from tests.chores_site.rounds.machine.balance_model import BalanceModel
from tests.chores_site.rounds.machine.records import A_TURN, HandOver, Job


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


class Model(BalanceModel):
    def __init__(self, household):
        self.household, self.today = household, household.today()
        self.chores, self.jobs, self.offers, self.extras = {}, {}, {}, {}
        self.counts_missed, self.counted_days = False, set()
        self.versions, self.even_rounds, self.leavers = {}, set(), set()
        self.never_tick, self.busy = set(), {}
        # Today's helpers, and each round's. One who is given a share waits for a new split.
        self.helpers, self.helpers_by_round = set(), {}
        # By the entry's id, and the first day of each need by its chore's.
        self.work, self.needed = {}, {}

    def read_what_was_typed(self):
        before = {pk: chore.counted_from for pk, chore in self.chores.items()}
        self.chores = self.household.chores.in_bulk()
        # A tick has given these rare chores another rhythm.
        self.restarted = {pk for pk, c in self.chores.items() if c.counted_from != before.get(pk)}
        self.members = set(self.household.current_members().values_list("pk", flat=True))
        self.helpers_by_round = dict(self.household.rounds.values_list("pk", "helper_ids"))
        self.absences = list(self.household.absences.all())
        self.cannot = set(Mark.objects.filter(value="cannot").values_list("member", "chore"))
        self.needed = {pk: since for pk, since in self.needed.items() if self._is_on_offer(pk)}

    def is_away(self, member, day):
        return any(a.member_id in (None, member) and is_one_of(a, day) for a in self.absences)

    def helpers_for(self, job):
        return self.helpers.union(self.helpers_by_round[job.round_id])

    def is_unable(self, member, job, helpers=None):
        if helpers is None:
            helpers = self.helpers if job.round_ends < self.today else self.helpers_for(job)
        if member in helpers and not job.own and self._pinned_to(job) != member:
            return True
        return member not in self.members or (member, job.chore_id) in self.cannot

    def _pinned_to(self, job):
        chore = self.chores[job.chore_id]
        is_dated = chore.unit == "once" and chore.first_due
        if job.falls_on and chore.kind == "shared" and (is_dated or has_set_days(chore.frequency)):
            return chore.standing_turns.get(job.falls_on.weekday(), chore.pinned_to_id)
        return chore.pinned_to_id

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
        for job in self.jobs.values():
            if self.today <= job.last_day:
                job.replaced = False
            elif not job.replaced and not job.one_off_due:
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
        cannot = self.is_unable(job.holder, job, self.helpers)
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
        for member in self.members - self.helpers:
            is_free = not self.is_away(member, self.today) and not self.is_busy(member, self.today)
            if is_free and (member, chore_id) not in self.cannot:
                own = (
                    w for w in self.work.values() if (w.chore_id, w.member) == (chore_id, member)
                )
                places[member] = balances[member], max((w.day for w in own), default=date.min)
        return {member for member, place in places.items() if place == min(places.values())}

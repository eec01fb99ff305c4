"""The random steps that a household takes through the site's services, each told to its model.

A method whose name begins with `do_` is a step. It raises `NoChoiceError` if it has nothing to act
on. Where the model can tell whether the site will refuse, the step checks that too.
"""

from datetime import timedelta

from allocator.frequency import Frequency
from chores_site.accounts import guests
from chores_site.households.errors import Refusal
from chores_site.households.forms.frequency import PRESETS
from chores_site.households.services import helpers, households, marks, members, returning, times
from chores_site.rounds.balance.services import extra_work, recording
from chores_site.rounds.daily.services import moving, quiet, swaps, turns
from chores_site.rounds.models import Absence, Entry, Swap, Turn
from chores_site.rounds.periodic.services import run_periodic
from chores_site.rounds.splitting.services import absences
from chores_site.rounds.splitting.services.adjusting import Adjustment
from tests.chores_site.builders import split_round
from tests.chores_site.rounds import living
from tests.chores_site.rounds.living import add_chore, adjust, change_chore, day, go_away
from tests.chores_site.rounds.machine import post
from tests.chores_site.rounds.machine.home import DETAILS, ONCE, NoChoiceError
from tests.chores_site.rounds.machine.model import A_TURN, OPEN, Offer, Work
from tests.chores_site.rounds.machine.reminding import RemindingSteps

FREQUENCIES = [
    *PRESETS.values(),
    ONCE,
    Frequency(1, 3, "day"),
    Frequency(2, 2, "week", (0, 4)),
    Frequency(1, 1, "week", (3,)),
    Frequency(1, 1, "month", day_of_month=9),
    Frequency(1, 1, "month", nth_weekday=(2, 5)),
]
PLAIN = {"kind": "shared", "people": 1, "paused": False, "season_first": None, "season_last": None}
PLAIN |= {"in_turns": False, "usual_days": "", "times_of_day": []}
# How often a step is in the deck, if more than once.
WEIGHTS = {
    "next_day": 9,
    "answer_about_ticking": 4,
    "tick_all_that_has_passed": 2,
    "tick": 2,
    "favour": 3,
    "undo": 3,
    "offer": 4,
    "come_home": 2,
    "recognise": 2,
    "trade": 3,
    "accept": 5,
    "put_off": 4,
    "say_it_needs_doing": 3,
    "tick_for_an_earlier_day": 2,
}
NO_SPLIT = (Refusal.NOTHING_TO_DO, Refusal.CANNOT_SPLIT)


def steps():
    return sorted(name.removeprefix("do_") for name in dir(Steps) if name.startswith("do_"))


class Steps(RemindingSteps):
    def live(self, number_of_steps):
        deck = []
        while len(self.log) < number_of_steps:
            if not deck:
                deck = [name for name in steps() for _ in range(WEIGHTS.get(name, 1))]
                self.random.shuffle(deck)
            self.take(deck.pop())

    # Time.

    def do_next_day(self):
        if self.model.counts_missed:
            self.model.counted_days.add(self.model.today)
        self.begin_day(self.today + 1)

    def do_downtime(self):
        self.begin_day(self.today + self.any([2, 3, 6, 16]))

    def begin_day(self, number):
        self.today, self.model.today = number, day(number)
        self.move_clock()
        self.model.note_replaced()
        self.model.excuse()
        post.Post.is_down = self.chance(0.2)
        self.do_periodic_work()
        if not post.Post.is_down:
            post.check_all_were_reminded(self.model, self.reminded)

    def do_periodic_work(self):
        assert run_periodic().failures == 0
        self.catch_up()
        post.check(self.model, self.reminded)

    def do_deliver_late(self):
        post.Post.is_down, self.seconds = False, self.seconds + 200
        self.move_clock()
        self.do_periodic_work()

    # Splits and settings.

    def do_split_again(self):
        round = self.round()
        self.model.excuse()
        with self.refusal_allowed(*NO_SPLIT):
            split_round(self.ada, round)

    def do_split_ahead(self):
        with self.refusal_allowed(Refusal.ALREADY_SPLIT, *NO_SPLIT):
            split_round(self.ada)

    def do_adjust(self):
        job = self.job(*OPEN)
        turn = self.turn(job)
        if turn.round.ends_on < self.model.today:
            raise NoChoiceError
        self.changed_chores.add(job.chore_id)
        with self.refusal_allowed(Refusal.CANNOT_MOVE, Refusal.CANNOT_TAKE, Refusal.GONE):
            adjust(self.ada, turn.round, {turn.ref: self.member().pk})

    def do_restore(self):
        if self.chance(0.5):
            self.do_adjust()
            self.after_a_step()
        adjusted = self.household.rounds.filter(versions__cause="adjusted")
        round = self.any(adjusted.filter(ends_on__gte=self.model.today))
        self.changed_chores.update(self.model.chores)
        with self.refusal_allowed(Refusal.NOTHING_TO_DO):
            Adjustment(round).restore(by=self.ada)

    def do_change_settings(self):
        choices = {
            "round_weeks": [1, 1, 2],
            "repeat": ["keep", "rotate"],
            "start_weekday": [None, 0, 3, 6],
            "counts_minutes": [True, True, False],
        }
        households.change({name: self.any(values) for name, values in choices.items()}, by=self.ada)

    def do_count_missed(self):
        self.model.counts_missed = self.chance(0.75)
        households.change({"counts_missed": self.model.counts_missed}, by=self.ada)

    # Chores.

    def do_add_chore(self):
        due = self.any([None, day(self.today + self.random.randint(-9, 9))])
        name, details = f"Job {next(self.names)}", self.any(DETAILS)
        add_chore(
            self.household,
            name,
            self.any(FREQUENCIES),
            first_due=due,
            by_calendar=self.chance(0.3),
            **details,
        )

    def do_change_frequency(self):
        change_chore(self.household, self.chore().name, frequency=self.any(FREQUENCIES))

    def do_change_details(self):
        details = PLAIN | {"own_for": []} | self.any(DETAILS)
        if details["kind"] == "own" and self.chance(0.5):
            details["own_for"] = [self.member().pk]
        change_chore(self.household, self.chore().name, **details)

    def do_change_date(self):
        due = day(self.today + self.random.randint(0, 12))
        change_chore(self.household, self.chore().name, first_due=due)

    def do_pin(self):
        with self.refusal_allowed(Refusal.CANNOT_TAKE):
            pinned_to = self.member() if self.chance(0.5) else None
            change_chore(self.household, self.chore().name, pinned_to=pinned_to, standing=[])

    def do_give_standing_turns(self):
        chore = self.chore()
        weekdays = [n for n in chore.frequency.weekdays or range(7) if self.chance(0.4)]
        standing = [[weekday, self.member().pk] for weekday in weekdays]
        with self.refusal_allowed(Refusal.CANNOT_TAKE):
            change_chore(self.household, chore.name, pinned_to=None, standing=standing)

    def do_change_minutes(self):
        chore = self.any(self.household.current_chores())
        times.save({chore.pk: self.any([5, 20, 45, 90])}, by=self.ada)

    def do_remove_chore(self):
        living.remove_chore(self.chore(), by=self.ada)

    def do_restore_chore(self):
        chore = self.any(self.household.chores.exclude(removed_at=None))
        living.restore_chore(chore, by=self.ada)
        self.model.needed.pop(chore.pk, None)

    # Members.

    def do_mark(self):
        member, chore = self.member(), self.any(self.household.chores_to_mark())
        mark = self.any(["easy", "difficult", "cannot"])
        with self.refused_unless(not member.is_helper):
            marks.save(member, {chore.pk: mark}, by=member)

    def do_change_share(self):
        member = self.member(self.any(self.household.members_with_a_share()).pk)
        members.change(member, by=self.ada, share_percent=self.any([100, 100, 60, 35]))

    def do_add_a_helper(self):
        """Becoming a helper or ceasing to be one is left to the generated homes."""
        if self.model.members & self.model.helpers.keys():
            raise NoChoiceError
        name, user = f"Child {next(self.names)}", guests.create_guest()
        helper = members.add(self.household, name, user=user, share_percent=0)
        self.connect(helper)
        self.model.helpers[helper.pk] = self.model.today
        helpers.set_chores(helper, {self.chore().pk: True for _chore in range(2)}, by=self.ada)

    def do_join(self):
        here = {member.name for member in self.household.current_members()}
        name = self.any(name for name in ("Ben", "Sam", "Kim", "Lee") if name not in here)
        self.connect(members.add_guest(self.household, name))

    def do_finish_marking(self):
        member = self.any(self.household.members_with_a_share().reverse()[:1])
        unmarked = self.household.chores_to_mark().exclude(marks__member=member)
        marks.save(member, {chore.pk: "easy" for chore in unmarked}, by=member)

    def do_recognise(self):
        newcomer, is_same = self.any(returning.undecided(self.household)).back_as, self.chance(0.7)
        returning.decide(newcomer, is_same, by=self.ada)
        if is_same:
            # The model does not follow what was dropped from their balance while they were gone.
            self.model.leavers.add(newcomer.pk)

    def do_leave(self):
        member = self.any(self.household.current_members()[2:])
        self.model.leavers.add(member.pk)
        self.model.never_tick.discard(member.pk)
        self.model.busy.pop(member.pk, None)
        living.remove_member(member, by=self.ada)

    def do_go_away(self):
        first, everybody = self.today + self.any([0, 0, 1, 4]), self.chance(0.15)
        by = self.ada if everybody else self.member()
        go_away(by, first, first + self.any([0, 0, 2, 9]), everybody=everybody)

    def do_go_away_regularly(self):
        member, first, weeks = self.member(), day(self.today + self.any([0, 3])), self.any([1, 2])
        repeat = {
            "every_weeks": weeks,
            "days_each_time": self.any([1, 3, 7 * weeks - 1][: weeks + 1]),
        }
        days = {"first_day": first, "last_day": Absence.UNTIL_BACK, **repeat}
        absences.add(Absence(household=self.household, member=member, **days), by=member)

    def do_be_busy(self):
        member, days = (
            self.member(),
            self.note(self.random.sample(range(7), self.any([0, 1, 3, 6]))),
        )
        members.set_busy_days(member, days, by=member)
        self.model.busy[member.pk] = days

    def do_come_home(self):
        coming = self.household.absences.filter(last_day__gte=self.model.today)
        absences.remove(self.any(coming), by=self.ada)

    def do_change_days_away(self):
        old = self.any(self.household.absences.filter(last_day__gte=self.model.today))
        first = self.today + self.any([0, 1])
        days = {"first_day": day(first), "last_day": day(first + self.any([0, 3]))}
        absences.change(
            old, Absence(household=self.household, member=old.member, **days), by=self.ada
        )

    def do_tick_all_that_has_passed(self):
        """So that the home is one that ticks, and the others stand out."""
        for job in self.model.in_state("lapsed", "overdue"):
            if job.holder == self.ada.pk:
                turns.set_done(self.turn(job), True, by=self.ada)
                job.end = "done"

    def do_answer_about_ticking(self):
        member = self.member(self.any(self.household.current_members().filter(ticking="asked")).pk)
        answer = self.any(quiet.Answer)
        assert quiet.note_answer(member, answer, by=self.ada)
        if answer == "sits_out":
            absences.sit_out(member, by=self.ada)
        elif answer == "no_ticks":
            self.model.never_tick.add(member.pk)
        self.model.excuse()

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

    # The balance.

    def do_extra(self):
        chore, member = self.any(self.household.chores.filter(kind="anyone")), self.member()
        on = day(self.today - self.any([0, 0, 3]))
        with self.refused_unless(self.model.is_on(chore, self.model.today)):
            entry = extra_work.add_extra(chore, member, by=member, on=on)
            minutes = chore.minutes if self.household.counts_minutes else A_TURN
            self.model.did(entry.pk, Work(chore.pk, member.pk, on, minutes))
            self.model.extras[entry.pk] = member.pk, minutes
            assert bool(self.household.chores.get(pk=chore.pk).removed_at) == (chore.unit == "once")

    def do_other_work(self):
        member, minutes, gift = self.member(), self.any([5, 40, 300]), self.chance(0.2)
        on = day(self.today - self.any([-1, 0, 0, 0, 3]))
        with self.refused_unless(on <= self.model.today):
            entry = extra_work.add_work("Waiting in", minutes, member, by=member, on=on, gift=gift)
            counted = minutes if self.household.counts_minutes else A_TURN
            self.model.did(entry.pk, Work(None, member.pk, on, counted))
            self.model.extras[entry.pk] = member.pk, 0 if gift else counted

    def do_make_work_a_gift(self):
        extras = self.model.extras
        pk = self.any(
            pk for pk, (member, _minutes) in extras.items() if member in self.model.members
        )
        member, _minutes = extras[pk]
        recording.set_gift(Entry.objects.get(pk=pk), True, by=self.member(member))
        extras[pk] = member, 0

    def do_undo_extra(self):
        entry = self.any(self.household.entries.filter(kind="extra", undone_at=None))
        extra_work.undo_extra(entry, by=self.ada)
        self.model.extras.pop(entry.pk, None)
        self.model.undo(entry.pk)

    def do_say_it_needs_doing(self):
        chore = self.any(self.household.chores.filter(kind="anyone"))
        with self.refused_unless(self.model.is_on(chore, self.model.today)):
            extra_work.set_needed(chore, True, by=self.any([None, self.member()]))
            self.model.needed.setdefault(chore.pk, self.model.today)

    def do_say_it_is_not_needed(self):
        chore_id = self.any(self.model.needed)
        extra_work.set_needed(self.household.chores.get(pk=chore_id), False, by=self.member())
        del self.model.needed[chore_id]

    def do_change_a_gift(self):
        favours = self.model.in_state("done")
        job = self.any(
            j for j in favours if j.doer in self.model.members and j.price and not j.called_even
        )
        if self.model.helpers.keys() & {job.holder, job.doer}:
            raise NoChoiceError
        job.gift = not job.gift
        entry = Entry.objects.get(turn=job.pk, kind="done_for", undone_at=None)
        recording.set_gift(entry, job.gift, by=self.member(job.doer))

    def do_call_even(self):
        if self.chance(0.5):
            raise NoChoiceError
        recording.call_even(10**9, by=self.ada)
        self.model.call_even()

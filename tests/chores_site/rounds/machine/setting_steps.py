"""The steps that change a household's splits, settings, chores and members."""

from allocator.frequency import Frequency
from chores_site.accounts import guests
from chores_site.households.errors import Refusal
from chores_site.households.forms.frequency import PRESETS
from chores_site.households.services import helpers, households, marks, members, returning, times
from chores_site.rounds.daily.services import quiet, turns
from chores_site.rounds.models import Absence
from chores_site.rounds.splitting.services import absences
from chores_site.rounds.splitting.services.adjusting import Adjustment
from tests.chores_site.builders import split_round
from tests.chores_site.rounds import living
from tests.chores_site.rounds.living import add_chore, adjust, change_chore, day, go_away
from tests.chores_site.rounds.machine.home import DETAILS, ONCE, Home, NoChoiceError
from tests.chores_site.rounds.machine.records import OPEN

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
NO_SPLIT = (Refusal.NOTHING_TO_DO, Refusal.CANNOT_SPLIT)


class SettingSteps(Home):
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
        if self.model.members & self.model.helpers:
            raise NoChoiceError
        name, user = f"Child {next(self.names)}", guests.create_guest()
        helper = members.add(self.household, name, user=user, share_percent=0)
        self.connect(helper)
        self.model.helpers.add(helper.pk)
        helpers.set_chores(helper, {self.chore().pk: True for _chore in range(2)}, by=self.ada)

    def do_become_a_helper(self):
        member = self.any(self.household.members_with_a_share()[2:])
        members.change(member, by=self.ada, share_percent=0)
        self.model.helpers.add(member.pk)
        # Their balance is dropped, as a leaver's is.
        self.model.leavers.add(member.pk)

    def do_give_a_helper_a_share(self):
        helper = self.member(self.any(sorted(self.model.members & self.model.helpers)))
        members.change(helper, by=self.ada, share_percent=self.any([100, 35]))
        self.model.helpers.remove(helper.pk)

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

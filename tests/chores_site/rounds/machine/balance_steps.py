"""The steps in which members record work that has no turn, or change the balance."""

from chores_site.rounds.balance.services import extra_work, recording
from chores_site.rounds.models import Entry
from tests.chores_site.rounds.living import day
from tests.chores_site.rounds.machine.home import Home, NoChoiceError
from tests.chores_site.rounds.machine.records import A_TURN, Work


class BalanceSteps(Home):
    def do_extra(self):
        chore, member = self.any(self.household.chores.filter(kind="anyone")), self.member()
        on = day(self.today - self.any([0, 0, 3]))
        with self.refused_unless(self.model.is_on(chore, self.model.today)):
            entry = extra_work.add_extra(chore, member, by=member, on=on)
            minutes = chore.minutes if self.household.counts_minutes else A_TURN
            self.model.did(entry.pk, Work(chore.pk, member.pk, on, minutes))
            self.model.extras[entry.pk] = member.pk, 0 if member.is_helper else minutes
            assert bool(self.household.chores.get(pk=chore.pk).removed_at) == (chore.unit == "once")

    def do_other_work(self):
        member, minutes, gift = self.member(), self.any([5, 40, 300]), self.chance(0.2)
        on = day(self.today - self.any([-1, 0, 0, 0, 3]))
        with self.refused_unless(on <= self.model.today):
            entry = extra_work.add_work("Waiting in", minutes, member, by=member, on=on, gift=gift)
            counted = minutes if self.household.counts_minutes else A_TURN
            self.model.did(entry.pk, Work(None, member.pk, on, counted))
            self.model.extras[entry.pk] = member.pk, 0 if gift or member.is_helper else counted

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
        favours = [job for job in favours if "end" in job.counted and not job.called_even]
        job = self.any(job for job in favours if job.doer in self.model.members)
        job.gift = not job.gift
        entry = Entry.objects.get(turn=job.pk, kind="done_for", undone_at=None)
        recording.set_gift(entry, job.gift, by=self.member(job.doer))

    def do_call_even(self):
        if self.chance(0.5):
            raise NoChoiceError
        recording.call_even(10**9, by=self.ada)
        self.model.call_even()

"""The steps in which members remind each other, each with its rule."""

from chores_site.news.models import News
from chores_site.rounds.daily.services import reminding
from chores_site.rounds.daily.services.reminding import Outcome
from tests.chores_site.rounds.machine.home import Home
from tests.chores_site.rounds.machine.records import OPEN

DUE = ("due", "overdue")


class RemindingSteps(Home):
    """A turn that is due gets one reminder a day, unless its holder is away."""

    def __init__(self, clock, seed):
        super().__init__(clock, seed)
        # Each has pairs of an id and the day of a reminder.
        self.turns_reminded_of, self.members_reminded = set(), set()

    def do_remind(self):
        job = self.job(*DUE) if self.chance(0.7) else self.job(*OPEN, "lapsed", "done")
        # A second try, perhaps by somebody else, must add nothing.
        for _try in range(self.any([1, 2])):
            self.remind(job, self.member(self.any(sorted(self.model.members - {job.holder}))))

    def remind(self, job, by):
        model, before = self.model, newest_news()
        is_repeated = (job.pk, model.today) in self.turns_reminded_of
        is_at_home = not model.is_away(job.holder, model.today)
        expected = []
        with self.refused_unless(model.state(job) in DUE and (is_at_home or is_repeated)):
            outcome = reminding.remind(self.turn(job), by=by)
            assert outcome == (Outcome.REPEATED if is_repeated else Outcome.SENT)
            if not is_repeated:
                expected = [(job.holder, {job.pk})]
                self.note_reminder(job.holder, {job.pk})
        assert reminders_since(before) == expected

    def do_remind_of_list(self):
        model, before = self.model, newest_news()
        member = self.any(sorted(model.members - {self.ada.pk}))
        is_repeated = (member, model.today) in self.members_reminded
        due = {job.pk for job in model.in_state(*DUE) if job.holder == member}
        named = {pk for pk in due if (pk, model.today) not in self.turns_reminded_of}
        expected = []
        with self.refused_unless(is_repeated or not model.is_away(member, model.today)):
            outcome = reminding.remind_of_list(self.member(member), by=self.ada)
            assert outcome == (Outcome.REPEATED if is_repeated else Outcome.SENT)
            if not is_repeated:
                expected = [(member, named)]
                self.note_reminder(member, named)
        assert reminders_since(before) == expected

    def note_reminder(self, member, turn_ids):
        self.members_reminded.add((member, self.model.today))
        self.turns_reminded_of.update((pk, self.model.today) for pk in turn_ids)


def newest_news():
    item = News.objects.first()
    return item.pk if item else 0


def reminders_since(news_id):
    """Return the member and the ids of the turns of each later item of news."""
    found = []
    for item in News.objects.filter(pk__gt=news_id):
        turns = [item.told.turn] if item.told.turn else item.told.turns
        found.append((item.member_id, {turn.id for turn in turns}))
    return found

"""A household on paper: it plans, repairs and lives through its rounds with no database."""

from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from types import SimpleNamespace

from allocator.problem import Person
from chores_site.households.rhythm import needs_anchor
from chores_site.rounds import life
from chores_site.rounds.life import State
from chores_site.rounds.planning import plan
from chores_site.rounds.planning.check import check_overdue, check_plan
from chores_site.rounds.planning.chore_facts import ChoreFacts
from chores_site.rounds.planning.draft import build_draft
from chores_site.rounds.planning.facts import DaysAway, EarlierTurn, MemberFacts, Past, RoundFacts
from chores_site.rounds.planning.inputs import Inputs
from chores_site.rounds.planning.repair import Repair
from chores_site.rounds.planning.slot_building import build_slots
from chores_site.rounds.planning.staggering import fill_in_first_days
from chores_site.rounds.planning.tally import Envy
from tests.chores_site.rounds.living import MONDAY, day

ADA, BEN, SAM, KIM, LEE = range(1, 6)
ENDED = (State.DONE, State.SKIPPED, State.WITHDRAWN)


@dataclass
class Round:
    starts_on: date
    ends_on: date
    first_split_on: date
    is_ahead: bool
    members: set = field(default_factory=set)
    helpers: set = field(default_factory=set)
    # By their refs, with those that were withdrawn.
    turns: dict = field(default_factory=dict)
    split: object = None

    @property
    def slots(self):
        found = [slot for slot in self.turns.values() if slot.state != State.WITHDRAWN]
        return sorted(found, key=lambda slot: (slot.chore_id, slot.first_day, slot.ref))


class PaperHome:
    def __init__(self, members=3, *, weeks=1):
        self.today, self.weeks, self.rounds = MONDAY, weeks, []
        self.members, self.chores, self.marks, self.days_away = {}, {}, {}, []
        self.paused, self.counting_from_ticks = set(), set()
        for _member in range(members):
            self.join()

    # What members set.

    def join(self, **fields):
        member_id = len(self.members) + 1
        usual = {"share_percent": 100, "joined_on": self.today, "has_left": False}
        self.members[member_id] = MemberFacts(**usual | fields)
        return member_id

    def change_member(self, member_id, **fields):
        self.members[member_id] = replace(self.members[member_id], **fields)

    def add(self, frequency, *, from_ticks=False, **fields):
        chore_id = len(self.chores) + 1
        self.chores[chore_id] = ChoreFacts(id=chore_id, frequency=frequency, planned_from=None)
        self.change(chore_id, **{"size": 20, **fields})
        if from_ticks:
            self.counting_from_ticks.add(chore_id)
        return chore_id

    def change(self, chore_id, **fields):
        if "first_due" in fields:
            given = {"first_due_given": bool(fields["first_due"]), "from_last_done": False}
            fields = given | fields
        self.chores[chore_id] = replace(self.chores[chore_id], **fields)

    def go_away(self, member_id, first, last, *repeat):
        self.days_away.append(DaysAway(member_id, day(first), day(last), *repeat))
        return self.days_away[-1]

    # What members do with turns.

    def put(self, slot):
        round = next(r for r in self.rounds if r.starts_on <= slot.day <= r.ends_on)
        round.turns[slot.ref] = slot

    def tick(self, slot):
        self.put(replace(slot, state=State.DONE, done_on=self.today))
        chore = self.chores[slot.chore_id]
        is_finished = all(s.closed for s in self.turns(chore.id) if s.team == slot.team)
        if chore.id in self.counting_from_ticks and is_finished:
            self.change(chore.id, first_due=self.today, first_due_given=False, from_last_done=True)

    def hand_over(self, slot, member_id):
        handed_to = None if member_id == slot.planned_for_id else member_id
        self.put(replace(slot, handed_to_id=handed_to, agreed=True))

    def adjust(self, slot, member_id):
        self.put(replace(slot.undecided(), planned_for_id=member_id, day=slot.day, adjusted=True))

    # Time.

    def live_until(self, number, *, ahead=False):
        """Visit the home on each day until that one, as the periodic work does."""
        while self.today < day(number):
            self.today += timedelta(1)
            self.repair()
            if (self.rounds[-1].ends_on - self.today).days == (2 if ahead else -1):
                self.split()

    def _bring_states_up_to_date(self):
        planned = self.turns()
        for round in self.rounds:
            for slot in round.slots:
                if slot.state not in (*ENDED, State.LAPSED):
                    round.turns[slot.ref] = replace(slot, state=self._state(slot, round, planned))

    def _state(self, slot, round, planned):
        later = [s.day for s in planned if s.series == slot.series and s.day > slot.day]
        turn = SimpleNamespace(
            **vars(slot),
            excused=False,
            round_ends_on=round.ends_on,
            next_day=None if slot.one_off else min(later, default=None),
        )
        return life.state_if_left(turn, self.today)

    # Planning.

    def next_round(self):
        starts_on = self.rounds[-1].ends_on + timedelta(1) if self.rounds else self.today
        ends_on = starts_on + timedelta(weeks=self.weeks, days=-1)
        return Round(starts_on, ends_on, self.today, is_ahead=starts_on > self.today)

    def draft(self, round=None):
        facts = fill_in_first_days(self.facts(round or self.next_round()).with_all_taken_in())
        return build_draft(facts, self._inputs(), build_slots(facts))

    def split(self, round=None):
        """Split the next round, or `round` again."""
        if round is None:
            round = self.next_round()
            self.rounds.append(round)
        round.turns = {ref: replace(slot, adjusted=False) for ref, slot in round.turns.items()}
        draft = self.draft(round)
        self._save(round, draft.facts, plan.search_plan(draft, self._past(round, keep=False)))
        return round

    def repair(self):
        """Return the avoidable violations that there were."""
        self._bring_states_up_to_date()
        self._withdraw_overdue()
        found, is_asked_again = [], False
        for round in self.open_rounds():
            facts = fill_in_first_days(self.facts(round))
            job = Repair(facts, self._inputs(), check_plan(facts, facts.slots), round.split)
            found += job.avoidable
            planned = None
            if job.is_needed():
                planned = job.make_plan(self._past(round, keep=job.may_share_out_again))
                self.on_repair(job, planned)
                is_asked_again |= job.frees_an_occurrence(planned)
            self._save(round, facts, planned)
            round.is_ahead = round.starts_on > self.today
        if is_asked_again:
            found += self.repair()
        return found

    def on_repair(self, job, planned):
        """A hook for tests that judge each repair."""

    def _withdraw_overdue(self):
        for round in self.rounds:
            if any(slot.state == State.OVERDUE for slot in round.slots):
                for violation in check_overdue(self.facts(round), round.slots):
                    for ref in violation.turns:
                        round.turns[ref] = replace(round.turns[ref], state=State.WITHDRAWN)

    def _save(self, round, facts, planned):
        round.members, round.helpers = set(facts.members_sharing), set(facts.helpers)
        for chore in facts.chores_planned:
            if facts.is_taking_in and not facts.has_taken_in(chore):
                chore = replace(chore, planned_from=round.starts_on)
            self.chores[chore.id] = chore
        if planned:
            withdrawn = {ref: s for ref, s in round.turns.items() if s.state == State.WITHDRAWN}
            round.turns = withdrawn | {slot.ref: slot for slot in planned.slots}
            round.split = planned.split
            self._bring_states_up_to_date()

    def facts(self, round=None):
        round = round or self.rounds[-1]
        earlier = [r for r in self.rounds if r.starts_on < round.starts_on]
        # These are the chores whose other rounds `loading.py` reads.
        anchored = {c.id for c in self.chores.values() if c.is_one_off or needs_anchor(c.frequency)}
        known = [(r, s) for r in self.rounds for s in r.turns.values() if s.chore_id in anchored]
        people = round.split.problem.people if round.is_ahead and round.split else None
        return RoundFacts(
            starts_on=round.starts_on,
            ends_on=round.ends_on,
            today=self.today,
            first_split_on=round.first_split_on,
            slots=round.slots,
            members={
                m: replace(it, is_new=m not in round.members, was_a_helper=m in round.helpers)
                for m, it in self.members.items()
            },
            chores=[chore for chore in self.chores.values() if chore.id not in self.paused],
            cannot=self._cannot(),
            days_away=list(self.days_away),
            computed_for=people and {person.ref: person.share for person in people},
            last_days={s.chore_id: s.day for r in earlier for s in r.slots},
            earlier=self._earlier_turns(earlier),
            earlier_rounds=[(r.starts_on, r.ends_on) for r in earlier],
            elsewhere=[s for r, s in known if r is not round and s.state != State.WITHDRAWN],
            withdrawn=[slot for _round, slot in known if slot.state == State.WITHDRAWN],
            last_keepers=self._last_keepers(earlier),
        )

    def _cannot(self):
        found = {}
        for (member_id, chore_id), mark in self.marks.items():
            if mark == "cannot":
                found.setdefault(chore_id, set()).add(member_id)
        return found

    def _earlier_turns(self, rounds):
        turns = [
            EarlierTurn(
                s.chore_id, s.planned_for_id, s.day, s.own, s.agreed, s.size, r is rounds[-1]
            )
            for r in rounds
            for s in r.slots
        ]
        return sorted(turns, key=lambda turn: turn.day)

    def _last_keepers(self, rounds):
        keepers = {}
        for chore in (chore for chore in self.chores.values() if chore.kind == "kept"):
            counts = (self.counts(chore.id, round) for round in reversed(rounds))
            keepers[chore.id] = list(dict.fromkeys(c.most_common(1)[0][0] for c in counts if c))
        return keepers

    def _inputs(self):
        return Inputs(
            people=[
                Person(name=str(m), ref=m) for m, it in self.members.items() if not it.has_left
            ],
            chore_names={chore_id: f"Chore {chore_id}" for chore_id in self.chores},
            marks=dict(self.marks),
            default_rate=3,
            minutes={chore.id: chore.size for chore in self.chores.values()},
        )

    def _past(self, round, *, keep):
        last = round.starts_on if keep else round.starts_on - timedelta(1)
        rounds = [r for r in reversed(self.rounds) if r.starts_on <= last]
        counts = [Counter((s.holder_id, s.chore_id) for s in r.slots if not s.own) for r in rounds]
        return Past(keep=keep, turn_counts=counts, last_turns=[], tally=Envy())

    # Reading.

    def open_rounds(self):
        return [round for round in self.rounds if round.ends_on >= self.today]

    def violations(self):
        all_facts = (self.facts(round) for round in self.open_rounds())
        return [violation for facts in all_facts for violation in check_plan(facts, facts.slots)]

    def turns(self, chore_id=None, round=None):
        """Return the turns of one chore or of all, in one round or in all, by their days."""
        slots = (slot for r in ([round] if round else self.rounds) for slot in r.slots)
        found = (slot for slot in slots if chore_id in (None, slot.chore_id))
        return sorted(found, key=lambda slot: (slot.day, slot.ref))

    def days(self, chore_id, round=None):
        """Return the days of its turns, as numbers of days after MONDAY."""
        return [(slot.day - MONDAY).days for slot in self.turns(chore_id, round)]

    def holders(self, chore_id=None, round=None):
        return [slot.holder_id for slot in self.turns(chore_id, round)]

    def counts(self, chore_id=None, round=None):
        return Counter(self.holders(chore_id, round))

    def places(self, round=None):
        return {slot.ref: (slot.holder_id, slot.day) for slot in self.turns(round=round)}

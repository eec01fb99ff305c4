"""Generated homes with every setting, the random changes that they go through, and what must hold.

A method whose name begins with `do_` is a change.
"""

from dataclasses import replace
from datetime import time, timedelta
from random import Random
from unittest.mock import patch

from allocator.details import Season
from allocator.frequency import Frequency
from chores_site.households import rhythm
from chores_site.rounds.life import Lasts, State
from chores_site.rounds.planning import plan
from chores_site.rounds.planning.availability import Availability
from chores_site.rounds.planning.check import Rule, check_plan
from chores_site.rounds.planning.handing import find_obstacle
from tests.chores_site.rounds.living import MONDAY
from tests.chores_site.rounds.planning.paper_home import PaperHome

FREQUENCIES = [
    *(Frequency(times, 1, "day") for times in (1, 2)),
    *(Frequency(1, days, "day") for days in (3, 12)),
    *(Frequency(times) for times in (1, 1, 1, 1, 2, 2, 3, 6)),
    Frequency(1, 2),
    Frequency(1, 2),
    Frequency(3, 2),
    Frequency(1, 1, "week", (3,)),
    Frequency(2, 1, "week", (1, 5)),
    Frequency(1, 2, "week", (0,)),
    Frequency(1, 1, "month"),
    Frequency(1, 1, "month", day_of_month=9),
    Frequency(1, 1, "month", nth_weekday=(2, 5)),
    Frequency(1, 1, "once"),
    Frequency(1, 1, "once"),
]
KINDS = [
    *[{}] * 4,
    *[{"in_turns": True}] * 4,
    {"people": 2},
    {"people": 3},
    {"people": 2, "in_turns": True},
    {"kind": "kept"},
    {"kind": "own"},
]
PLAIN = {"kind": "shared", "people": 1, "in_turns": False, "own_for": (), "pinned_to": None}
TIMES = [None, time(8), time(8), time(8, 15), time(8, 30), time(18)]
# Only these may take a turn away from today.
URGENT = (Rule.TURNS_EXIST, Rule.HOLDER_CAN_DO_IT, Rule.TEAMS, Rule.BUSY_DAYS)


def changes():
    return sorted(name for name in dir(RandomHome) if name.startswith("do_"))


class RandomHome(PaperHome):
    def __init__(self, seed):
        self.random, self.log = Random(seed), []
        super().__init__(self.random.randint(2, 5), weeks=self.random.choice([1, 1, 1, 2, 4]))
        # Some start shortly before a season ends.
        self.today += timedelta(self.random.choice([0, 3, 21]))
        for _chore in range(self.random.randint(3, 8)):
            self.do_add_chore()
        for _member in range(self.random.randint(0, 2)):
            self.do_be_busy()
        if self.random.random() < 0.3:
            self.do_add_a_helper()
        self.splits_ahead = self.random.random() < 0.7

    def live(self, number_of_changes):
        self.split()
        self.check()
        for _change in range(number_of_changes):
            name = self.random.choice([*changes(), *["do_next_day"] * 6, *["do_tick"] * 2])
            self.log.append(f"{self.today}: {name}")
            getattr(self, name)()
            self.repair()
            self.check()

    # What must hold.

    def check(self):
        assert [violation for violation in self.violations() if violation.avoidable] == []
        places = self.places()
        assert (self.repair(), self.places()) == ([], places), "A second repair did something."
        for round in self.open_rounds():
            for slot in round.slots:
                assert round.starts_on <= slot.first_day <= slot.day <= slot.last_day, slot
                assert slot.last_day <= round.ends_on, slot
            in_the_split = {person.ref for person in round.split.problem.people}
            assert all(self.members[member_id].share_percent for member_id in in_the_split)

    def on_repair(self, job, planned):
        def is_on_a_busy_day(slot):
            return job.facts.is_busy(slot.holder_id, slot.day)

        facts, after = job.facts, {slot.ref: slot for slot in planned.slots}
        assert len(after) == len(planned.slots)
        left = [v for v in check_plan(facts, planned.slots) if v.avoidable]
        assert [violation for violation in left if violation.rule != Rule.MEMBERS] == []
        broken = {violation.chore_id for violation in job.avoidable}
        urgent = {violation.chore_id for violation in job.avoidable if violation.rule in URGENT}
        for slot in facts.slots:
            now = after.get(slot.ref)
            if now and (now.holder_id, now.day) == (slot.holder_id, slot.day):
                continue
            assert not slot.settled, slot
            assert now is None or now.day >= facts.today or now.day == slot.day, now
            # Moving another turn of its chore can free a day for a turn that was stuck.
            leaves_a_busy_day = now and is_on_a_busy_day(slot) and not is_on_a_busy_day(now)
            assert slot.day > facts.today or slot.chore_id in urgent or leaves_a_busy_day, slot
            # The weekly rotas are judged together, and so are the chores with a clock time.
            is_a_rota = slot.chore_id in facts.chore_by_id and self.chores[slot.chore_id].is_rota
            moves_along = is_a_rota or self.chores[slot.chore_id].clock_times
            assert slot.chore_id in broken or moves_along or job.may_share_out_again, slot

    # Choosing.

    def pick(self, choices):
        choice = self.random.choice(list(choices))
        self.log.append(f"    {choice}")
        return choice

    def weekdays(self, *counts):
        return self.pick([tuple(sorted(self.random.sample(range(7), self.random.choice(counts))))])

    def current_members(self):
        return [member_id for member_id, member in self.members.items() if not member.has_left]

    def member(self):
        return self.pick(self.current_members())

    def soon(self, *offsets):
        return self.pick(self.today + timedelta(offset) for offset in offsets)

    def open_turn(self):
        """Return a turn with the facts of its round, or None for both."""
        facts = self.facts(self.random.choice(self.open_rounds()))
        chores = sorted({slot.chore_id for slot in facts.slots if not slot.settled})
        if not chores:
            return None, None
        chore_id = self.random.choice(chores)
        return self.pick(s for s in facts.slots if s.chore_id == chore_id and not s.settled), facts

    # Time.

    def do_next_day(self):
        self.live_until((self.today - MONDAY).days + 1, ahead=self.splits_ahead)

    def do_split_again(self):
        self.split(self.open_rounds()[self.pick([0, -1])])

    # Chores.

    def do_add_chore(self):
        chore_id = self.add(self.pick(FREQUENCIES), size=self.random.choice([10, 20, 45]))
        for member_id in self.members:
            self.marks[member_id, chore_id] = self.random.choice(["easy", "difficult"])
        self.do_change_kind(chore_id)
        for change, chance in (
            (self.do_change_usual_days, 0.4),
            (self.do_change_first_due, 0.4),
            (self.do_change_season, 0.1),
            (self.do_pin, 0.15),
            (self.do_change_standing_turns, 0.4),
            (self.do_change_clock_times, 0.5),
        ):
            if self.random.random() < chance:
                change(chore_id)

    def do_change_kind(self, chore_id=None):
        chore_id, fields = chore_id or self.pick(self.chores), PLAIN | self.pick(KINDS)
        if fields["kind"] == "own" and self.random.random() < 0.5:
            fields["own_for"] = (self.member(),)
        self.change(chore_id, **fields)
        self._decide_how_it_counts(chore_id)

    def _decide_how_it_counts(self, chore_id):
        chore = self.chores[chore_id]
        can_count = rhythm.is_rare(chore.frequency) and not chore.has_set_days
        if can_count and chore.kind != "own" and not chore.season:
            self.counting_from_ticks.add(chore_id)
        else:
            self.counting_from_ticks.discard(chore_id)
            self.change(chore_id, from_last_done=False)

    def do_change_frequency(self):
        chore, new = self.chores[self.pick(self.chores)], self.pick(FREQUENCIES)
        first_due = chore.first_due
        if first_due and rhythm.needs_anchor(chore.frequency) and rhythm.needs_anchor(new):
            first_due = rhythm.move_anchor(chore.frequency, new, first_due, self.today)
        elif first_due and first_due < self.today:
            first_due = None
        self.change(chore.id, frequency=new, first_due=first_due, first_due_given=False)
        self._decide_how_it_counts(chore.id)

    def do_change_usual_days(self, chore_id=None):
        self.change(chore_id or self.pick(self.chores), usual_days=self.weekdays(0, 1, 1, 2, 3))

    def do_change_first_due(self, chore_id=None):
        self.change(chore_id or self.pick(self.chores), first_due=self.soon(-9, 0, 1, 2, 5, 11))

    def do_change_season(self, chore_id=None):
        chore_id = chore_id or self.pick(self.chores)
        self.change(chore_id, season=self.pick([None, Season(4, 9), Season(11, 3)]))
        self._decide_how_it_counts(chore_id)

    def do_pin(self, chore_id=None):
        chore, member_id = self.chores[chore_id or self.pick(self.chores)], self.member()
        if chore.kind != "own" and self.marks.get((member_id, chore.id)) != "cannot":
            self.change(chore.id, pinned_to=self.pick([member_id, member_id, None]))

    def do_change_standing_turns(self, chore_id=None):
        chore = self.chores[chore_id or self.pick(self.chores)]
        able = [m for m in self.current_members() if self.marks.get((m, chore.id)) != "cannot"]
        weekdays = chore.frequency.weekdays or range(7)
        chosen = [day for day in weekdays if able and self.random.random() < 0.5]
        self.change(chore.id, standing=tuple((day, self.pick(able)) for day in chosen))

    def do_change_clock_times(self, chore_id=None):
        times = (self.pick(TIMES), self.pick(TIMES))
        self.change(chore_id or self.pick(self.chores), clock_times=times if any(times) else ())

    def do_pause_or_resume(self):
        self.paused ^= {self.pick(self.paused or self.chores)}

    # Members.

    def do_mark(self):
        member_id, chore = self.member(), self.chores[self.pick(self.chores)]
        is_pinned = member_id in (chore.pinned_to, *dict(chore.standing).values())
        if not is_pinned and self.members[member_id].share_percent:
            self.marks[member_id, chore.id] = self.pick(["cannot", "cannot", "easy"])

    def do_be_busy(self):
        self.change_member(self.member(), busy_days=self.weekdays(0, 1, 1, 2, 4, 6))

    def do_change_share(self):
        member_id, share = self.member(), self.pick([100, 100, 60, 25, 0, 0])
        if share or self._others_share(member_id):
            self.change_member(member_id, share_percent=share)
            if not share:
                self._make_a_helper(member_id)

    def do_add_a_helper(self):
        if len(self.current_members()) < 6:
            self._make_a_helper(self.join(share_percent=0))

    def _make_a_helper(self, member_id):
        self.marks = {key: mark for key, mark in self.marks.items() if key[0] != member_id}
        for chore in self.chores.values():
            if chore.kind != "own" and self.random.random() < 0.3:
                self.change(chore.id, pinned_to=member_id)

    def _others_share(self, member_id):
        return any(self.members[m].share_percent for m in self.current_members() if m != member_id)

    def do_go_away(self):
        first = (self.soon(0, 0, 1, 3, 6) - MONDAY).days
        member_id = self.pick([*self.current_members() * 2, None])
        if self.random.random() < 0.2:
            self.go_away(member_id, first, 999, *self.pick([(2, 1), (7, 2)]))
        else:
            self.go_away(member_id, first, first + self.pick([0, 1, 3, 9]))

    def do_come_home(self):
        if coming := [away for away in self.days_away if away.last_day >= self.today]:
            away = self.pick(coming)
            self.days_away.remove(away)
            self.days_away.append(away._replace(last_day=self.today - timedelta(1)))

    def do_join_or_leave(self):
        if len(self.current_members()) < self.pick([3, 5]):
            self.join(is_ready=self.pick([True, False]))
            return
        member_id = self.member()
        if not self._others_share(member_id):
            return
        self.change_member(member_id, has_left=True, busy_days=())
        for chore in self.chores.values():
            if chore.pinned_to == member_id:
                self.change(chore.id, pinned_to=None)
            others = tuple(turn for turn in chore.standing if turn[1] != member_id)
            self.change(chore.id, standing=others)

    # Turns.

    def do_tick(self):
        late = [slot for slot in self.turns() if slot.state in (State.DUE, State.OVERDUE)]
        rare = [slot for slot in late if slot.lasts == Lasts.UNTIL_DONE]
        if slot := self.pick(rare or late) if late else self.open_turn()[0]:
            self.tick(slot)

    def do_skip(self):
        slot, facts = self.open_turn()
        for other in facts.slots if slot else ():
            if other.team == slot.team and not other.closed:
                self.put(replace(other, state=State.SKIPPED))

    def do_move(self):
        slot, facts = self.open_turn()
        if slot and (days := Availability(facts).days_to_move_to(slot)):
            to = self.pick(days)
            for other in facts.slots:
                if other.team == slot.team:
                    self.put(replace(other.on(to), agreed=True))

    def do_hand_over(self):
        slot, taker = self._turn_and_taker()
        if slot:
            self.hand_over(slot, taker)

    def do_adjust(self):
        slot, taker = self._turn_and_taker()
        if slot and not slot.handed_to_id and taker in self._members_of(slot):
            self.adjust(slot, taker)

    def _members_of(self, slot):
        round = next(round for round in self.open_rounds() if slot.day <= round.ends_on)
        return [person.ref for person in round.split.problem.people]

    def _turn_and_taker(self):
        (slot, facts), taker = self.open_turn(), self.member()
        if slot is None or taker == slot.holder_id or facts.is_away(taker, slot.day):
            return None, None
        names = {"chore": "", "name": ""}
        return (
            (None, None)
            if find_obstacle(Availability(facts), slot, taker, names)
            else (slot, taker)
        )


def live_through(seed, number_of_changes):
    home, draws = RandomHome(seed), Random(seed)
    try:
        with patch.object(plan, "new_seed", lambda: draws.randrange(10**9)):
            home.live(number_of_changes)
    except Exception as error:
        error.add_note("\n".join([*home.log, f"Again: make soak SEED={seed} MINUTES=0"]))
        raise

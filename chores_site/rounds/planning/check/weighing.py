"""Rules 5 to 10 together, and whether what they find is avoidable.

A step counts if it lessens the finding, and adds to no finding of the same or an earlier rank.

Say that Ada has the bathroom for a second week, because it is usually on Saturday, which is Ben's
busy day. Giving it to Ben on Friday breaks only rule 8, so breaking rule 7 was avoidable. After
that step, going back to Saturday would break rule 6 or rule 7, so breaking rule 8 is not.
"""

from collections.abc import Iterator, Mapping, Sequence

from chores_site.rounds.planning.check import overlaps, rotas, settings
from chores_site.rounds.planning.check.findings import Finding, Key
from chores_site.rounds.planning.check.judged import JudgedPlan, refs, still_open
from chores_site.rounds.planning.check.steps import Step, Steps
from chores_site.rounds.planning.check.violations import Cause, Fact, Rule, Violation
from chores_site.rounds.planning.facts import RoundFacts
from chores_site.rounds.planning.slot import Slot

RULES_FOR_A_CHORE = {
    Rule.PINS: settings.pins,
    Rule.BUSY_DAYS: settings.busy_days,
    Rule.ROTAS: rotas.rotas,
    Rule.USUAL_DAYS: settings.usual_days,
    Rule.SPACING: settings.spacing,
}


class SettingsCheck:
    def __init__(self, facts: RoundFacts, slots: Sequence[Slot]) -> None:
        plan = JudgedPlan(facts, slots)
        self._plan = plan
        self._chores = facts.chore_by_id
        self._slots = {pk: plan.by_chore[pk] for pk in self._chores if plan.by_chore[pk]}
        rota_ids = {
            pk
            for pk, of_chore in self._slots.items()
            if self._chores[pk].is_rota and not rotas.is_left_alone(of_chore)
        }
        self._weekly_rotas = {pk for pk in rota_ids if self._chores[pk].is_weekly_or_rarer}
        self._timed = {pk for pk in self._slots if self._chores[pk].clock_times}
        self._steps = Steps(plan, rota_ids, self._weekly_rotas)
        self._findings = list(self._find(self._slots, up_to=Rule.OVERLAPS))
        self._excess = {finding.key: finding.excess for finding in self._findings}

    def violations(self) -> Iterator[Violation]:
        for finding in self._findings:
            step, gave_way_to = self._look_for_a_step(finding)
            turns = still_open(finding.turns) or finding.turns
            yield Violation(
                finding.rule,
                finding.cause,
                finding.chore_id,
                refs(turns),
                finding.member_id,
                turns[0].day,
                gave_way_to,
                step,
            )
        for chore_id, slots in self._slots.items():
            yield from settings.stand_ins(self._plan, self._chores[chore_id], slots)

    def independent_steps(self, stuck: set[Key]) -> list[Step]:
        """Return steps that cannot affect each other, for the earliest rules first.

        Findings in `stuck` are passed over, and those that have no step are added to it.
        """
        steps: list[Step] = []
        touched: set[int] = set()
        for finding in sorted(self._findings, key=lambda finding: finding.rule):
            chore_ids = {slot.chore_id for slot in finding.turns}
            if chore_ids & self._weekly_rotas:
                # The weekly rotas are judged together.
                chore_ids |= self._weekly_rotas
            if finding.rule == Rule.OVERLAPS:
                # So are the chores with a clock time.
                chore_ids |= self._timed
            if finding.key in stuck or chore_ids & touched:
                continue
            step, _in_the_way = self._look_for_a_step(finding)
            if step:
                steps.append(step)
                touched |= chore_ids
            else:
                stuck.add(finding.key)
        return steps

    def _find(self, by_chore: Mapping[int, list[Slot]], up_to: Rule) -> Iterator[Finding]:
        """Yield what the rules up to that rank find, if these chores have these turns."""
        for chore_id, slots in by_chore.items():
            for rule, judge in RULES_FOR_A_CHORE.items():
                if rule <= up_to:
                    yield from judge(self._plan, self._chores[chore_id], slots)
        if up_to >= Rule.ROTAS and by_chore.keys() & self._weekly_rotas:
            weekly = {pk: by_chore.get(pk, self._slots[pk]) for pk in sorted(self._weekly_rotas)}
            yield from rotas.piled_up(self._plan, weekly)
        if up_to >= Rule.OVERLAPS and by_chore.keys() & self._timed:
            timed = {pk: by_chore.get(pk, self._slots[pk]) for pk in sorted(self._timed)}
            yield from overlaps.overlaps(self._plan, timed)

    def _look_for_a_step(self, finding: Finding) -> tuple[Step, Rule | Fact | None]:
        """Return the least disturbing step that counts. Without one, return what is in the way."""
        holds = {slot: self._steps.what_holds(slot, finding.rule) for slot in finding.turns}
        movable = [slot for slot in finding.turns if not holds[slot]]
        must_all_move = finding.cause == Cause.SAME_KEEPER
        if not movable or (must_all_move and len(movable) < len(finding.turns)):
            reasons = [reason for reason in holds.values() if reason]
            return (), reasons[-1]
        in_the_way: list[Rule] = []
        for step in self._steps.to_try(finding, movable):
            after = self._findings_after(step, finding.rule)
            if finding.key in after and after[finding.key].excess >= finding.excess:
                continue
            worse = [f.rule for key, f in after.items() if f.excess > self._excess.get(key, 0)]
            if finding.rule > Rule.ROTAS and self._divides_a_kept_chore(step):
                worse.append(Rule.ROTAS)
            if not worse:
                return step, None
            in_the_way.append(min(worse))
        if in_the_way:
            return (), max(in_the_way)
        return (), self._why_no_step(finding, movable)

    def _divides_a_kept_chore(self, step: Step) -> bool:
        """Return whether the step takes a turn of a kept chore from a member who has others of it.

        Rule 7 misses that if the others cannot move, as the new holder then passes for the keeper.
        """
        for changed in step:
            if self._chores[changed.chore_id].kind != "kept":
                continue
            holders = {slot.ref: slot.holder_id for slot in self._slots[changed.chore_id]}
            holder = holders.pop(changed.ref)
            if changed.holder_id != holder and holder in holders.values():
                return True
        return False

    def _findings_after(self, step: Step, up_to: Rule) -> dict[Key, Finding]:
        changed = {slot.ref: slot for slot in step}
        by_chore = {}
        for chore_id in {slot.chore_id for slot in step}:
            by_chore[chore_id] = [changed.get(slot.ref, slot) for slot in self._slots[chore_id]]
        return {finding.key: finding for finding in self._find(by_chore, up_to)}

    def _why_no_step(self, finding: Finding, movable: list[Slot]) -> Rule | Fact:
        for slot in movable:
            if any(hand.chosen for hand in self._steps.teams[slot.team]):
                return Rule.CHOICES_STAY
        if finding.rule == Rule.OVERLAPS:
            return Fact.NOBODY_THERE
        steps_to_busy_days = self._steps.moves(finding, movable, even_if_busy=True)
        if finding.rule > Rule.BUSY_DAYS and any(steps_to_busy_days):
            return Rule.BUSY_DAYS
        return Fact.NOBODY_THERE

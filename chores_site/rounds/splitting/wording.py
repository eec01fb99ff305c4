"""What a repair has changed, and which settings a plan does not meet, in sentences."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date

from django.db.models import Model
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.explanation.words import listed
from allocator.names import isolated
from allocator.problem import MAX_TURNS
from chores_site.households.days import on_day
from chores_site.households.models import Chore, Household, Member
from chores_site.rounds.models import Round, Turn
from chores_site.rounds.naming import name_turn
from chores_site.rounds.planning.check import Cause, Fact, Rule, Violation
from chores_site.rounds.planning.slot import Slot
from chores_site.rounds.splitting.services.repairing import Change, Outcome

TURNS_NAMED = 4


class _Names:
    def __init__(self, household: Household) -> None:
        self.members = household.members.in_bulk()
        self.chores = household.chores.in_bulk()

    def turns(self, slots: Iterable[Slot]) -> str:
        """Name turns with their times of day, in the order of a list. A team is named once."""
        turns = []
        for slot in sorted(slots, key=lambda slot: slot.chore_id):
            chore = self.chores[slot.chore_id]
            turns.append(Turn(chore=chore, number=slot.number, day=slot.day or slot.first_day))
        turns.sort(key=lambda turn: turn.place_in_the_day)
        named = dict.fromkeys(name_turn(turn) for turn in turns)
        return listed(list(named), most=TURNS_NAMED)

    def on_days(self, jobs: set[tuple[date, int]]) -> str:
        """Name jobs, each a day and a chore's id, in the order of their days."""
        named = [on_day(self.chores[chore_id].name, day) for day, chore_id in sorted(jobs)]
        return listed(named, most=TURNS_NAMED)


def describe_outcome(
    outcome: Outcome, subjects: Sequence[Model], household: Household
) -> list[str]:
    """Name the turns that a change has moved, and those that do not follow the changed settings."""
    unmet = [violation for violation in outcome.unmet if _is_about(violation, subjects)]
    if not outcome.changes and not unmet:
        return []
    names = _Names(household)
    return _describe_changes(outcome.changes, names) + _describe_unmet(unmet, names)


def describe_unmet(round: Round) -> list[str]:
    """Name the settings that a round cannot meet, except what its page says elsewhere."""
    shown = []
    for violation in map(Violation.from_json, round.unmet):
        is_left_out = violation.cause == Cause.MISSING and not _is_past_the_limit(violation)
        if not is_left_out and violation.gave_way_to != Rule.CHOICES_STAY:
            shown.append(violation)
    return _describe_unmet(shown, _Names(round.household)) if shown else []


def _is_past_the_limit(violation: Violation) -> bool:
    return violation.gave_way_to == Fact.TURN_LIMIT


def _is_about(violation: Violation, subjects: Sequence[Model]) -> bool:
    for subject in subjects:
        if isinstance(subject, Chore):
            if subject.pk == violation.chore_id or _is_past_the_limit(violation):
                return True
        elif isinstance(subject, Member) and subject.pk == violation.member_id:
            return violation.cause != Cause.MISSING
    return False


def _describe_changes(changes: Sequence[Change], names: _Names) -> list[str]:
    added, dropped, moved = [], [], []
    taken_over: dict[int, list[Slot]] = defaultdict(list)
    owed: dict[int, list[Slot]] = defaultdict(list)
    for before, after in changes:
        if after is None:
            if before:
                dropped.append(before)
        elif before is None:
            added.append(after)
        elif after.holder_id is None or after.holder_id == before.holder_id:
            moved.append(after)
        else:
            taken_over[after.holder_id].append(after)
            if after.covered and after.planned_for_id:
                owed[after.planned_for_id].append(after)
    sentences = []
    for member_id, slots in taken_over.items():
        values = {"name": names.members[member_id], "turns": names.turns(slots)}
        sentences.append(_("%(name)s takes over %(turns)s.") % values)
    for member_id, slots in owed.items():
        text = ngettext(
            "A busy day does not shrink a share, so %(name)s makes up for %(count)d turn later.",
            "A busy day does not shrink a share, so %(name)s makes up for %(count)d turns later.",
            len(slots),
        )
        sentences.append(text % {"name": names.members[member_id], "count": len(slots)})
    for text, slots in (
        (_("On another day: %(turns)s."), moved),
        (_("Added: %(turns)s."), added),
        (_("Dropped: %(turns)s."), dropped),
    ):
        if slots:
            sentences.append(text % {"turns": names.turns(slots)})
    return sentences


def _describe_unmet(unmet: Sequence[Violation], names: _Names) -> list[str]:
    """Return what is not met and why, with like violations together."""
    if any(map(_is_past_the_limit, unmet)):
        text = _(
            "A round can have at most %d turns. Make some chores less frequent, or the "
            "round shorter."
        )
        return [text % MAX_TURNS]
    groups: dict[tuple[str, int | None, str], list[Violation]] = defaultdict(list)
    for violation in unmet:
        if what := _what_is_unmet(violation):
            member_id = violation.member_id if "%(name)s" in what else None
            groups[what, member_id, _why(violation)].append(violation)
    sentences = []
    for (what, member_id, why), violations in groups.items():
        days = {(v.day, v.chore_id) for v in violations if v.day and v.chore_id}
        chores = {isolated(names.chores[chore_id].name) for _day, chore_id in days}
        values = {
            "turns": names.on_days(days),
            "chores": listed(sorted(chores), most=TURNS_NAMED),
            "name": names.members[member_id] if member_id else "",
        }
        sentences.append(f"{what % values} {why}")
    return sentences


def _what_is_unmet(violation: Violation) -> str | None:
    """Return the sentence that describes the violation, or None if it is not worth one.

    A rota gets none if it is only as even as other rotas and past turns allow.
    """
    if violation.cause == Cause.TOO_FEW and violation.gave_way_to == Rule.BUSY_DAYS:
        return _("%(name)s has less than their part of %(chores)s.")
    return {
        Cause.MISSING: _("Somebody is missing for %(turns)s."),
        Cause.NOT_WITH_PINNED: _("Pinned to %(name)s, but with somebody else: %(turns)s."),
        Cause.BUSY: _("On a day when %(name)s is busy: %(turns)s."),
        Cause.OFF_USUAL_DAY: _("Not on its usual day: %(turns)s."),
        Cause.OFF_DUE_DAY: _("Over two days from when it falls due: %(turns)s."),
        Cause.AT_THE_SAME_TIME: _("At the same time as another turn of %(name)s: %(turns)s."),
    }.get(violation.cause)


def _why(violation: Violation) -> str:
    if violation.cause == Cause.NOT_WITH_PINNED and violation.gave_way_to == Fact.NOBODY_THERE:
        return _("They are not there to do it.")
    reasons: dict[Rule | Fact | None, str] = {
        Fact.PLANNED_FOR_TODAY: _("A turn that is planned for today stays."),
        Rule.CHOICES_STAY: _("That was agreed, or adjusted by hand."),
        Rule.PINS: _("A pin comes first."),
        Rule.BUSY_DAYS: _("Busy days come first."),
        Rule.ROTAS: _("Taking it in turns comes first."),
        Rule.USUAL_DAYS: _("The usual day comes first."),
    }
    return reasons.get(violation.gave_way_to, _("Nobody else is free to do it then."))

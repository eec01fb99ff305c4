"""Why a repair changed each turn: the violation that moved it, as a kind of news."""

from collections.abc import Sequence
from typing import NamedTuple

from chores_site.households.models import Household
from chores_site.news.kinds import Kind
from chores_site.rounds.planning.check import Cause, Rule, Violation
from chores_site.rounds.planning.repair import Repair

_KINDS = {
    Cause.LEFT: Kind.LEFT,
    Cause.CANNOT: Kind.CANNOT,
    Cause.HELPER: Kind.HELPER,
    Cause.AWAY: Kind.AWAY,
    Cause.NOT_WITH_PINNED: Kind.PINNED,
    Cause.BUSY: Kind.BUSY,
    Cause.OFF_USUAL_DAY: Kind.USUAL_DAY,
    Cause.OFF_DUE_DAY: Kind.DUE_DAY,
    Cause.AT_THE_SAME_TIME: Kind.MENDED,
    Cause.NEWCOMER: Kind.JOINED,
    Cause.SHARES: Kind.SHARES,
}


class Reason(NamedTuple):
    kind: Kind
    # The member whom it is about.
    member_id: int | None = None


class Reasons:
    def __init__(self, job: Repair, withdrawn: Sequence[Violation], household: Household) -> None:
        """Collect the repair's violations, and those of the `withdrawn` overdue turns.

        The repair may deal those turns again.
        """
        self._facts, self._household = job.facts, household
        self._violations = [*withdrawn, *job.avoidable]

    def of_turn(self, ref: str, chore_id: int) -> Reason:
        """Return the reason of the violation that names the turn, or else of one it moved with."""
        naming_it = [v for v in self._violations if _names(v, ref)]
        of_members = [v for v in self._violations if v.rule == Rule.MEMBERS]
        # Whoever joins or leaves changes the others' shares too, and is the better reason.
        of_members.sort(key=lambda violation: violation.cause == Cause.SHARES)
        of_its_chore = [v for v in self._violations if v.chore_id == chore_id]
        # A rota that only follows a change of members is no reason of its own.
        direct = [violation for violation in naming_it if violation.rule != Rule.ROTAS]
        for candidates in (direct, of_members, naming_it, of_its_chore, self._violations):
            if candidates:
                return self._reason(candidates[0])
        return Reason(Kind.CALLED_EVEN)

    def _reason(self, violation: Violation) -> Reason:
        if violation.rule == Rule.ROTAS:
            return Reason(Kind.ROTA)
        if violation.cause == Cause.AWAY and self._is_everybody_away(violation):
            return Reason(Kind.ALL_AWAY)
        if kind := _KINDS.get(violation.cause):
            return Reason(kind, violation.member_id)
        return Reason(self._why_other_turns_are_called_for(violation))

    def _is_everybody_away(self, violation: Violation) -> bool:
        return violation.day is not None and self._facts.is_away(None, violation.day)

    def _why_other_turns_are_called_for(self, violation: Violation) -> Kind:
        """Return the kind of news for rules 1 and 3.

        Their violations do not say what changed, so look at the household's revisions.
        """
        household = self._household
        if violation.chore_id is None:
            return Kind.MENDED
        chore = self._facts.chore_by_id.get(violation.chore_id)
        if chore is None or not self._facts.has_taken_in(chore):
            return Kind.MENDED
        if chore.from_last_done and chore.first_due == self._facts.today:
            return Kind.DUE_DAY
        if household.away_revision == household.revision:
            return Kind.HOME_AGAIN
        if violation.cause == Cause.MISSING and household.chores_revision < household.revision:
            return Kind.TURN_OWED
        return Kind.MENDED


def _names(violation: Violation, ref: str) -> bool:
    return ref in violation.turns or any(slot.ref == ref for slot in violation.step)

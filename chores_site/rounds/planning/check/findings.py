"""A broken setting, before the check has looked for a step that removes it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from chores_site.rounds.planning.check.violations import Cause, Rule
from chores_site.rounds.planning.slot import Slot

Key = tuple[Cause, int | None, int | str | None]


@dataclass(frozen=True)
class Finding:
    rule: Rule
    cause: Cause
    chore_id: int | None
    # The job or the member that the finding is about. This identifies it again after a step.
    subject: int | str | None
    # A step has to change one of these.
    turns: Sequence[Slot]
    member_id: int | None = None
    # By how much the rule is broken, such as two turns too many. A step has to lower it.
    excess: int = 1
    # The only members, or days, that are worth trying. None for any.
    takers: Sequence[int] | None = None
    days: Sequence[date] | None = None

    @property
    def key(self) -> Key:
        return self.cause, self.chore_id, self.subject

"""Whether one turn can change hands, by a swap or by an admin's adjustment."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from chores_site.households.errors import Refusal, RefusedError
from chores_site.rounds import life
from chores_site.rounds.planning.availability import Availability
from chores_site.rounds.planning.slot import Slot

# The new member's id for each turn's ref.
Moves = Mapping[str, int]


def find_obstacle(
    availability: Availability, slot: Slot, member_id: int, names: Mapping[str, object]
) -> RefusedError | None:
    """Return why the turn cannot go to the member, or None. Days away are not checked.

    `names` has the "chore" and the "name" for the message.
    """
    facts = availability.facts
    chore = facts.chore_by_id.get(slot.chore_id)
    if slot.own:
        return RefusedError(Refusal.CANNOT_MOVE, _("Everyone does their own “%(chore)s”.") % names)
    if not chore or not life.can_change_hands(slot.state, slot.lasts):
        message = _("That turn of “%(chore)s” is done or past.")
        return RefusedError(Refusal.CANNOT_MOVE, message % names)
    # A standing turn can change hands for one week. A chore that is always theirs cannot.
    if slot.holder_id == chore.pinned_to == chore.pinned_member(slot):
        return RefusedError(Refusal.CANNOT_MOVE, _("“%(chore)s” is pinned.") % names)
    if member_id in facts.helpers and not facts.is_pinned_to(member_id, slot):
        message = _("%(name)s is a helper, and has only the chores that are chosen for them.")
        return RefusedError(Refusal.CANNOT_TAKE, message % names)
    if not availability.can_do(member_id, slot):
        return cannot_take(names)
    partners = (s for s in facts.slots if s.team == slot.team and s.ref != slot.ref)
    if any(member_id in (s.planned_for_id, s.handed_to_id) for s in partners):
        message = _("%(name)s has a part in that turn of “%(chore)s” already.")
        return RefusedError(Refusal.CANNOT_TAKE, message % names)
    return None


def cannot_take(names: Mapping[str, object]) -> RefusedError:
    message = _("%(name)s can’t do “%(chore)s”, or is away then.")
    return RefusedError(Refusal.CANNOT_TAKE, message % names)

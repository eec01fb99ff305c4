"""Members suggest chores and times, and an admin answers."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from allocator.sheets.words.typed import read_typed
from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Chore, Event, Household, Member, Suggestion
from chores_site.households.services import chores
from chores_site.households.typed import chore_from_line

MOST_A_MEMBER = 10


@transaction.atomic
def suggest(
    *, by: Member, text: str = "", chore: Chore | None = None, minutes: int | None = None
) -> None:
    """Store a suggestion, replacing the member's earlier one for the same thing."""
    if chore:
        access.require(access.may_reach(by, chore.household_id))
    by.household.lock()
    Suggestion.objects.update_or_create(
        member=by, text=text, chore=chore, defaults={"minutes": minutes}
    )
    if Suggestion.objects.filter(member=by).count() > MOST_A_MEMBER:
        message = _("You have %d suggestions waiting. Give an admin time to answer them.")
        raise RefusedError(Refusal.TOO_MANY, message % MOST_A_MEMBER)


@transaction.atomic
def answer(suggestion: Suggestion, accepted: bool, *, by: Member) -> None:
    access.require_admin(by, suggestion.member.household)
    by.household.lock()
    if not Suggestion.objects.filter(pk=suggestion.pk).delete()[0]:
        return
    if suggestion.chore_id:
        chore = by.household.chores.get(pk=suggestion.chore_id)
        chore.set_minutes(suggestion.minutes)
    elif accepted:
        chore = _new_chore(suggestion.text, by.household)
    else:
        chore = Chore(name=read_typed(suggestion.text).name)
    if accepted:
        chores.save(chore, by=by)
    Event.record("accepted" if accepted else "declined", by, chore.name, for_=[suggestion.member])


def _new_chore(text: str, household: Household) -> Chore:
    try:
        chore = chore_from_line(text, household.current_members())
    except ValidationError as error:
        # A member whom it names may have left since it was suggested.
        raise RefusedError(Refusal.CANNOT_SPLIT, error.messages[0]) from error
    chore.household = household
    return chore

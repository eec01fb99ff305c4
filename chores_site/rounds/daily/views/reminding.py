"""Reminding somebody else of a turn, or of their list."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from chores_site.households import access
from chores_site.households.models import Member
from chores_site.households.queries import find
from chores_site.households.views.replies import refusals_flashed, refused
from chores_site.rounds.daily.services import reminding
from chores_site.rounds.daily.services.reminding import Outcome
from chores_site.rounds.queries import turns_of
from chores_site.web.http import posted_id


@require_POST
@access.members_only
def remind(request: HttpRequest, me: Member, turn_id: int) -> HttpResponse:
    turn = find(turns_of(me.household).not_withdrawn(), turn_id)
    if turn is None:
        return refused(request, _("That turn is no longer part of the plan."), status=404)
    with refusals_flashed(request):
        outcome = reminding.remind(turn, by=me, holder_id=posted_id(request, "holder"))
        _report(request, outcome, turn.holder)
    sheet = reverse("turn_sheet", args=[me.household_id, turn.pk])
    if "board" in request.POST:
        return redirect(f"{sheet}?board")
    return redirect(sheet)


@require_POST
@access.members_only
def remind_of_list(request: HttpRequest, me: Member, member_id: int) -> HttpResponse:
    member = access.housemate(me, member_id)
    with refusals_flashed(request):
        _report(request, reminding.remind_of_list(member, by=me), member)
    if "shown" in request.POST:
        return redirect("turns_of", me.household_id, member.pk)
    return redirect("my_turns", me.household_id)


def _report(request: HttpRequest, outcome: Outcome, member: Member) -> None:
    """Flash the reminder's outcome. `remind.js` posts in `passed_on` how it shared the message."""
    names = {"name": member}
    passed_on = request.POST.get("passed_on")
    if outcome == Outcome.REPEATED:
        messages.info(request, _("There has been a reminder today already, so none was added."))
    elif outcome == Outcome.SENT:
        messages.success(request, _("A reminder is on its way to %(name)s.") % names)
    elif outcome == Outcome.HELD:
        text = _("It is night, so %(name)s’s phone gets it in the morning, if it is still needed.")
        messages.success(request, text % names)
    elif passed_on == "shared":
        messages.success(request, _("Shared. Thank you for passing it on."))
    elif passed_on == "copied":
        messages.success(request, _("Copied. Paste it into a message to %(name)s.") % names)
    else:
        messages.info(request, _("Copy the message below, and send it to %(name)s.") % names)

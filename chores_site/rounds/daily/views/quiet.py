"""Answering the question that a member is asked after two rounds without a tick."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from chores_site.accounts.limits import limited
from chores_site.households import access
from chores_site.households.models import Member
from chores_site.households.views.replies import refusals_flashed, refused
from chores_site.rounds.daily.services import quiet
from chores_site.rounds.splitting.services import absences


@require_POST
@limited("split")
@access.members_only
def answer(request: HttpRequest, me: Member, member_id: int) -> HttpResponse:
    member = access.housemate(me, member_id)
    given = request.POST.get("answer")
    access.require(access.may_act_for(me, member))
    if given == "ticks":
        quiet.count_ticks_again(member, by=me)
        messages.success(request, _("Saved."))
        return redirect("balance", me.household_id)
    if given not in list(quiet.Answer):
        return refused(request, _("Choose one of the answers."), status=400)
    with refusals_flashed(request):
        if not quiet.note_answer(member, quiet.Answer(given), by=me):
            messages.info(request, _("That has been answered already."))
        else:
            if given == quiet.Answer.SITS_OUT:
                absences.sit_out(member, by=me)
            messages.success(request, _("Saved."))
    return redirect("my_turns", me.household_id)

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from chores_site.accounts.limits import limited
from chores_site.households import access
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.models import Member
from chores_site.http import page, posted
from chores_site.rounds.forms import AbsenceForm
from chores_site.rounds.services import absences


@page
@limited("split")
@access.members_only
def away(request: HttpRequest, me: Member) -> HttpResponse:
    form = AbsenceForm(me, posted(request))
    if form.is_valid():
        with refusals_shown(form):
            count = absences.add(form.absence(), by=me)
            text = ngettext(
                "Saved. %d turn fell on those days, and is no longer on them.",
                "Saved. %d turns fell on those days, and are no longer on them.",
                count,
            )
            messages.success(request, text % count if count else _("Saved."))
            return redirect("away", me.household_id)
    coming = me.household.absences.filter(
        last_day__gte=me.household.today(), member__removed_at=None
    ).select_related("member")
    return render(request, "rounds/away.html", {"form": form, "absences": coming})


@require_POST
@access.members_only
def remove(request: HttpRequest, me: Member, absence_id: int) -> HttpResponse:
    absence = get_object_or_404(me.household.absences, pk=absence_id)
    access.require(access.may_act_for(me, absence.member_id))
    absences.remove(absence)
    messages.success(request, _("Removed. Turns that were moved stay moved until a new split."))
    return redirect("away", me.household_id)

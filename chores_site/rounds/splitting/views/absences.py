from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from chores_site.accounts.limits import limited
from chores_site.households import access
from chores_site.households.days import read_weekdays
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.models import Member
from chores_site.households.services import members
from chores_site.rounds.queries import coming_absences
from chores_site.rounds.splitting.forms import AbsenceForm, BusyDaysForm
from chores_site.rounds.splitting.services import absences
from chores_site.web.http import page, posted


@page
@limited("split")
@access.members_only
def away(request: HttpRequest, me: Member) -> HttpResponse:
    form = AbsenceForm(me, posted(request), away=request.GET.get("who"))
    if form.is_valid():
        absence = form.absence()
        absences.add(absence, by=me)
        longer = absences.covering(absence)
        if longer and longer.days_away != absence.days_away:
            message = _("These days are within %s. To shorten that, change it here.") % longer
            messages.info(request, message)
            return redirect("edit_absence", me.household_id, longer.pk)
        messages.success(request, _("Saved."))
        return redirect("away", me.household_id)
    return _show(request, me, form)


@require_POST
@limited("split")
@access.members_only
def set_busy_days(request: HttpRequest, me: Member, member_id: int) -> HttpResponse:
    member = access.housemate(me, member_id)
    form = BusyDaysForm(request.POST)
    access.require(access.may_act_for(me, member))
    if form.is_valid():
        with refusals_shown(form, "busy_days"):
            members.set_busy_days(member, form.cleaned_data["busy_days"], by=me)
            messages.success(request, _("Saved."))
            return redirect(reverse("away", args=[me.household_id]) + f"?who={member.pk}")
    return _show(request, me, AbsenceForm(me), (member, form))


def _show(
    request: HttpRequest,
    me: Member,
    form: AbsenceForm,
    refused: tuple[Member, BusyDaysForm] | None = None,
) -> HttpResponse:
    everyone = list(me.household.current_members())
    if refused:
        member, busy_form = refused
    else:
        member = me
        if me.is_admin:
            by_id = {str(other.pk): other for other in everyone}
            member = by_id.get(request.GET.get("who", ""), me)
        busy_form = BusyDaysForm(initial={"busy_days": read_weekdays(member.busy_days)})
    context = {
        "form": form,
        "absences": coming_absences(me.household),
        "member": member,
        "busy_form": busy_form,
        "others": [m for m in everyone if m != member and (m.busy_days or me.is_admin)],
    }
    return render(request, "rounds/away.html", context)


@page
@limited("split")
@access.members_only
def edit(request: HttpRequest, me: Member, absence_id: int) -> HttpResponse:
    absence = get_object_or_404(coming_absences(me.household), pk=absence_id)
    access.require(access.may_set_days_away(me, absence.member))
    form = AbsenceForm(me, posted(request), stored=absence)
    if form.is_valid():
        absences.change(absence, form.absence(), by=me)
        messages.success(request, _("Saved."))
        return redirect("away", me.household_id)
    return render(request, "rounds/edit_absence.html", {"form": form, "absence": absence})


@require_POST
@limited("split")
@access.members_only
def remove(request: HttpRequest, me: Member, absence_id: int) -> HttpResponse:
    absence = get_object_or_404(me.household.absences, pk=absence_id)
    absences.remove(absence, by=me)
    messages.success(request, _("Removed."))
    return redirect("away", me.household_id)

from collections import Counter

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from chores_site.accounts.limits import limited
from chores_site.households import access
from chores_site.households.days import read_weekdays
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.models import Household, Member
from chores_site.households.services import members
from chores_site.rounds.queries import coming_absences
from chores_site.rounds.splitting.forms import AbsenceForm, BusyDaysForm
from chores_site.rounds.splitting.services import absences, mending
from chores_site.web.http import page, posted


@page
@limited("split")
@access.members_only
def away(request: HttpRequest, me: Member) -> HttpResponse:
    form = AbsenceForm(me, posted(request), away=request.GET.get("who"))
    if form.is_valid():
        with refusals_shown(form):
            moves = absences.add(form.absence(), by=me)
            messages.success(request, _what_moved(me.household, moves))
            return redirect("away", me.household_id)
    return _show(request, me, form)


@require_POST
@limited("split")
@access.members_only
def set_busy_days(request: HttpRequest, me: Member, member_id: int) -> HttpResponse:
    member, form = access.housemate(me, member_id), BusyDaysForm(request.POST)
    access.require(access.may_act_for(me, member))
    if form.is_valid():
        with refusals_shown(form, "busy_days"):
            members.set_busy_days(member, form.cleaned_data["busy_days"], by=me)
            mending.mend(me.household)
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
    asked_for = (m for m in everyone if str(m.pk) == request.GET.get("who") and me.is_admin)
    member = next(asked_for, me)
    as_stored = BusyDaysForm(initial={"busy_days": read_weekdays(member.busy_days)})
    member, busy_form = refused or (member, as_stored)
    context = {
        "form": form,
        "absences": coming_absences(me.household),
        "member": member,
        "busy_form": busy_form,
        "others": [m for m in everyone if m != member and (m.busy_days or me.is_admin)],
    }
    return render(request, "rounds/away.html", context)


@require_POST
@access.members_only
def remove(request: HttpRequest, me: Member, absence_id: int) -> HttpResponse:
    absence = get_object_or_404(me.household.absences, pk=absence_id)
    absences.remove(absence, by=me)
    messages.success(request, _("Removed. Turns that were moved stay moved until a new split."))
    return redirect("away", me.household_id)


def _what_moved(household: Household, moves: list[absences.Move]) -> str:
    moved = [(old, new) for old, new in moves if new]
    takers = Counter(new.holder_id for old, new in moved if new.holder_id != old.holder_id)
    sentences = [_("Saved.")]
    for member in household.current_members():
        if count := takers[member.pk]:
            text = ngettext(
                "%(name)s takes over %(count)d turn.", "%(name)s takes over %(count)d turns.", count
            )
            sentences.append(text % {"name": member, "count": count})
    if count := len(moved) - takers.total():
        text = ngettext("%d turn moves to another day.", "%d turns move to other days.", count)
        sentences.append(text % count)
    if count := len(moves) - len(moved):
        text = ngettext("%d turn is dropped.", "%d turns are dropped.", count)
        sentences.append(text % count)
    return " ".join(sentences)

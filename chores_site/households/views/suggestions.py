from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from chores_site.households import access, queries
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.forms.suggestions import NewChoreForm, NewTimeForm
from chores_site.households.models import Member
from chores_site.households.services import suggestions
from chores_site.households.views.replies import refusals_flashed, refused
from chores_site.web.http import page, posted


@page
@access.members_only
def suggest(request: HttpRequest, me: Member) -> HttpResponse:
    form: NewChoreForm | NewTimeForm
    if "minutes" in request.POST and me.household.counts_minutes:
        chore_form = NewChoreForm(me.household)
        form = time_form = NewTimeForm(me.household, request.POST)
    else:
        form = chore_form = NewChoreForm(me.household, posted(request))
        time_form = NewTimeForm(me.household)
    if form.is_valid():
        with refusals_shown(form):
            suggestions.suggest(by=me, **form.cleaned_data)
            messages.success(request, _("Sent. An admin can accept it with a tap."))
            return redirect("chores", me.household_id)
    return render(
        request, "households/suggest.html", {"chore_form": chore_form, "time_form": time_form}
    )


@require_POST
@access.admins_only
def answer(request: HttpRequest, me: Member, suggestion_id: int) -> HttpResponse:
    suggestion = queries.find(queries.suggestions_for(me), suggestion_id)
    if suggestion is None:
        return refused(request, _("That suggestion has been answered already."), status=404)
    with refusals_flashed(request):
        suggestions.answer(suggestion, "accept" in request.POST, by=me)
        messages.success(request, _("Accepted.") if "accept" in request.POST else _("Declined."))
    return redirect("chores", me.household_id)

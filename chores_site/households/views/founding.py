"""The two ways into a household: founding it, and an invitation."""

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from chores_site.accounts.limits import limited
from chores_site.accounts.sessions import signed_in_user
from chores_site.households import access, invitations, starters
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.forms.household import FoundForm
from chores_site.households.forms.members import JoinForm
from chores_site.households.services import households, members
from chores_site.households.views.replies import dead_link
from chores_site.web.http import page, posted


@page
@login_required
@limited("found")
def found(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    if user.is_guest:
        return _password_first(request)
    form = FoundForm(posted(request), initial={"founder": user.username})
    ticked = request.POST.getlist("starter")
    if form.is_valid():
        facts = {name: form.cleaned_data[name] for name in ("name", "founder", "time_zone")}
        chore_list = form.chores(starters.chosen(ticked))
        with refusals_shown(form, "typed"):
            me = households.found(user, **facts, chore_list=chore_list)
            return redirect("marks" if chore_list else "chores", me.household_id)
    context = {"form": form, "starters": starters.starter_chores(), "ticked": ticked}
    return render(request, "households/found.html", context)


@page
@limited("join")
def join(request: HttpRequest, token: str) -> HttpResponse:
    household = invitations.household_for(token)
    if household is None:
        return dead_link(request)
    user = signed_in_user(request) if request.user.is_authenticated else None
    if user and access.memberships(request).filter(household=household).exists():
        return redirect("household", household.pk)
    if user and user.is_guest:
        return _password_first(request)
    form = JoinForm(posted(request))
    if form.is_valid():
        with refusals_shown(form, "name"):
            if user:
                members.add(household, form.cleaned_data["name"], user=user)
            else:
                login(request, members.add_guest(household, form.cleaned_data["name"]).user)
            return redirect("marks", household.pk)
    return render(request, "households/join.html", {"form": form, "household": household})


def _password_first(request: HttpRequest) -> HttpResponse:
    """An admin can sign in as their household's guests, so a guest must have no other household."""
    messages.info(request, _("Choose a password first: you need one for a second household."))
    return redirect_to_login(request.path, "account_set_password")

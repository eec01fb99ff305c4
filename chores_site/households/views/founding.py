"""The two ways into a household: founding it, and an invitation."""

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from allocator.quick.forms import QuickForm
from chores_site.accounts.limits import limited
from chores_site.accounts.sessions import signed_in_user
from chores_site.households import access, from_quick, invitations, starters
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.forms.household import FoundForm
from chores_site.households.forms.members import JoinForm
from chores_site.households.queries import member_named
from chores_site.households.services import households, importing, members
from chores_site.households.views.replies import dead_link, refused
from chores_site.web.http import page, posted


@page
@login_required
@limited("found")
def found(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    if user.is_guest:
        return _password_first(request)
    sheet = from_quick.waiting_sheet(request.session) if "quick" in request.GET else None
    founder = sheet.people[0].name if sheet else user.username
    form = FoundForm(posted(request), initial={"founder": founder})
    if sheet:
        names = [(person.name, person.name) for person in sheet.people]
        form.fields["founder"] = forms.ChoiceField(label=_("Which of them are you?"), choices=names)
    ticked = request.POST.getlist("starter")
    if form.is_valid():
        facts = {name: form.cleaned_data[name] for name in ("name", "founder", "time_zone")}
        chore_list = form.chores(starters.chosen(ticked, facts["time_zone"]))
        with refusals_shown(form, "typed"):
            if sheet:
                me = importing.found_from(sheet, user, **facts, chore_list=chore_list)
                from_quick.forget(request.session)
                return redirect("household", me.household_id)
            me = households.found(user, **facts, chore_list=chore_list)
            return redirect("marks" if chore_list else "chores", me.household_id)
    context = {
        "form": form,
        "starters": starters.starter_chores(),
        "ticked": ticked,
        "sheet": sheet,
    }
    return render(request, "households/found.html", context)


@require_POST
@limited("quick")
def found_from_quick(request: HttpRequest) -> HttpResponse:
    """The split waits in the session, as its maker may have to sign up first."""
    form = QuickForm(request.POST)
    if not form.complete or form.grid.problem().kind != "chores" or form.grid.problem().ranked:
        return refused(request, _("Only a finished split of chores can become a household."), 400)
    from_quick.keep(form.grid.problem(), request.session)
    path = reverse("found") + "?quick"
    if request.user.is_authenticated:
        return redirect(path)
    return redirect_to_login(path, "account_signup" if settings.SIGNUP_OPEN else "account_login")


@page
@limited("join")
def join(request: HttpRequest, token: str) -> HttpResponse:
    household = invitations.household_for(token)
    if household is None:
        return dead_link(request)
    user = signed_in_user(request) if request.user.is_authenticated else None
    if user and access.is_member(request, household):
        return redirect("household", household.pk)
    if user and user.is_guest:
        return _password_first(request)
    form = JoinForm(posted(request))
    if form.is_valid():
        if twin := member_named(household, form.cleaned_data["name"]):
            # Far more often it is that member on a new phone than another of the same name.
            return render(request, "households/way_back.html", {"form": form, "twin": twin})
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
    return redirect_to_login(request.get_full_path(), "account_set_password")

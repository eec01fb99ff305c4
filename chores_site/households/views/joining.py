"""The invitation page: joining under a new name, or claiming one that is listed."""

from django.contrib import messages
from django.contrib.auth import login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from chores_site.accounts.limits import limited
from chores_site.accounts.models import User
from chores_site.accounts.sessions import signed_in_user
from chores_site.households import access, invitations, queries
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.forms.members import JoinForm
from chores_site.households.models import Member
from chores_site.households.services import claiming, members
from chores_site.households.views.replies import dead_link, password_first
from chores_site.web.http import page, posted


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
        return password_first(request)
    form = JoinForm(posted(request))
    if form.is_valid():
        name = form.cleaned_data["name"]
        twin = queries.member_named(household, name)
        if twin and not twin.is_claimable:
            # Far more often it is that member on a new phone than another of the same name.
            return render(request, "households/way_back.html", {"form": form, "twin": twin})
        with refusals_shown(form, "name"):
            if twin:
                _claim(request, twin, user)
            elif user:
                members.add(household, name, user=user)
            else:
                login(request, members.add_guest(household, name).user)
            return redirect("marks", household.pk)
    context = {"form": form, "household": household, "unclaimed": queries.unclaimed(household)}
    return render(request, "households/join.html", context)


def _claim(request: HttpRequest, member: Member, user: User | None) -> None:
    owner = claiming.claim(member, user)
    if user is None:
        login(request, owner)
    if not member.is_helper:
        message = _("Welcome, %s. These marks were entered for you. Change any that are wrong.")
        messages.success(request, message % member)

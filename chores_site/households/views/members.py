"""Adding, changing and removing members, and the invitation link."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from chores_site.households import access
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.forms.helpers import HelperChoresForm
from chores_site.households.forms.members import AddMemberForm, MemberForm, ProfileForm
from chores_site.households.models import Member
from chores_site.households.queries import children_who_mark
from chores_site.households.services import (
    addresses,
    claiming,
    helpers,
    households,
    members,
    returning,
)
from chores_site.households.views.replies import dead_link, refusals_flashed
from chores_site.web.http import page, posted


@page
@access.admins_only
def add(request: HttpRequest, me: Member) -> HttpResponse:
    form = AddMemberForm(posted(request))
    if form.is_valid():
        with refusals_shown(form, "name"):
            member = members.add_without_device(**form.cleaned_data, by=me)
            if member.is_helper:
                path = reverse("helper_chores", args=[me.household_id, member.pk])
                return redirect(f"{path}?another" if "another" in request.POST else path)
            if "another" in request.POST:
                messages.success(request, _("%s has been added.") % member)
                return redirect("add_member", me.household_id)
            if children_who_mark(me.household).count() > 1:
                return redirect("marks_together", me.household_id)
            return redirect("marks_for", me.household_id, member.pk)
    return render(request, "households/add_member.html", {"form": form})


@page
@access.admins_only
def edit(request: HttpRequest, me: Member, member_id: int) -> HttpResponse:
    member = access.housemate(me, member_id)
    form = MemberForm(member, posted(request))
    context = {"form": form, "name": member.name, "member": member}
    if form.is_valid():
        with refusals_shown(form):
            members.change(member, by=me, **form.changes)
            messages.success(request, _("Saved."))
            if form.changes.get("share_percent") == 0:
                return redirect("helper_chores", me.household_id, member.pk)
            return redirect("household", me.household_id)
    context["may_issue_link"] = access.may_issue_link(me, member)
    return render(request, "households/member.html", context)


@page
@access.admins_only
def helper_chores(request: HttpRequest, me: Member, member_id: int) -> HttpResponse:
    helper = access.housemate(me, member_id)
    if not helper.is_helper:
        messages.info(request, _("%s has a share, so the split chooses their chores.") % helper)
        return redirect("member", me.household_id, helper.pk)
    form = HelperChoresForm(helper, posted(request))
    if form.is_valid():
        with refusals_shown(form):
            helpers.set_chores(helper, form.wanted, by=me)
            messages.success(request, _("Saved."))
            next_page = "add_member" if "another" in request.GET else "household"
            return redirect(next_page, me.household_id)
    return render(request, "households/helper_chores.html", {"form": form, "helper": helper})


@page
@access.members_only
def remove(request: HttpRequest, me: Member, member_id: int) -> HttpResponse:
    member = access.housemate(me, member_id)
    access.require(access.may_act_for(me, member))
    if request.method == "POST":
        with refusals_flashed(request):
            members.remove(member, by=me)
            if member == me:
                messages.success(request, _("You have left %s.") % me.household)
                return redirect("home")
            messages.success(request, _("%s has been removed.") % member)
            return redirect("household", me.household_id)
    return render(request, "households/remove_member.html", {"member": member})


@require_POST
@access.admins_only
def recognise(request: HttpRequest, me: Member, member_id: int) -> HttpResponse:
    returning.decide(access.housemate(me, member_id), "same" in request.POST, by=me)
    return redirect("household", me.household_id)


@require_POST
@access.admins_only
def no_device(request: HttpRequest, me: Member, member_id: int) -> HttpResponse:
    member = access.housemate(me, member_id)
    with refusals_flashed(request):
        claiming.note_no_device(member, by=me)
        messages.success(request, _("Nobody can join as %s with the invitation link.") % member)
    return redirect("household", me.household_id)


@require_POST
@never_cache
@access.admins_only
def issue_link(request: HttpRequest, me: Member, member_id: int) -> HttpResponse:
    member = access.housemate(me, member_id)
    with refusals_flashed(request):
        context = {"path": members.issue_link(member, by=me), "member": member}
        return render(request, "households/member_link.html", context)
    return redirect("member", me.household_id, member.pk)


@require_POST
@access.admins_only
def invitation(request: HttpRequest, me: Member) -> HttpResponse:
    revoke = "revoke" in request.POST
    households.set_invitation(not revoke, by=me)
    if revoke:
        messages.success(request, _("The invitation link no longer works."))
    else:
        messages.success(request, _("Here is a new link."))
    return redirect("links", me.household_id)


@page
@access.members_only
def profile(request: HttpRequest, me: Member) -> HttpResponse:
    initial = {"name": me.name, "email": me.email, "wants_email": bool(me.email_since)}
    form = ProfileForm(posted(request), initial=initial)
    if form.is_valid():
        data = form.cleaned_data
        with refusals_shown(form, "name"):
            members.change(me, by=me, name=data["name"])
        with refusals_shown(form, "email"):
            if not form.errors:
                messages.success(request, _save_address(request, me, data))
                return redirect("profile", me.household_id)
    return render(request, "households/profile.html", {"form": form})


def _save_address(request: HttpRequest, me: Member, data: dict[str, Any]) -> str:
    """Save the e-mail settings, if the form has them, and return the message to show."""
    if "email" in data:
        again = "again" in request.POST
        if addresses.change(me, data["email"], wanted=data["wants_email"], ask_again=again):
            said = _("Saved. To start the e-mails, open the link that we are sending to %s.")
            return said % me.email
    return _("Saved.")


@page
def confirm_mail(request: HttpRequest, token: str) -> HttpResponse:
    member = addresses.member_to_confirm(token)
    if member is None:
        return dead_link(request)
    if request.method == "POST":
        addresses.confirm(member)
    return render(request, "households/confirm_mail.html", {"member": member})

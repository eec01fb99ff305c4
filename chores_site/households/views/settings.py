"""The pages that change a household's settings and delete it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from chores_site.households import access
from chores_site.households.forms.household import SettingsForm
from chores_site.households.models import Member
from chores_site.households.queries import stored
from chores_site.households.services import households
from chores_site.web.http import page, posted


@page
@access.admins_only
def settings(request: HttpRequest, me: Member) -> HttpResponse:
    # Use a copy, since a form with errors still writes to its instance.
    form = SettingsForm(posted(request), instance=stored(me.household))
    if form.is_valid():
        households.change(form.changes, by=me)
        messages.success(request, _("Saved."))
        if form.changes.get("counts_minutes"):
            return redirect("times", me.household_id)
        return redirect("household", me.household_id)
    return render(request, "households/settings.html", {"form": form})


@page
@access.admins_only
def delete(request: HttpRequest, me: Member) -> HttpResponse:
    if request.method == "POST":
        households.delete(by=me)
        messages.success(request, _("%s has been deleted.") % me.household)
        return redirect("home")
    return render(request, "households/delete.html")

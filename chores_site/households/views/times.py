"""The one screen on which an admin corrects how long the chores take."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from chores_site.households import access, queries
from chores_site.households.forms.times import COMMON_MINUTES, TimesForm
from chores_site.households.models import Member
from chores_site.households.services import times
from chores_site.web.http import page, posted


@page
@access.admins_only
def edit(request: HttpRequest, me: Member) -> HttpResponse:
    household = me.household
    if "decline" in request.POST:
        # A stale page must not undo another admin's choice to count minutes.
        if household.ask_for_times:
            times.set_counting(False, by=me)
            messages.success(request, _("Every turn counts the same. Settings can change that."))
        return redirect("household", household.pk)
    chores = queries.in_room_order(household.current_chores())
    if not household.counts_minutes:
        chores = times.estimate_guesses(chores)
    form = TimesForm(chores, posted(request))
    if form.is_valid():
        times.save(form.minutes, by=me)
        messages.success(request, _("Saved. The next split goes by these durations."))
        return redirect("household", household.pk)
    return render(request, "households/times.html", {"form": form, "common": COMMON_MINUTES})

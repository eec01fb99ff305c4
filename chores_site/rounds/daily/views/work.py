"""Work that has no turn: saying that a chore for anyone needs doing, and recording other work."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from chores_site.accounts.limits import limited
from chores_site.households import access
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.models import Member
from chores_site.households.views.replies import refusals_flashed
from chores_site.rounds.balance.services import extra_work
from chores_site.rounds.daily import lists
from chores_site.rounds.daily.forms import WorkForm
from chores_site.web.http import page, posted, posted_id


@require_POST
@access.members_only
def needed(request: HttpRequest, me: Member, chore_id: int) -> HttpResponse:
    chore = get_object_or_404(me.household.chores, pk=chore_id)
    with refusals_flashed(request):
        extra_work.set_needed(chore, "not_needed" not in request.POST, by=me)
    shown = posted_id(request, "shown")
    if shown and shown != me.pk:
        return redirect("turns_of", me.household_id, shown)
    return redirect("my_turns", me.household_id)


@page
@limited("recheck")
@access.members_only
def other_work(request: HttpRequest, me: Member) -> HttpResponse:
    form = WorkForm(me.household, posted(request))
    if form.is_valid():
        data = form.cleaned_data
        with refusals_shown(form, "on"):
            entry = extra_work.add_work(
                data["name"],
                data.get("minutes"),
                me,
                by=me,
                on=data["on"],
                gift=data["gift"],
                token=form.tap(),
            )
            messages.success(request, str(entry))
            return redirect("other_work", me.household_id)
    return render(request, "rounds/work.html", {"form": form, "entries": lists.other_work(me)})

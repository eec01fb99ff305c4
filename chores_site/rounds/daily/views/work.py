"""Work that has no turn: saying that a chore for anyone needs doing."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from chores_site.households import access
from chores_site.households.models import Member
from chores_site.households.views.replies import refusals_flashed
from chores_site.rounds.balance import services as entries
from chores_site.web.http import posted_id


@require_POST
@access.members_only
def needed(request: HttpRequest, me: Member, chore_id: int) -> HttpResponse:
    chore = get_object_or_404(me.household.chores, pk=chore_id)
    with refusals_flashed(request):
        entries.set_needed(chore, "not_needed" not in request.POST, by=me)
    if (shown := posted_id(request, "shown")) and shown != me.pk:
        return redirect("turns_of", me.household_id, shown)
    return redirect("my_turns", me.household_id)

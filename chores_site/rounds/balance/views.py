"""The taps that add or change an entry. Progress shows the balance."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from allocator.names import tidy
from chores_site.households import access
from chores_site.households.models import Member
from chores_site.households.views.replies import refusals_flashed
from chores_site.rounds.balance.services import extra_work, recording
from chores_site.web.http import posted_id


@require_POST
@access.members_only
def did_extra(request: HttpRequest, me: Member, chore_id: int) -> HttpResponse:
    chore = get_object_or_404(me.household.chores, pk=chore_id)
    member = access.housemate(me, posted_id(request, "doer") or me.pk)
    with refusals_flashed(request):
        token = tidy(request.POST.get("token", ""))[:64]
        entry = extra_work.add_extra(chore, member, by=me, token=token)
        messages.success(request, str(entry))
    if member == me:
        return redirect("my_turns", me.household_id)
    return redirect("turns_of", me.household_id, member.pk)


@require_POST
@access.members_only
def change_entry(request: HttpRequest, me: Member, entry_id: int) -> HttpResponse:
    entry = get_object_or_404(me.household.entries, pk=entry_id)
    if "undo" in request.POST:
        extra_work.undo_extra(entry, by=me)
        messages.success(request, _("Taken back."))
        page_name = "progress" if request.POST["undo"] == "balance" else "my_turns"
        return redirect(page_name, me.household_id)
    is_gift = "gift" in request.POST
    recording.set_gift(entry, is_gift, by=me)
    messages.success(request, _("It is a gift.") if is_gift else _("It counts again."))
    return redirect("progress", me.household_id)


@require_POST
@access.admins_only
def call_even(request: HttpRequest, me: Member) -> HttpResponse:
    recording.call_even(posted_id(request, "seen") or 0, by=me)
    return redirect("progress", me.household_id)

"""Showing offers, and answering one."""

from dataclasses import dataclass

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from chores_site.accounts.limits import limited
from chores_site.households import access
from chores_site.households.models import Member
from chores_site.households.views.replies import refusals_flashed
from chores_site.rounds.daily import wording
from chores_site.rounds.daily.services import swaps
from chores_site.rounds.models import Swap
from chores_site.rounds.state import offers


@dataclass(frozen=True)
class Offer:
    swap: Swap
    sentence: str
    to_answer: bool


def offers_for(me: Member) -> list[Offer]:
    return [
        Offer(swap, wording.offer_to(me, swap), offers.may_answer(me, swap))
        for swap in offers.waiting_for(me)
    ]


@require_POST
@limited("recheck")
@access.members_only
def answer(request: HttpRequest, me: Member, swap_id: int) -> HttpResponse:
    swap = get_object_or_404(Swap, pk=swap_id, round__household=me.household)
    with refusals_flashed(request):
        if "withdraw" in request.POST:
            swaps.withdraw(swap, by=me)
            messages.success(request, _("Offer withdrawn."))
        elif "accept" in request.POST:
            swaps.accept(swap, by=me, gift="gift" in request.POST)
            messages.success(request, _("Accepted. Both lists have changed."))
        else:
            swaps.decline(swap, by=me)
            messages.success(request, _("Declined. Nothing has changed."))
    return redirect("my_turns", me.household_id)

"""Offering a turn to another member, and answering an offer."""

from dataclasses import dataclass

from django.contrib import messages
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from chores_site.accounts.limits import limited
from chores_site.households import access
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.models import Member
from chores_site.households.views.replies import refusals_flashed
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.daily import loads, offers
from chores_site.rounds.daily.deals import Deals
from chores_site.rounds.daily.forms import OfferForm
from chores_site.rounds.daily.services import moving, swaps
from chores_site.rounds.models import Swap, Turn
from chores_site.rounds.queries import latest_versions
from chores_site.web.http import page, posted


@dataclass(frozen=True)
class Offer:
    swap: Swap
    changes: list[loads.LoadChange]
    to_answer: bool


def offers_for(me: Member) -> list[Offer]:
    mine = offers.waiting_for(me)
    latest = latest_versions(me.household).filter(round__in={s.round_id for s in mine})
    agreed = list(
        Turn.objects.filter(round__in={s.round_id for s in mine}).exclude(holder=F("planned_for"))
    )
    splits = {
        v.round_id: loads.as_agreed(v.split, (t for t in agreed if t.round_id == v.round_id))
        for v in latest
    }
    return [
        Offer(
            swap,
            loads.load_changes(
                splits[swap.round_id], {swap.given_ref: me.pk} if swap.taker is None else swap.moves
            ),
            offers.may_answer(me, swap),
        )
        for swap in mine
    ]


@page
@limited("recheck")
@access.members_only
def offer(request: HttpRequest, me: Member, turn_id: int) -> HttpResponse:
    turn = get_object_or_404(
        Turn.objects.not_withdrawn(), pk=turn_id, round__household=me.household
    )
    access.require(turn.holder_id == me.pk or request.method != "POST")
    form = OfferForm(turn, posted(request)) if turn.holder_id == me.pk else None
    if form and form.is_valid():
        taker, taken = form.cleaned_data["deal"]
        with refusals_shown(form):
            swap = swaps.offer(turn, taker, taken, by=me, message=form.cleaned_data["message"])
            said = _("Offered. The turn is yours until %s accepts.") % swap.taker
            messages.success(
                request,
                said if swap.taker else _("Offered. The turn is yours until somebody takes it."),
            )
            return redirect("my_turns", me.household_id)
    may_act = access.may_act_for(me, turn.holder)
    context = {
        "form": form,
        **(_deals(turn, request.GET.get("with")) if form and not turn.closed_at else {}),
        "turn": turn,
        "may_act": may_act,
        "counts": not turn.own and not balance.is_called_even(turn),
        "may_undo": access.may_undo(me, turn.holder, turn.done_by),
        "days": moving.free_days(turn) if may_act else (),
        "can_keep_a_weekday": moving.can_keep_a_weekday(turn, me),
        "doers": me.household.current_members() if may_act else (),
    }
    return render(request, "rounds/offer.html", context)


def _deals(turn: Turn, partner_id: str | None) -> dict[str, object]:
    deals = Deals(turn)
    partner = next((taker for taker in deals.takers if str(taker.pk) == partner_id), None)
    shown = deals.with_member(partner) if partner else deals.best()
    return {"deals": shown, "takers": deals.takers, "partner": partner, "timed": deals.timed}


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

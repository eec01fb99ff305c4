"""The sheet of one turn: all that can be done with it. Only an offer is posted here."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from chores_site.accounts.limits import limited
from chores_site.households import access
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.models import Member
from chores_site.households.rhythm import comes_every_day
from chores_site.rounds import done_days
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.daily.deals import Deals
from chores_site.rounds.daily.forms import OfferForm
from chores_site.rounds.daily.reminding import button_for_turn
from chores_site.rounds.daily.services import moving, swaps
from chores_site.rounds.models import Turn
from chores_site.rounds.queries import turns_of
from chores_site.web.http import page, posted


@page
@limited("recheck")
@access.members_only
def turn_sheet(request: HttpRequest, me: Member, turn_id: int) -> HttpResponse:
    turn = get_object_or_404(turns_of(me.household).not_withdrawn(), pk=turn_id)
    if request.method == "POST":
        access.require(access.may_offer(me, turn.holder))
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
    context: dict[str, object] = {
        "form": form,
        "turn": turn,
        "may_act": may_act,
        "counts": not turn.own and not balance.is_called_even(turn),
        "may_undo": access.may_undo(me, turn.holder, turn.done_by),
        "can_keep_a_weekday": moving.can_keep_a_weekday(turn, me),
        "doers": _doers(me, turn),
        "today": me.household.today(),
        "earliest": done_days.earliest(me.household, turn),
        "has_earlier_days": _was_planned_before_today(turn, me),
        "remind": button_for_turn(request, turn, me),
        "from_board": "board" in request.GET,
    }
    if form and not turn.closed_at:
        context |= _deals(turn, request.GET.get("with"))
    elif may_act and not turn.closed_at:
        context["days"] = moving.free_days(turn)
    return render(request, "rounds/sheet.html", context)


def _was_planned_before_today(turn: Turn, me: Member) -> bool:
    """Return whether its chore is past its first day, on which the sheet asks for no day."""
    planned_from = turn.chore.planned_from or turn.round.starts_on
    return min(planned_from, turn.round.starts_on) < me.household.today()


def _deals(turn: Turn, partner_id: str | None) -> dict[str, object]:
    deals = Deals(turn)
    partner = next((taker for taker in deals.takers if str(taker.pk) == partner_id), None)
    shown = deals.with_member(partner) if partner else deals.best()
    return {
        "days": deals.free_days(),
        "deals": shown,
        "takers": deals.takers,
        "partner": partner,
        "timed": deals.timed,
        "other_days": deals.other_days() if comes_every_day(turn.chore.frequency) else (),
    }


def _doers(me: Member, turn: Turn) -> list[Member]:
    """Those but its holder whom this member can say did it, themselves first."""
    others = [m for m in me.household.current_members() if m.pk not in (me.pk, turn.holder_id)]
    own = [] if me.pk == turn.holder_id else [me]
    return own + [member for member in others if access.may_undo(me, turn.holder, member)]

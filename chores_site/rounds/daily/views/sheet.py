"""The sheet of one turn: all that can be done with it. Ticks and moves are in `turns.py`."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from chores_site.accounts.limits import limited
from chores_site.households import access
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.models import Member
from chores_site.households.rhythm import comes_every_day
from chores_site.households.views.replies import refusals_flashed
from chores_site.rounds import done_days
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.daily.deals import Deals
from chores_site.rounds.daily.forms import OfferForm
from chores_site.rounds.daily.reminding import button_for_turn
from chores_site.rounds.daily.services import moving, standing, swaps
from chores_site.rounds.models import Turn
from chores_site.rounds.queries import turns_of
from chores_site.web.http import page, posted, posted_id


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
            if swap.taker:
                said = _("Offered. The turn is yours until %s accepts.") % swap.taker
            else:
                said = _("Offered. The turn is yours until somebody takes it.")
            messages.success(request, said)
            return redirect("my_turns", me.household_id)
    may_act = access.may_act_for(me, turn.holder)
    context: dict[str, object] = {
        "form": form,
        "turn": turn,
        "may_act": may_act,
        "counts": _would_be_a_favour(turn, me),
        "may_undo": access.may_undo(me, turn.holder, turn.done_by),
        "can_keep_a_weekday": moving.can_keep_a_weekday(turn, me),
        "every_week": _every_week(turn, me),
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


@require_POST
@access.admins_only
def every_week(request: HttpRequest, me: Member, turn_id: int) -> HttpResponse:
    """Make the turn its holder's every week, or with `end`, stop that."""
    turn = get_object_or_404(turns_of(me.household).not_withdrawn(), pk=turn_id)
    is_wanted = "end" not in request.POST
    with refusals_flashed(request):
        standing.set_standing(turn, is_wanted, by=me, holder_id=posted_id(request, "holder"))
        if is_wanted:
            text = _("From now on, %(name)s has “%(chore)s” every %(weekday)s.")
        elif turn.holder.is_helper:
            text = _("From now on, anyone may have “%(chore)s” on a %(weekday)s.")
        else:
            text = _("From the next split, anyone may have “%(chore)s” on a %(weekday)s.")
        weekday = WEEKDAYS[standing.weekday_of(turn)]
        messages.success(
            request, text % {"name": turn.holder, "chore": turn.chore, "weekday": weekday}
        )
    return redirect("turn_sheet", me.household_id, turn.pk)


def _every_week(turn: Turn, me: Member) -> dict[str, object] | None:
    """Return what the sheet says of a standing turn, or None if this member cannot set one."""
    if not standing.can_stand(turn, me):
        return None
    return {"is_set": standing.is_standing(turn), "weekday": WEEKDAYS[standing.weekday_of(turn)]}


def _would_be_a_favour(turn: Turn, me: Member) -> bool:
    """Return whether it would put this member ahead to do the turn."""
    if turn.own or turn.holder.is_helper or me.is_helper:
        return False
    # A helper who is given a share stays one until their round is split again.
    if not {turn.planned_for_id, turn.holder_id, me.pk}.isdisjoint(turn.round.helper_ids):
        return False
    return not balance.is_called_even(turn)


def _was_planned_before_today(turn: Turn, me: Member) -> bool:
    """Return whether the turn's chore was planned before today.

    If not, the sheet does not ask on which day the turn was done.
    """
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
    """Return the members, other than its holder, whom `me` may credit with the turn.

    `me` comes first.
    """
    doers = [] if me.pk == turn.holder_id else [me]
    for member in me.household.current_members():
        if member.pk not in (me.pk, turn.holder_id) and access.may_undo(me, turn.holder, member):
            doers.append(member)
    return doers

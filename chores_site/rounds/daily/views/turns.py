"""My turns, and ticking off."""

from datetime import date

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from allocator.explanation.dates import write_day
from chores_site.households import access
from chores_site.households.errors import RefusedError
from chores_site.households.models import Member, new_token
from chores_site.households.queries import (
    children,
    find,
    marks_of,
    progress_with,
    suggestions_for,
)
from chores_site.households.views.replies import refusals_flashed, refused
from chores_site.news import queries as news
from chores_site.rounds import queries
from chores_site.rounds.balance.needed import needs_among
from chores_site.rounds.balance.queries import extras
from chores_site.rounds.daily import lists, reminding
from chores_site.rounds.daily.forms import TurnForm
from chores_site.rounds.daily.services.moving import move
from chores_site.rounds.daily.services.turns import set_done, skip
from chores_site.rounds.daily.views.board import back_to_board
from chores_site.rounds.daily.views.swaps import offers_for
from chores_site.rounds.daily.views.taps import day_tapped
from chores_site.rounds.models import Turn
from chores_site.web.http import is_htmx, posted_id, posted_ids


@require_safe
@access.members_only
def my_turns(request: HttpRequest, me: Member, member_id: int | None = None) -> HttpResponse:
    member = access.housemate(me, member_id) if member_id else me
    access.require(access.may_act_for(me, member))
    rounds = queries.around_today(me.household)
    is_parent = member == me and access.may_speak_for_children(me)
    young = list(children(me.household)) if is_parent else []
    found = lists.turns_by_member(me.household, [member, *young], rounds)
    turns = found.pop(member)
    marks = marks_of(member)
    cannot = {chore_id for chore_id, value in marks.items() if value == "cannot"}
    ahead = [*turns.overdue, *turns.today, *turns.later, *turns.next_round]
    impossible = [turn for turn in ahead if turn.chore_id in cannot and not turn.closed_at]
    my_marks = marks if member == me else marks_of(me)
    unread, offers, asked_about, suggestions = [], [], [], []
    if member == me:
        unread = list(news.unread(me))
        offers = offers_for(me)
        asked_about = queries.asked_about(me)
        if access.may_answer_suggestions(me):
            suggestions = list(suggestions_for(me))
        to_answer = [offer for offer in offers if offer.to_answer]
        vars(request)["waiting"] = len([*unread, *to_answer, *asked_about, *suggestions])
    for_anyone = extras(me.household)
    needed = needs_among([extra.chore for extra in for_anyone], me.household)
    needed_chores = [need.chore for need in needed]
    to_remind = asked_about
    if member != me and member.user_id:
        to_remind = [member]
    context = {
        "member": member,
        "rounds": rounds,
        "turns": turns,
        "has_turns": bool(ahead or turns.done or turns.lapsed),
        "left": lists.LeftToday.of(turns.now),
        "days": lists.by_day(turns.later),
        "next_days": lists.by_day(turns.next_round),
        "cannot": sorted({str(turn.chore) for turn in impossible}),
        "today": me.household.today(),
        "unticked": [turn for turn in turns.lapsed if not turn.closed_at],
        "offers": offers,
        "children": found,
        "asked_about": asked_about,
        "remind_buttons": reminding.buttons_for_lists(request, to_remind, me),
        "sitting_out": queries.sitting_out(member),
        "unread": unread,
        "new_turns": news.new_turn_ids(unread),
        "needs": needed,
        "extras": [extra for extra in for_anyone if extra.chore not in needed_chores],
        "token": new_token(),
        "suggestions": suggestions,
        "unmarked": progress_with(me, my_marks).unmarked,
    }
    return render(request, "rounds/my_turns.html", context)


@require_POST
@access.members_only
def tick(request: HttpRequest, me: Member, turn_id: int) -> HttpResponse:
    """Tick, untick, skip or move a turn. `holder` says whose it was on the page."""
    turn = find(queries.turns_of(me.household), turn_id)
    if turn is None:
        return refused(request, _("That turn is no longer part of the plan."), status=404)
    if turn.holder_id == me.pk:
        turn.holder = me
    form = TurnForm(request.POST)
    if form.has_error("on"):
        return refused(request, str(form.errors["on"][0]), status=400)
    if not form.is_valid():
        return refused(request, _("Choose a day from the list."), status=400)
    holder = form.cleaned_data["holder"]
    day = form.cleaned_data["day"]
    try:
        if "skip" in request.POST:
            skip(turn, by=me, holder_id=holder)
            messages.success(request, _("Skipped: %s.") % turn)
        elif day:
            move(turn, day, by=me, holder_id=holder, from_now_on="from_now_on" in request.POST)
            messages.success(request, _("Moved to %s.") % write_day(day, "long"))
        else:
            _tick_or_untick(request, turn, me, form)
    except RefusedError as refusal:
        return refused(request, str(refusal))
    if is_htmx(request):
        context = {"turn": turn, "today": me.household.today(), "announce": True}
        context["happened"] = "happened" in request.POST
        if ids := posted_ids(request, "today"):
            context["left"] = lists.LeftToday.of(queries.turns_with_ids(me.household, ids))
        return render(request, "rounds/turn.html", context)
    if "board" in request.POST:
        return back_to_board(request, me, turn)
    shown = posted_id(request, "shown")
    if shown and shown != me.pk:
        return redirect("turns_of", me.household_id, shown)
    return redirect("my_turns", me.household_id)


def _tick_or_untick(request: HttpRequest, turn: Turn, me: Member, form: TurnForm) -> None:
    data = form.cleaned_data
    doer = access.housemate(me, data["doer"]) if data["doer"] else None
    done = "undo" not in request.POST
    picked = data["on"]
    on = picked or _day_meant(request, turn, me)
    set_done(turn, done, by=me, holder_id=data["holder"], doer=doer, gift=data["gift"], on=on)
    if done and picked and picked < me.household.today():
        values = {"turn": turn, "day": write_day(picked, "long")}
        messages.success(request, _("Noted: %(turn)s was done on %(day)s.") % values)
    if turn.done_by and not is_htmx(request):
        values = {"name": turn.done_by, "turn": turn, "other": turn.holder}
        messages.success(request, _("Noted: %(name)s did %(turn)s for %(other)s.") % values)


def _day_meant(request: HttpRequest, turn: Turn, me: Member) -> date | None:
    """Return the day of a tick for which none was picked. None stands for today."""
    if "happened" in request.POST and not turn.done_at:
        return _own_day(turn, me)
    return day_tapped(request, turn, me.household)


def _own_day(turn: Turn, me: Member) -> date:
    """Return the day of a lapsed turn. It may have been moved ahead since the page was drawn."""
    return min(turn.day, me.household.today())


@require_POST
@access.members_only
def happened(request: HttpRequest, me: Member) -> HttpResponse:
    """Tick all the lapsed turns that a page listed, as far as they are still their holder's."""
    member = access.housemate(me, posted_id(request, "shown") or me.pk)
    access.require(access.may_act_for(me, member))
    listed = queries.unticked(member, posted_ids(request, "turns"))
    with refusals_flashed(request):
        for turn in listed:
            set_done(turn, True, by=me, on=_own_day(turn, me))
    if member == me:
        return redirect("my_turns", me.household_id)
    return redirect("turns_of", me.household_id, member.pk)


@require_safe
@access.members_only
def offline(request: HttpRequest, me: Member) -> HttpResponse:
    """Render the copy of My turns that an installed app keeps.

    The copy may be opened days later, so it shows dates.
    """
    turns = lists.my_turns(me, queries.around_today(me.household))
    ahead = sorted([*turns.now, *turns.later, *turns.next_round], key=lambda turn: turn.day)
    return render(
        request,
        "rounds/offline.html",
        {"turns": ahead, "now": timezone.now(), "today": me.household.today()},
    )

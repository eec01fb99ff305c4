"""The kitchen screen: today's turns by person, for whoever has its link to tick."""

from datetime import timedelta

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from allocator.names import tidy
from chores_site.households.errors import RefusedError
from chores_site.households.models import Household, Member, new_token
from chores_site.households.queries import find
from chores_site.households.views.replies import dead_link, refused
from chores_site.rounds import queries
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.balance.needed import needs
from chores_site.rounds.balance.services import extra_work
from chores_site.rounds.daily import lists
from chores_site.rounds.daily.board import as_shown
from chores_site.rounds.daily.services.turns import set_done
from chores_site.rounds.daily.short_names import short_names
from chores_site.rounds.daily.views.taps import day_tapped
from chores_site.rounds.life import ON_A_DUE_LIST
from chores_site.rounds.models import Turn
from chores_site.rounds.sharing.queries import household_of_kitchen
from chores_site.web.http import fingerprint, is_htmx, is_unchanged, posted_id

# A tablet keeps its ticks while it has no connection, and sends them when it has one again.
LATE_TAP_DAYS = 7


@require_safe
def kitchen(request: HttpRequest, token: str) -> HttpResponse:
    household = household_of_kitchen(token)
    if household is None:
        return dead_link(request)
    today = household.today()
    on_screen = _on_screen(household)
    shown = []
    changes = []
    for member, turns in on_screen.items():
        shown.append((member.name, [as_shown(turn, today) for turn in turns]))
        # The screen draws its own ticks, so one undone elsewhere must not give the old state.
        changes += [turn.changed_at for turn in turns]
    extras = balance.extras(household)
    last_extras = [(extra.chore.name, extra.last.pk if extra.last else None) for extra in extras]
    needed = {need.chore.pk: need for need in needs(household)}
    next_up = [(pk, str(need.next_member)) for pk, need in needed.items()]
    state = fingerprint(today, household.name, shown, last_extras, next_up, changes)
    if is_unchanged(request, state):
        return HttpResponse(status=204)
    context = {"household": household, "lists": on_screen, "state": state, "today": today}
    with_needs = [(extra, needed.get(extra.chore.pk)) for extra in extras]
    doers = list(zip(on_screen, short_names([member.name for member in on_screen]), strict=True))
    context |= {"extras": with_needs, "doers": doers, "token": new_token()}
    return render(request, "rounds/kitchen.html", context)


@require_POST
def tick(request: HttpRequest, token: str, turn_id: int) -> HttpResponse:
    """Tick or untick a turn as its holder, if the kitchen screen has shown it lately."""
    household = household_of_kitchen(token)
    if household is None:
        return dead_link(request)
    turn = find(queries.turns_of(household), turn_id)
    if turn is None or not _may_be_tapped(turn, household):
        return refused(request, _("That turn is not for today any more."), status=404)
    try:
        done = "undo" not in request.POST
        holder = posted_id(request, "holder")
        on = day_tapped(request, turn, household)
        set_done(turn, done, by=turn.holder, holder_id=holder, on=on, on_screen=True)
    except RefusedError as refusal:
        return refused(request, str(refusal))
    if not is_htmx(request):
        return redirect("kitchen", token)
    context = {"household": household, "turn": turn, "today": household.today()}
    return render(request, "rounds/kitchen.html#turn", context)


@require_POST
def did_extra(request: HttpRequest, token: str, chore_id: int) -> HttpResponse:
    """Tick a chore for anyone, or say if it is needed. Only today's last tick can be undone."""
    household = household_of_kitchen(token)
    if household is None:
        return dead_link(request)
    extra = next((e for e in balance.extras(household) if e.chore.pk == chore_id), None)
    if extra is None:
        return refused(request, _("That turn is not for today any more."), status=404)
    doer = find(household.current_members(), posted_id(request, "doer"))
    last = None
    if extra.last and extra.last.day == household.today():
        last = extra.last
    try:
        if "needed" in request.POST or "not_needed" in request.POST:
            extra_work.set_needed(extra.chore, "needed" in request.POST, by=None)
        elif last and last.member and last.pk == posted_id(request, "undo"):
            extra_work.undo_extra(last, by=last.member)
        elif doer:
            tap = f"{doer.pk} {tidy(request.POST.get('token', ''))}"[:64]
            extra_work.add_extra(extra.chore, doer, by=doer, token=tap)
    except RefusedError as refusal:
        return refused(request, str(refusal))
    return redirect("kitchen", token)


def _may_be_tapped(turn: Turn, household: Household) -> bool:
    """Return whether the turn is on the screen, or was when a delayed tap was made."""
    if any(turn in own for own in _on_screen(household).values()):
        return True
    today = household.today()
    if turn.skipped_at or turn.holder.removed_at or turn.day >= today:
        return False
    if turn.closed_at:
        return turn.closed_at >= household.end_of(today - timedelta(2))
    earlier_days = (today - timedelta(days) for days in range(1, LATE_TAP_DAYS + 1))
    return any(turn.state_on(day) in ON_A_DUE_LIST for day in earlier_days)


def _on_screen(household: Household) -> dict[Member, list[Turn]]:
    members = list(household.current_members())
    found = lists.turns_by_member(household, members, queries.around_today(household))
    on_screen = {}
    for member, turns in found.items():
        on_screen[member] = [turn for turn in turns.now if not turn.skipped_at]
    return on_screen

"""The kitchen screen: today's turns by person, for whoever has its link to tick."""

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
from chores_site.rounds.balance import services as entries
from chores_site.rounds.daily import lists
from chores_site.rounds.daily.board import as_shown
from chores_site.rounds.daily.services.turns import set_done
from chores_site.rounds.models import Turn
from chores_site.rounds.sharing.queries import household_of_kitchen
from chores_site.web.http import fingerprint, is_htmx, is_unchanged, posted_id


@require_safe
def kitchen(request: HttpRequest, token: str) -> HttpResponse:
    if not (household := household_of_kitchen(token)):
        return dead_link(request)
    today, on_screen = household.today(), _on_screen(household)
    shown = [(m.name, [as_shown(turn, today) for turn in own]) for m, own in on_screen.items()]
    extras = balance.extras(household)
    state = fingerprint(
        today, household.name, shown, [(e.chore.name, e.last and e.last.pk) for e in extras]
    )
    if is_unchanged(request, state):
        return HttpResponse(status=204)
    context = {"household": household, "lists": on_screen, "state": state, "today": today}
    return render(
        request, "rounds/kitchen.html", {**context, "extras": extras, "token": new_token()}
    )


@require_POST
def tick(request: HttpRequest, token: str, turn_id: int) -> HttpResponse:
    """The link acts as the turn's holder, and only on what its screen shows."""
    if not (household := household_of_kitchen(token)):
        return dead_link(request)
    shown = (turn for turns in _on_screen(household).values() for turn in turns)
    if not (turn := next((turn for turn in shown if turn.pk == turn_id), None)):
        return refused(request, _("That turn is not for today any more."), status=404)
    try:
        done, holder = "undo" not in request.POST, posted_id(request, "holder")
        set_done(turn, done, by=turn.holder, holder_id=holder, on_screen=True)
    except RefusedError as refusal:
        return refused(request, str(refusal))
    if not is_htmx(request):
        return redirect("kitchen", token)
    context = {"household": household, "turn": turn, "today": household.today()}
    return render(request, "rounds/kitchen.html#turn", context)


@require_POST
def did_extra(request: HttpRequest, token: str, chore_id: int) -> HttpResponse:
    """A chore for whoever gets to it. The link can take back only today's last one."""
    if not (household := household_of_kitchen(token)):
        return dead_link(request)
    extra = next((e for e in balance.extras(household) if e.chore.pk == chore_id), None)
    if extra is None:
        return refused(request, _("That turn is not for today any more."), status=404)
    doer = find(household.current_members(), posted_id(request, "doer"))
    last = extra.last if extra.last and extra.last.day == household.today() else None
    try:
        if last and last.member and last.pk == posted_id(request, "undo"):
            entries.undo_extra(last, by=last.member)
        elif doer:
            tap = f"{doer.pk} {tidy(request.POST.get('token', ''))}"[:64]
            entries.add_extra(extra.chore, doer, by=doer, token=tap)
    except RefusedError as refusal:
        return refused(request, str(refusal))
    return redirect("kitchen", token)


def _on_screen(household: Household) -> dict[Member, list[Turn]]:
    members = list(household.current_members())
    found = lists.turns_by_member(household, members, queries.around_today(household))
    return {member: [t for t in turns.now if not t.skipped_at] for member, turns in found.items()}

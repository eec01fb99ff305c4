"""The kitchen screen: today's turns by person, for whoever has its link to tick."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from chores_site.households.errors import RefusedError
from chores_site.households.models import Household, Member
from chores_site.households.views.replies import dead_link, refused
from chores_site.rounds import queries
from chores_site.rounds.daily import lists
from chores_site.rounds.daily.board import as_shown
from chores_site.rounds.daily.services.turns import set_done
from chores_site.rounds.models import Turn
from chores_site.web.http import fingerprint, is_htmx, is_unchanged, posted_id


@require_safe
def kitchen(request: HttpRequest, token: str) -> HttpResponse:
    if not (household := Household.objects.filter(kitchen_token=token).first()):
        return dead_link(request)
    today, on_screen = household.today(), _on_screen(household)
    shown = [(m.name, [as_shown(turn, today) for turn in own]) for m, own in on_screen.items()]
    state = fingerprint(today, household.name, shown)
    if is_unchanged(request, state):
        return HttpResponse(status=204)
    context = {"household": household, "lists": on_screen, "state": state, "today": today}
    return render(request, "rounds/kitchen.html", context)


@require_POST
def tick(request: HttpRequest, token: str, turn_id: int) -> HttpResponse:
    """The link acts as the turn's holder, and only on what its screen shows."""
    if not (household := Household.objects.filter(kitchen_token=token).first()):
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


def _on_screen(household: Household) -> dict[Member, list[Turn]]:
    members = list(household.current_members())
    found = lists.turns_by_member(household, members, queries.around_today(household))
    return {member: [t for t in turns.now if not t.skipped_at] for member, turns in found.items()}

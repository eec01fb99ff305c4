"""Living by a split: my turns, the board, and ticking off."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from chores_site.households import access
from chores_site.households.models import Member
from chores_site.households.queries import progress_of
from chores_site.rounds import paper, queries
from chores_site.rounds.models import Turn
from chores_site.rounds.services.turns import set_done
from chores_site.rounds.views.swaps import offers_for
from chores_site.web.http import is_htmx


@require_safe
@access.members_only
def my_turns(request: HttpRequest, me: Member, member_id: int | None = None) -> HttpResponse:
    member = access.housemate(me, member_id) if member_id else me
    access.require(access.may_act_for(me, member))
    rounds = queries.around_today(me.household)
    turns = queries.my_turns(member, rounds)
    cannot = set(member.marks.filter(value="cannot").values_list("chore", flat=True))
    ahead = [*turns.today, *turns.later, *turns.next_round]
    context = {
        "member": member,
        "rounds": rounds,
        "turns": turns,
        "has_turns": bool(ahead or turns.overdue or turns.done),
        "cannot": sorted({str(t.chore) for t in ahead if t.chore_id in cannot and not t.done_at}),
        "today": me.household.today(),
        "offers": offers_for(me),
        "unmarked": progress_of(me).unmarked,
    }
    return render(request, "rounds/my_turns.html", context)


@require_POST
@access.members_only
def tick(request: HttpRequest, me: Member, turn_id: int) -> HttpResponse:
    turns = Turn.objects.filter(round__household=me.household_id)
    turn = get_object_or_404(turns.select_related("chore", "member"), pk=turn_id)
    set_done(turn, "undo" not in request.POST, by=me)
    if is_htmx(request):
        context = {"turn": turn, "today": me.household.today(), "announce": True}
        return render(request, "rounds/my_turns.html#turn", context)
    if turn.member_id == me.pk:
        return redirect("my_turns", me.household_id)
    return redirect("turns_of", me.household_id, turn.member_id)


@require_safe
@access.members_only
def board(request: HttpRequest, me: Member, round_id: int | None = None) -> HttpResponse:
    rounds = queries.around_today(me.household)
    round = get_object_or_404(me.household.rounds, pk=round_id) if round_id else rounds.nearest
    if round is None:
        return render(request, "rounds/no_split.html")
    context = {
        "round": round,
        "rounds": rounds,
        "board": queries.board(round),
        "today": me.household.today(),
    }
    return render(request, "rounds/board.html", context)


@require_safe
@access.members_only
def print_view(request: HttpRequest, me: Member, round_id: int) -> HttpResponse:
    round = get_object_or_404(me.household.rounds, pk=round_id)
    board = queries.board(round)
    context = {"round": round, "board": board, "paper": paper.fit(board)}
    return render(request, "rounds/print.html", context)

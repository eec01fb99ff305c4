"""The board, on a screen and on paper."""

from collections.abc import Mapping

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from chores_site.households import access
from chores_site.households.models import Member
from chores_site.rounds import queries
from chores_site.rounds.daily import paper
from chores_site.rounds.daily.board import Board, load_board
from chores_site.rounds.models import Round
from chores_site.web.http import is_htmx


@require_safe
@access.members_only
def board(request: HttpRequest, me: Member, round_id: int | None = None) -> HttpResponse:
    rounds = queries.around_today(me.household)
    round = get_object_or_404(me.household.rounds, pk=round_id) if round_id else rounds.nearest
    if round is None:
        return render(request, "rounds/no_split.html")
    with_earlier = round == rounds.nearest and rounds.previous is not None
    return render_board(
        request,
        "rounds/board.html",
        requested_board(request, round, with_earlier=with_earlier),
        {"round": round, "rounds": rounds},
    )


def requested_board(request: HttpRequest, round: Round, *, with_earlier: bool = True) -> Board:
    chosen = next((day for day in round.days if str(day) == request.GET.get("day")), None)
    return load_board(round, chosen, with_earlier=with_earlier)


def render_board(
    request: HttpRequest, template: str, board: Board, context: Mapping[str, object]
) -> HttpResponse:
    """The page, or for htmx the turns of the one `day` that is asked for."""
    context = {**context, "board": board, "today": board.today}
    if board.chosen and is_htmx(request):
        row = next(row for row in board.days if row.day == board.chosen)
        return render(request, "rounds/board_table.html#cells", {**context, "row": row})
    return render(request, template, context)


@require_safe
@access.members_only
def print_view(request: HttpRequest, me: Member, round_id: int) -> HttpResponse:
    round = get_object_or_404(me.household.rounds, pk=round_id)
    board = load_board(round)
    context = {"round": round, "board": board, "paper": paper.fit(board)}
    return render(request, "rounds/print.html", context)

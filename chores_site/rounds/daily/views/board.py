"""The board, on a screen and on paper."""

from collections.abc import Mapping

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from chores_site.households import access
from chores_site.households.models import Member
from chores_site.rounds import queries
from chores_site.rounds.daily import paper
from chores_site.rounds.daily.board import Board, load_board
from chores_site.rounds.daily.board_by_chore import chore_table
from chores_site.rounds.life import Lasts
from chores_site.rounds.models import Round, Turn
from chores_site.web.http import is_htmx

# The values of the query parameter `by`.
VIEWS = ("chore", "member")
# From this many members the default is by chore, as a phone has no room for a column each.
BY_CHORE_FROM = 5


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
    """Render the page, or for htmx the turns of the one `day` that is asked for."""
    by = _requested_view(request, board)
    choices = _choices(request.GET)
    context = {
        **context,
        "board": board,
        "today": board.today,
        "by": by,
        "chosen_view": choices.get("by"),
        "choices": urlencode(choices),
    }
    is_poll = "state" in request.GET
    if board.chosen and is_htmx(request) and not is_poll:
        row = next(row for row in board.days if row.day == board.chosen)
        return render(request, "rounds/board_by_member.html#cells", {**context, "row": row})
    if by == "chore":
        context["table"] = chore_table(board)
    return render(request, template, context)


def back_to_board(request: HttpRequest, me: Member, turn: Turn) -> HttpResponse:
    """Redirect to the board as it was when the turn was tapped. The field `board` has its query."""
    if turn.lasts == Lasts.UNTIL_DONE and turn.round.ends_on < me.household.today():
        # The current board has the overdue turns of earlier rounds.
        name = "board"
        ids = [me.household_id]
    else:
        name = "round_board"
        ids = [me.household_id, turn.round_id]
    choices = _choices(QueryDict(request.POST["board"]))
    return redirect(reverse(name, args=ids, query=choices))


@require_safe
@access.members_only
def print_view(request: HttpRequest, me: Member, round_id: int) -> HttpResponse:
    round = get_object_or_404(me.household.rounds, pk=round_id)
    board = load_board(round, with_earlier=round.ends_on >= me.household.today())
    by = _requested_view(request, board)
    sheet = paper.by_chore(board) if by == "chore" else paper.by_member(board)
    context = {"round": round, "by": by, "sheet": sheet, "paper": paper.fit(sheet)}
    return render(request, "rounds/print.html", context)


def _requested_view(request: HttpRequest, board: Board) -> str:
    default = "chore" if len(board.columns) >= BY_CHORE_FROM else "member"
    return _choices(request.GET).get("by", default)


def _choices(query: QueryDict) -> dict[str, str]:
    """Return the view and the day that a reader has chosen, as query parameters."""
    choices = {}
    by = query.get("by")
    if by in VIEWS:
        choices["by"] = str(by)
    if day := query.get("day"):
        choices["day"] = day
    return choices

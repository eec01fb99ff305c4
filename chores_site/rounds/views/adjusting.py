"""Adjusting a split by hand. The moves so far travel in the form until they are saved."""

import re
from dataclasses import dataclass, replace
from datetime import date

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from allocator.explanation.explain import headline
from allocator.problem import Chore, Person
from chores_site.accounts.limits import limited
from chores_site.households import access
from chores_site.households.errors import RefusedError
from chores_site.households.models import Member
from chores_site.households.views.replies import refusals_flashed
from chores_site.rounds.planning.plan import Plan
from chores_site.rounds.services.adjusting import Adjustment
from chores_site.rounds.services.swaps import load_changes
from chores_site.rounds.services.versions import OvertakenError
from chores_site.web.http import page, page_or_part

MOVE = re.compile(r"([0-9-]+):([0-9]{1,18})")


@dataclass(frozen=True)
class Tile:
    ref: str
    chore: Chore
    day: date | None
    points: int
    moved: bool
    enabled: bool


@dataclass(frozen=True)
class Column:
    person: Person
    load: int
    # 0 where every turn counts the same.
    minutes: int
    tiles: list[Tile]
    can_take: bool


@page
@limited("recheck")
@access.admins_only
def adjust(request: HttpRequest, me: Member, round_id: int) -> HttpResponse:
    round = get_object_or_404(me.household.rounds, pk=round_id)
    adjustment, data = Adjustment(round), request.POST
    wanted = {ref: int(member_id) for ref, member_id in MOVE.findall(data.get("moves", ""))}
    moves, error = adjustment.possible(wanted), ""
    try:
        if data and data.get("seen") != str(adjustment.seen):
            raise OvertakenError(
                _("The split has changed meanwhile (%s). Your moves are shown on top of it now.")
                % adjustment.version
            )
        adjustment.check(wanted)
        if "save" in data and moves:
            adjustment.adjust(moves, by=me)
            return redirect(round)
        moves = _with_tap(adjustment, moves, data)
    except RefusedError as refusal:
        error = str(refusal)
    planned = adjustment.make_plan(moves)
    picked, claims = data.get("pick", ""), headline(planned.split)
    unmoved = replace(
        planned.split, problem=adjustment.draft.problem, owners=tuple(adjustment.owners({}))
    )
    context = {
        "round": round,
        "seen": adjustment.seen,
        "error": error,
        "moves": " ".join(f"{ref}:{member_id}" for ref, member_id in moves.items()),
        "timed": planned.split.problem.timed,
        "picked": picked,
        "focus": data.get("picked", "") if "give" in data else "",
        "columns": _columns(adjustment, planned, moves, picked),
        "claims": claims,
        "holding": sum(claim.status == "holds" for claim in claims),
        "changes": load_changes(unmoved, moves),
    }
    return page_or_part(request, "rounds/adjust.html", "adjust", context)


@require_POST
@limited("recheck")
@access.admins_only
def restore(request: HttpRequest, me: Member, round_id: int) -> HttpResponse:
    round = get_object_or_404(me.household.rounds, pk=round_id)
    adjustment = Adjustment(round)
    with refusals_flashed(request):
        if request.POST.get("number") != str(adjustment.version.number):
            raise OvertakenError(_("The split has just changed, so nothing more was saved."))
        adjustment.restore(by=me)
        messages.success(request, _("The computed split is back."))
    return redirect(round)


def _with_tap(adjustment: Adjustment, moves: dict[str, int], data: QueryDict) -> dict[str, int]:
    """Add the move that the pressed button asks for."""
    holder = {
        slot.ref: moves.get(slot.ref) or slot.member_id or 0 for slot in adjustment.draft.slots
    }
    picked, other, taker = data.get("picked", ""), data.get("swap", ""), data.get("give", "")
    if "reset" in data:
        return {}
    if picked in holder and other in holder:
        tapped = {picked: holder[other], other: holder[picked]}
    elif picked in holder and re.fullmatch(r"[0-9]{1,18}", taker):
        tapped = {picked: int(taker)}
    else:
        return moves
    adjustment.check(tapped)
    return adjustment.possible(moves | tapped)


def _columns(
    adjustment: Adjustment, planned: Plan, moves: dict[str, int], picked: str
) -> list[Column]:
    split = planned.split
    problem = split.problem
    holder = next((slot.member_id for slot in planned.slots if slot.ref == picked), None)
    columns = [
        Column(
            person,
            split.load(index),
            split.minutes(index),
            [],
            can_take=holder not in (None, person.ref)
            and not adjustment.obstacle(picked, person.ref),
        )
        for index, person in enumerate(problem.people)
    ]
    for turn, owner, slot in zip(problem.turns, split.owners, planned.slots, strict=False):
        column = columns[owner]
        if holder in (None, column.person.ref):
            enabled = adjustment.can_move(turn.ref)
        else:
            enabled = column.can_take and not adjustment.obstacle(turn.ref, holder or 0)
        points = problem.points[owner][turn.chore]
        chore = problem.chores[turn.chore]
        column.tiles.append(Tile(turn.ref, chore, slot.day, points, turn.ref in moves, enabled))
    return columns

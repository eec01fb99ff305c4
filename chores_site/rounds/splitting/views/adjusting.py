"""Adjusting a split by hand. The moves so far travel in the form until they are saved."""

import re
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from allocator.explanation.explain import headline
from allocator.problem import Chore, Person
from chores_site.accounts.limits import limited
from chores_site.households import access
from chores_site.households.errors import OvertakenError, RefusedError
from chores_site.households.models import Member
from chores_site.households.views.replies import refusals_flashed
from chores_site.rounds.splitting.loads import load_changes
from chores_site.rounds.splitting.services.adjusting import Adjustment, count_unrestored
from chores_site.web.http import is_htmx, page, posted_id, posted_ids

MOVE = re.compile(r"([0-9-]+):([0-9]{1,18})")
UNFOLDED_UP_TO = 6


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
    # None while the column is folded.
    tiles: list[Tile] | None


@dataclass(frozen=True)
class State:
    """The unsaved state that travels in the form."""

    moves: dict[str, int]
    picked: str
    # The members whose columns have been opened, where there are too many to show them all.
    opened: frozenset[int]


@page
@limited("recheck")
@access.admins_only
def adjust(request: HttpRequest, me: Member, round_id: int) -> HttpResponse:
    round = get_object_or_404(me.household.rounds, pk=round_id)
    adjustment = Adjustment(round)
    data = request.POST
    wanted = {ref: int(member_id) for ref, member_id in MOVE.findall(data.get("moves", ""))}
    opened = frozenset(posted_ids(request, "opened"))
    before = State(adjustment.possible(wanted), data.get("picked", ""), opened)
    state = replace(before, picked="")
    error = ""
    try:
        if data and data.get("seen") != str(adjustment.seen):
            raise OvertakenError(
                _("The split has changed meanwhile (%s). Your moves are shown on top of it now.")
                % adjustment.version
            )
        adjustment.check(wanted)
        if "save" in data:
            if state.moves:
                adjustment.adjust(state.moves, by=me)
            return redirect(round)
        state = _after_tap(adjustment, before, request)
    except RefusedError as refusal:
        error = str(refusal)
    context = {"round": round, "error": error, **_describe(adjustment, state)}
    context["focus"] = before.picked if "give" in data else ""
    if not is_htmx(request):
        return render(request, "rounds/adjust.html", context)
    if not error:
        redrawn = _redrawn(adjustment, before, state)
        context["columns"] = [c for c in context["columns"] if c.person.ref in redrawn]
    return render(
        request, "rounds/adjust.html#update", {**context, "update": True, "whole": bool(error)}
    )


@require_POST
@limited("recheck")
@access.admins_only
def restore(request: HttpRequest, me: Member, round_id: int) -> HttpResponse:
    round = get_object_or_404(me.household.rounds, pk=round_id)
    adjustment = Adjustment(round)
    with refusals_flashed(request):
        if request.POST.get("number") != str(adjustment.version.number):
            raise OvertakenError(_("The split has just changed, so nothing more was saved."))
        version = adjustment.restore(by=me)
        messages.success(request, _describe_restoring(count_unrestored(version)))
    return redirect(round)


def _describe_restoring(unrestored: int) -> str:
    if not unrestored:
        return _("The computed split is back.")
    text = ngettext(
        "The computed split is only partly back: %d turn can no longer change hands.",
        "The computed split is only partly back: %d turns can no longer change hands.",
        unrestored,
    )
    return text % unrestored


def _after_tap(adjustment: Adjustment, state: State, request: HttpRequest) -> State:
    """Return the state after a tap.

    A tap on a turn picks it or, once another member's turn is picked, swaps the two.
    """
    data = request.POST
    owner = adjustment.members_after(state.moves)
    picked = state.picked
    tapped = data.get("tap") or data.get("pick") or data.get("swap") or ""
    taker = posted_id(request, "give")
    show = posted_id(request, "show")
    if "reset" in data:
        return State({}, "", state.opened)
    if show:
        return replace(state, opened=state.opened | {show})
    if picked in owner and tapped in owner and owner[picked] != owner[tapped]:
        moves = {picked: owner[tapped], tapped: owner[picked]}
    elif picked in owner and taker:
        moves = {picked: taker}
    elif tapped in owner and tapped != picked:
        return replace(state, picked=tapped)
    else:
        return replace(state, picked="")
    adjustment.check(moves)
    return State(adjustment.possible(state.moves | moves), "", state.opened | set(moves.values()))


def _redrawn(adjustment: Adjustment, before: State, after: State) -> set[int]:
    """Return the members whose columns differ between the two states."""
    old = adjustment.members_after(before.moves)
    new = adjustment.members_after(after.moves)
    members = set(after.opened - before.opened)
    for ref in old:
        if old[ref] != new[ref] or ref in (before.picked, after.picked):
            members |= {old[ref], new[ref]}
    return members


def _describe(adjustment: Adjustment, state: State) -> dict[str, Any]:
    draft = adjustment.draft
    unmoved = replace(adjustment.split, problem=draft.problem, owners=tuple(adjustment.owners({})))
    if state.moves:
        planned = adjustment.make_plan(state.moves)
        split = planned.split
        slots = planned.slots
        claims = headline(split)
    else:
        split = unmoved
        slots = draft.slots
        claims = headline(adjustment.split)
    problem = split.problem
    is_small = len(problem.people) <= UNFOLDED_UP_TO
    columns = []
    for i, person in enumerate(problem.people):
        is_open = is_small or person.ref in state.opened
        columns.append(Column(person, split.load(i), split.minutes(i), [] if is_open else None))
    for turn, owner, slot in zip(problem.turns, split.owners, slots, strict=False):
        tiles = columns[owner].tiles
        if tiles is None:
            continue
        tile = Tile(
            ref=turn.ref,
            chore=problem.chores[turn.chore],
            day=slot.day,
            points=problem.points[owner][turn.chore],
            moved=turn.ref in state.moves,
            enabled=adjustment.can_move(turn.ref),
        )
        tiles.append(tile)
    giver_id = adjustment.members_after(state.moves).get(state.picked)
    takers = []
    if giver_id is not None:
        for person in problem.people:
            if person.ref != giver_id and not adjustment.obstacle(state.picked, person.ref):
                takers.append(person)
    return {
        "seen": adjustment.seen,
        "moves": " ".join(f"{ref}:{member_id}" for ref, member_id in state.moves.items()),
        "picked": state.picked,
        "opened": " ".join(map(str, sorted(state.opened))),
        "timed": problem.timed,
        "columns": columns,
        "takers": takers,
        "claims": claims,
        "changes": load_changes(unmoved, state.moves),
    }

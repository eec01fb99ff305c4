"""A split with its explanation, for members."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from allocator.explanation.method import METHOD_NAMES
from chores_site.households import access
from chores_site.households.models import Member
from chores_site.rounds import queries
from chores_site.rounds.balance import months
from chores_site.rounds.models import Version
from chores_site.rounds.splitting import wording
from chores_site.rounds.splitting.names import Names, use_stored_names
from chores_site.rounds.splitting.views.explaining import (
    explain_for_page,
    opened_person,
    render_one_part,
    wants_one_part,
)
from chores_site.rounds.state import offers

ROUNDS_A_PAGE = 30


@require_safe
@access.members_only
def nearest(request: HttpRequest, me: Member) -> HttpResponse:
    round = queries.around_today(me.household).nearest
    return redirect(round) if round else render(request, "rounds/no_split.html")


@require_safe
@access.members_only
def result(
    request: HttpRequest, me: Member, round_id: int, number: int | None = None
) -> HttpResponse:
    round = get_object_or_404(me.household.rounds, pk=round_id)
    versions = queries.versions_of(round)
    version = get_object_or_404(round.versions, number=number or versions[0].number)
    ids = version.member_ids
    own_ids = {me.pk} if me.pk in ids else me.own_ids()
    reader = next((index for index, pk in enumerate(ids) if pk in own_ids), None)
    open_marks = reader is not None or access.may_read_marks_in(me, me.household)(ids)
    is_latest = version == versions[0]
    is_open = round.ends_on >= me.household.today()
    split = version.split
    if is_latest and is_open:
        names = Names(me.household)
        split = names.in_split(split)
        names.rename_makers([version, *versions])
    explanation = explain_for_page(request, split, reader=reader, open_marks=open_marks)
    if wants_one_part(request):
        return render_one_part(request, explanation)
    swaps = list(round.swaps.select_related("giver", "taker")) if is_latest else []
    agreed = list(queries.handed_over(round)) if is_latest else []
    for turn in agreed:
        use_stored_names([turn.holder, turn.planned_for], split.problem)
    for swap in swaps:
        use_stored_names([swap.giver, swap.taker], split.problem)
    context = {
        "round": round,
        "opened": opened_person(request),
        "open_turns": queries.still_to_offer(round, me) if is_latest else {},
        "version": version,
        "versions": versions,
        "method_names": METHOD_NAMES,
        "method_name": METHOD_NAMES[split.origin.method],
        "is_latest": is_latest,
        "is_open": is_open,
        "changed_by_hand": _changed_by_hand(versions),
        "times_split": sum(v.cause in Version.FRESH for v in versions),
        "explanation": explanation,
        "open_marks": open_marks,
        # An old page must stay as it was, but the tally keeps changing.
        "outlook": months.outlook(round, split, me) if is_latest and is_open else (),
        "unmet": wording.describe_unmet(round) if is_latest and is_open else (),
        "swaps": swaps,
        "agreed": agreed,
        "coming": queries.coming_chores(round) if is_open else (),
        "waiting": offers.waiting(me.household) if swaps else (),
    }
    return render(request, "rounds/result.html", context)


@require_safe
@access.members_only
def history(request: HttpRequest, me: Member) -> HttpResponse:
    rounds = Paginator(queries.with_versions(me.household), ROUNDS_A_PAGE)
    page = rounds.get_page(request.GET.get("page"))
    versions: list[Version] = []
    for round in page:
        versions += round.versions.all()
    Names(me.household).rename_makers(versions)
    return render(request, "rounds/history.html", {"rounds": page, "method_names": METHOD_NAMES})


def _changed_by_hand(newest_first: list[Version]) -> bool:
    """Return whether the last change was an adjustment or a swap.

    A repair leaves other people's moves standing, so it does not count either way.
    """
    last_cause = next(v.cause for v in newest_first if v.cause not in Version.REPAIRS)
    return last_cause in ("adjusted", "swap")

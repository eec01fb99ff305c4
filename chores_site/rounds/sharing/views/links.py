"""Links that work signed out: a round, the current round, a calendar, and stopping e-mail."""

from collections.abc import Callable
from functools import partial

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST, require_safe

from allocator.explanation.explain import Explanation
from chores_site.households import access, invitations
from chores_site.households.models import Member
from chores_site.households.queries import children, find
from chores_site.households.services import addresses
from chores_site.households.views.replies import dead_link, refusals_flashed
from chores_site.rounds import queries
from chores_site.rounds.daily.views.board import render_board, requested_board
from chores_site.rounds.models import Version
from chores_site.rounds.sharing import calendars, exports
from chores_site.rounds.sharing import queries as linked
from chores_site.rounds.sharing import services as links
from chores_site.rounds.splitting.names import Names
from chores_site.rounds.splitting.views.explaining import (
    explain_for_page,
    opened_person,
    render_one_part,
    wants_one_part,
)
from chores_site.web.http import absolute, fingerprint, is_unchanged, page

# Any other cause of a version may say why a member is away, or what they can't do.
PUBLIC_CAUSES = ("split", "auto", "adjusted", "restored")


@require_safe
def share(request: HttpRequest, token: str) -> HttpResponse:
    version = linked.shared_version(token)
    if version is None:
        return dead_link(request)
    round = version.round
    open_marks = round.share_marks and linked.can_show_marks(round)
    names = Names(round.household)
    if wants_one_part(request):
        return render_one_part(request, _explain(request, version, names, open_marks))
    names.rename_makers([version])
    context = _shared(request, version, names, open_marks) | {
        "lists": lambda: exports.lists_with_days(round),
        "cause": _public_cause(version),
        "turns_changed": linked.last_changes(round),
    }
    return render(request, "rounds/share.html", context)


@require_safe
def current(request: HttpRequest, token: str) -> HttpResponse:
    household = linked.household_of_board(token)
    if household is None:
        return dead_link(request)
    round = queries.around_today(household).nearest
    if round is None:
        state = fingerprint(household.name)
        if is_unchanged(request, state):
            return HttpResponse(status=204)
        return render(request, "rounds/current.html", {"household": household, "state": state})
    version = round.versions.defer("data").latest("number")
    if wants_one_part(request):
        explanation = _explain(request, version, Names(household), open_marks=False)
        return render_one_part(request, explanation)
    board = requested_board(request, round)
    state = fingerprint(household.name, version.pk, board.shown)
    if is_unchanged(request, state):
        return HttpResponse(status=204)
    context = _shared(request, version, Names(household), open_marks=False) | {"state": state}
    return render_board(request, "rounds/current.html", board, context)


@require_safe
def calendar(request: HttpRequest, token: str) -> HttpResponse:
    member = linked.member_of_calendar(token)
    if member is None:
        raise Http404
    url = absolute(reverse("my_turns", args=[member.household_id]), request)
    language = member.language
    with translation.override(language):
        feed = calendars.feed(member, url)
    headers = {"Content-Language": language}
    return HttpResponse(feed, content_type="text/calendar; charset=utf-8", headers=headers)


# A mail client's one-click POST (RFC 8058) has no CSRF token; the link is its own proof.
@csrf_exempt
@page
def stop_mail(request: HttpRequest, token: str) -> HttpResponse:
    member = addresses.member_to_stop(token)
    if member is None:
        return dead_link(request)
    if request.method == "POST":
        addresses.stop(member)
    return render(request, "rounds/stop_mail.html", {"member": member})


@require_safe
@access.members_only
def all_links(request: HttpRequest, me: Member) -> HttpResponse:
    household = me.household
    wanted = request.GET.get("round", "")
    round_id = int(wanted) if wanted.isdecimal() and len(wanted) < 18 else None
    round = find(household.rounds.all(), round_id)
    if round is None:
        round = queries.around_today(household).nearest
    context = {
        "round": round,
        "can_show_marks": round is not None and linked.can_show_marks(round),
        "invitation": invitations.path(household) if access.may_invite(me) else "",
        "children": children(household) if access.may_speak_for_children(me) else (),
    }
    return render(request, "rounds/links.html", context)


def _to_links(me: Member, place: str) -> HttpResponse:
    return redirect(reverse("links", args=[me.household_id]) + place)


@require_POST
@access.admins_only
def change_share_link(request: HttpRequest, me: Member, round_id: int) -> HttpResponse:
    round = get_object_or_404(me.household.rounds, pk=round_id)
    if "marks" in request.POST:
        with refusals_flashed(request):
            links.set_marks_shown(round, request.POST["marks"] == "show", by=me)
    else:
        _change_link(request, partial(links.set_share_link, round, by=me))
    return _to_links(me, f"?round={round.pk}#share")


@require_POST
@access.admins_only
def change_household_link(request: HttpRequest, me: Member) -> HttpResponse:
    _change_link(request, partial(links.set_household_link, by=me))
    return _to_links(me, "#link")


@require_POST
@access.admins_only
def change_kitchen_link(request: HttpRequest, me: Member) -> HttpResponse:
    _change_link(request, partial(links.set_kitchen_link, by=me))
    return _to_links(me, "#kitchen")


@require_POST
@access.members_only
def change_calendar_link(
    request: HttpRequest, me: Member, member_id: int | None = None
) -> HttpResponse:
    member = access.housemate(me, member_id) if member_id else me
    _change_link(request, partial(links.set_calendar_link, by=me, member=member))
    return _to_links(me, "#calendar" if member == me else f"#calendar-{member.pk}")


def _change_link(request: HttpRequest, set_active: Callable[[bool], None]) -> None:
    set_active("revoke" not in request.POST)
    if "revoke" in request.POST:
        messages.success(request, _("That link no longer works."))


def _public_cause(version: Version) -> str:
    if version.cause in PUBLIC_CAUSES:
        return str(version)
    return _("Brought up to date after a change")


def _explain(request: HttpRequest, version: Version, names: Names, open_marks: bool) -> Explanation:
    return explain_for_page(request, names.in_split(version.split), open_marks=open_marks)


def _shared(
    request: HttpRequest, version: Version, names: Names, open_marks: bool
) -> dict[str, object]:
    return {
        "round": version.round,
        "household": version.round.household,
        "version": version,
        "open_marks": open_marks,
        "names": sorted(names.by_id.items()),
        "opened": opened_person(request),
        # Called only when the page's cached copy of the explanation is missing.
        "explained": lambda: _explain(request, version, names, open_marks),
    }

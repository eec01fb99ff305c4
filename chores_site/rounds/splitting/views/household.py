"""The household page: who has finished, and the one next step."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from chores_site.households import access, invitations
from chores_site.households.models import Household, Member
from chores_site.households.queries import Progress, events_in_words, progress, suggestions_for
from chores_site.households.services import returning
from chores_site.households.shares import WeeklyWork
from chores_site.news.reach import find_unreachable, has_outlets
from chores_site.news.welcome import find_welcome
from chores_site.rounds import queries
from chores_site.rounds.splitting.services import versions
from chores_site.rounds.splitting.views.splitting import split_context
from chores_site.web.http import fingerprint, is_htmx, is_unchanged, page_or_part

EVENTS_SHOWN = 8


@require_safe
@access.members_only
def household(request: HttpRequest, me: Member) -> HttpResponse:
    household = me.household
    seen = versions.newest(household)
    state = fingerprint(
        household.revision, seen, household.today(), me.is_admin, bool(household.invitation_key)
    )
    if is_unchanged(request, state):
        return HttpResponse(status=204)
    everyone = progress(household)
    rounds = queries.around_today(household)
    version = None
    # Only an admin is told that the split is outdated.
    if rounds.current and me.is_admin:
        version = rounds.current.versions.defer("data").latest("number")
    context = {
        **split_context(everyone, seen),
        "state": state,
        "everyone": everyone,
        "finished": sum(row.finished for row in everyone),
        "marking": sum(not row.member.is_helper for row in everyone),
        "amounts": _amounts_of_work(household, [row.member for row in everyone]),
        "rounds": rounds,
        "step": _next_step(me, everyone, rounds, is_outdated=bool(version and version.outdated)),
        "invitation": invitations.path(household) if access.may_invite(me) else "",
        "what_changed": version.what_changed if version else None,
        "suggestions": suggestions_for(me) if access.may_answer_suggestions(me) else (),
        "leavers": returning.undecided(household) if access.may_invite(me) else (),
        "has_children": any(not (r.member.user_id or r.member.is_claimable) for r in everyone),
        "unclaimed": [row.member for row in everyone if row.member.is_claimable],
        "children_mark": any(row.total and not row.member.user_id for row in everyone),
        "events": events_in_words(household)[:EVENTS_SHOWN],
    }
    if me.is_admin:
        # The list of members says "no device" of the others, who have nothing to turn on.
        others = [row.member for row in everyone if row.member.user_id and row.member != me]
        context["unreachable"] = find_unreachable(others)
        context["has_outlets"] = has_outlets(request)
    if any(row.finished and row.member == me for row in everyone) and not is_htmx(request):
        context["welcome"] = find_welcome(me)
    return page_or_part(request, "rounds/household.html", "live", context)


def _amounts_of_work(household: Household, members: list[Member]) -> dict[int, str]:
    """Return each member's work in a week, by their id. It is empty if all have a full share."""
    if all(member.share_percent in (0, 100) for member in members):
        return {}
    work = WeeklyWork(household, members)
    return {member.pk: work.describe(member, member.share_percent) for member in members}


def _next_step(
    me: Member, everyone: list[Progress], rounds: queries.Rounds, *, is_outdated: bool
) -> str:
    mine = next(row for row in everyone if row.member == me)
    if not any(row.total for row in everyone):
        return "chores"
    if mine.unmarked:
        return "mark"
    if rounds.current:
        return "resplit" if is_outdated else "turns"
    if rounds.upcoming:
        return "turns"
    if not me.is_admin:
        return "wait"
    is_alone = all(row.member == me or row.member.is_helper for row in everyone)
    return "invite" if is_alone and not rounds.previous else "split"

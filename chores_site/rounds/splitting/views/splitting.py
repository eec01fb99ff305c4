"""Splitting a new round, or what is left of one."""

from contextlib import suppress

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from chores_site.accounts.limits import limited
from chores_site.households import access
from chores_site.households.errors import OvertakenError, RefusedError
from chores_site.households.models import Member
from chores_site.households.queries import Progress, progress
from chores_site.households.views.replies import refusals_flashed
from chores_site.rounds.queries import split_since
from chores_site.rounds.splitting.forms import SplitForm
from chores_site.rounds.splitting.services import splitting, versions
from chores_site.web.http import page, posted


@page
@limited("split")
@access.admins_only
def split(request: HttpRequest, me: Member, round_id: int | None = None) -> HttpResponse:
    household = me.household
    round = get_object_or_404(household.rounds, pk=round_id) if round_id else None
    everyone = progress(household)
    form = SplitForm(posted(request))
    error = ""
    try:
        if round is None:
            round = splitting.next_round(household)
        if form.is_valid() and _was_warned(form, everyone):
            data = form.cleaned_data
            choices = {"method": data["method"] or "best", "auto_start": data["auto_start"]}
            splitting.split(round, by=me, seen=data["seen"], **choices)
            return redirect(round)
    except RefusedError as refusal:
        error = str(refusal)
    if form.is_valid():
        made = split_since(household, form.cleaned_data["seen"], round_id)
        if made:
            said = _("This split has just been made, so it was not made a second time.")
            messages.info(request, said)
            return redirect(made.round)
    seen = versions.newest(household)
    context = split_context(everyone, seen, request.POST.get("method", "best"))
    context |= {"round": round, "error": error}
    if round:
        context["obstacles"] = splitting.obstacles_to_other_methods(round)
        context["can_split_ahead"] = round == household.rounds.first() and round.has_begun
    return render(request, "rounds/split.html", context)


@require_POST
@limited("split")
@access.members_only
def start_next(request: HttpRequest, me: Member) -> HttpResponse:
    """Let any member split the next round, once the last is over.

    It is no error if somebody else was first.
    """
    household = me.household
    seen = versions.newest(household)
    last = household.rounds.first()
    if last and last.ends_on < household.today():
        with refusals_flashed(request), suppress(OvertakenError):
            splitting.split(splitting.next_round(household), by=me, seen=seen)
    return redirect("my_turns", me.household_id)


def split_context(everyone: list[Progress], seen: int, method: str = "best") -> dict[str, object]:
    warned = " ".join(sorted(_unfinished_ids(everyone)))
    return {
        "split_form": SplitForm(initial={"seen": seen, "warned": warned, "method": method}),
        "unfinished": [row.member for row in everyone if row.total and not row.finished],
    }


def _was_warned(form: SplitForm, everyone: list[Progress]) -> bool:
    """Return whether the admin's page named everybody who has not finished marking."""
    return _unfinished_ids(everyone) <= set(form.cleaned_data["warned"].split())


def _unfinished_ids(everyone: list[Progress]) -> set[str]:
    return {str(row.member.pk) for row in everyone if row.total and not row.finished}

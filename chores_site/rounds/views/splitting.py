"""An admin splits a new round, or what is left of one."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from chores_site.accounts.limits import limited
from chores_site.households import access
from chores_site.households.errors import RefusedError
from chores_site.households.models import Member
from chores_site.households.queries import Progress, progress
from chores_site.http import page, posted
from chores_site.rounds.forms import SplitForm
from chores_site.rounds.models import Version
from chores_site.rounds.services import splitting, versions


@page
@limited("split")
@access.admins_only
def split(request: HttpRequest, me: Member, round_id: int | None = None) -> HttpResponse:
    household = me.household
    round = get_object_or_404(household.rounds, pk=round_id) if round_id else None
    everyone, seen = progress(household), versions.newest(household)
    form, error = SplitForm(posted(request)), ""
    if form.is_valid() and form.cleaned_data["seen"] != seen:
        return _split_already(request, seen)
    try:
        round = round or splitting.next_round(household)
        if form.is_valid() and _unfinished_ids(everyone) <= set(
            form.cleaned_data["warned"].split()
        ):
            splitting.split(round, by=me, seen=seen, method=form.cleaned_data["method"] or "best")
            if form.cleaned_data["auto_start"]:
                household.auto_start = True
                household.save(update_fields=["auto_start"])
            return redirect(round)
    except RefusedError as refusal:
        if (newest := versions.newest(household)) != seen:
            return _split_already(request, newest)
        error = str(refusal)
    context = split_context(everyone, seen, request.POST.get("method", "best"))
    return render(request, "rounds/split.html", context | {"round": round, "error": error})


def split_context(everyone: list[Progress], seen: int, method: str = "best") -> dict[str, object]:
    warned = " ".join(sorted(_unfinished_ids(everyone)))
    return {
        "split_form": SplitForm(initial={"seen": seen, "warned": warned, "method": method}),
        "unfinished": [row.member for row in everyone if row.total and not row.finished],
    }


def _unfinished_ids(everyone: list[Progress]) -> set[str]:
    return {str(row.member.pk) for row in everyone if row.total and not row.finished}


def _split_already(request: HttpRequest, newest: int) -> HttpResponse:
    """After a double click, or when another admin was first."""
    version = get_object_or_404(Version.objects.defer("data"), pk=newest)
    messages.info(request, _("This split has just been made, so it was not made a second time."))
    return redirect(version.round)

"""The balance page, and the taps that change an entry."""

from dataclasses import dataclass
from datetime import timedelta

from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from allocator.names import tidy
from chores_site.households import access
from chores_site.households.models import Chore, Household, Member
from chores_site.households.views.replies import refusals_flashed
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.balance.services import entries
from chores_site.rounds.models import Entry
from chores_site.web.http import posted_id

SETTLED_SHOWN = 20


@dataclass(frozen=True)
class Extra:
    chore: Chore
    last: Entry | None


def extras(household: Household) -> list[Extra]:
    """The chores for whoever gets to them, each with who last did it this week."""
    today = household.today()
    recent = household.entries.filter(
        kind=Entry.Kind.EXTRA, undone_at=None, day__gt=today - timedelta(7)
    )
    last = {entry.chore_id: entry for entry in recent.order_by("pk")}
    chores = household.current_chores().filter(kind="anyone", paused=False)
    return [
        Extra(c, last.get(c.pk)) for c in chores if not c.season or c.season.covers(today.month)
    ]


@require_safe
@access.members_only
def show(request: HttpRequest, me: Member) -> HttpResponse:
    household = me.household
    work, balances = balance.work_by_round(household), balance.balances(household)
    settled = balance.with_amounts(household).filter(Q(evened=True) | Q(left=0), undone_at=None)
    context = {
        "rows": [{"balance": row, "work": work[row.member.pk]} for row in balances],
        "longest": max((max(w.planned, w.done) for own in work.values() for w in own), default=0),
        "is_even": not any(row.lines for row in balances),
        "settled": settled[:SETTLED_SHOWN],
        "spoken_for": [row.member.pk for row in balances if access.may_speak_for(me, row.member)],
        "seen": household.entries.values_list("pk", flat=True).first() or 0,
        "evened": household.events.filter(kind="even").first(),
    }
    return render(request, "rounds/balance.html", context)


@require_POST
@access.members_only
def did_extra(request: HttpRequest, me: Member, chore_id: int) -> HttpResponse:
    chore = get_object_or_404(me.household.chores, pk=chore_id)
    member = access.housemate(me, posted_id(request, "doer") or me.pk)
    with refusals_flashed(request):
        token = tidy(request.POST.get("token", ""))[:64]
        messages.success(request, str(entries.add_extra(chore, member, by=me, token=token)))
    if member == me:
        return redirect("my_turns", me.household_id)
    return redirect("turns_of", me.household_id, member.pk)


@require_POST
@access.members_only
def change_entry(request: HttpRequest, me: Member, entry_id: int) -> HttpResponse:
    entry = get_object_or_404(me.household.entries, pk=entry_id)
    if "undo" in request.POST:
        entries.undo_extra(entry, by=me)
        messages.success(request, _("Taken back."))
        return redirect("my_turns", me.household_id)
    entries.set_gift(entry, "gift" in request.POST, by=me)
    messages.success(
        request, _("It is a gift.") if "gift" in request.POST else _("It counts again.")
    )
    return redirect("balance", me.household_id)


@require_POST
@access.admins_only
def call_even(request: HttpRequest, me: Member) -> HttpResponse:
    entries.call_even(posted_id(request, "seen") or 0, by=me)
    return redirect("balance", me.household_id)

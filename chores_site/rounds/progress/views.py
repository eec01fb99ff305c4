"""The Progress page."""

from datetime import timedelta
from typing import NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from chores_site.households import access
from chores_site.households.days import span
from chores_site.households.models import Household, Member
from chores_site.rounds.balance import months
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.progress import late, paybacks, wording, work
from chores_site.rounds.progress.forms import PeriodForm
from chores_site.rounds.queries import around_today
from chores_site.rounds.state import habits

LATE_SHOWN = 2
CLOSED_SHOWN = 20


class WorkRow(NamedTuple):
    member: Member
    by_chore: list[tuple[str, work.Work]]
    total: work.Work
    # The lengths of its bars, as percentages of the longest on the page.
    planned_width: int
    done_width: int


@require_safe
@access.members_only
def show(request: HttpRequest, me: Member) -> HttpResponse:
    household = me.household
    form = PeriodForm(request.GET, household.today())
    period = form.period()
    late_chores = late.late_chores(household, habits.last_done(household))
    context = {
        "form": form,
        "rounds": around_today(household),
        "late": late_chores[:LATE_SHOWN],
        "more_late": late_chores[LATE_SHOWN:],
        **_balance_context(me),
    }
    if period is None:
        return render(request, "rounds/progress.html", context, status=400)
    context |= {
        "period": span(*period),
        "rows": _work_rows(household, period),
        "home_ticks": work.home_ticks(household, period),
    }
    return render(request, "rounds/progress.html", context)


def _work_rows(household: Household, period: work.Period) -> list[WorkRow]:
    """Return a row for each member, or none if nobody has any work in the period."""

    def size(amount: work.Amount) -> int:
        return amount.minutes if household.counts_minutes else amount.turns

    found = work.work_by_member(household, period)
    longest = 0
    for own in found:
        longest = max(longest, size(own.total.planned), size(own.total.done))
    if not longest:
        return []
    rows = []
    for own in found:
        total = own.total
        planned_width = round(100 * size(total.planned) / longest)
        done_width = round(100 * size(total.done) / longest)
        by_chore = list(own.by_chore.items())
        rows.append(WorkRow(own.member, by_chore, total, planned_width, done_width))
    return rows


def _balance_context(me: Member) -> dict[str, object]:
    household = me.household
    balances = balance.balances(household)
    everyone = [row.member for row in balances]
    split = paybacks.next_split(household, everyone)
    tally = months.tally_of(household, before=household.today() + timedelta(1))

    def when_paid_back(of: list[balance.Balance]) -> list[str]:
        return wording.when_paid_back(split.prospect(of, balances), split)

    return {
        "balances": [(row, when_paid_back([row])) for row in balances],
        "when_paid_back": when_paid_back(balances),
        "being_paid_back": paybacks.being_paid_back(household),
        "is_even": not any(row.items for row in balances),
        "adds_up": months.how_it_adds_up(tally, household) if tally.had_envy else "",
        "tally_is_even": tally.envy.is_even,
        "closed_entries": balance.closed_entries(household)[:CLOSED_SHOWN],
        "spoken_for": [member.pk for member in everyone if access.may_speak_for(me, member)],
        "acted_for": [member.pk for member in everyone if access.may_act_for(me, member)],
        "seen": household.entries.values_list("pk", flat=True).first() or 0,
        "evened": balance.last_called_even(household),
    }

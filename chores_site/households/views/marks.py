"""Marking: the whole list as one form, and single marks saved as they are tapped."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from chores_site.households import access, queries
from chores_site.households.forms.fields import ask_rate_in_time
from chores_site.households.forms.members import RateForm
from chores_site.households.models import Mark, Member
from chores_site.households.services import marks
from chores_site.households.views.replies import refused
from chores_site.web.http import is_htmx, page, page_or_part, posted

VALUES = dict(Mark.CHOICES)
# Limits of the screen for several members. A row is two fields, and Django limits the fields of a
# form.
MOST_AT_ONCE = 6
MOST_ROWS = 1400


@page
@access.members_only
def mark_list(request: HttpRequest, me: Member, member_id: int | None = None) -> HttpResponse:
    member = _marked_for(me, member_id)
    if member.is_helper:
        messages.info(request, marks.helper_marks_nothing(member))
        return redirect("household", me.household_id)
    rate_form = RateForm(posted(request), initial={"rate": member.shown_rate})
    if me.household.counts_minutes:
        ask_rate_in_time(rate_form.fields["rate"], me.household.default_rate)
    if request.method == "POST":
        marks.save(member, _changes(request, queries.mark_rows([member], me)), by=me)
        if _changed(request, "rate") is not None and rate_form.is_valid():
            marks.set_rate(member, rate_form.cleaned_data["rate"], by=me)
        if rate_form.is_valid() and "rest" not in request.POST:
            return redirect("household", me.household_id)
    rows = queries.mark_rows([member], me)
    context = {
        "member": member,
        "rows": rows,
        "choices": Mark.CHOICES,
        "progress": queries.progress_of(member),
        "rate_form": rate_form,
        # At a first marking every chore is new, so none is pointed out.
        "has_lived_here": member.turns.exists(),
        "is_for_a_child": member != me,
    }
    return page_or_part(request, "households/marks.html", "marks", context)


@page
@access.admins_only
def mark_together(request: HttpRequest, me: Member) -> HttpResponse:
    """Mark for all the members with no device. A single tap posts this form with one field."""
    children = queries.children_who_mark(me.household)
    chore_count = max(1, me.household.chores_to_mark().count())
    at_once = max(1, min(MOST_AT_ONCE, MOST_ROWS // chore_count))
    shown = Paginator(children, at_once).get_page(request.GET.get("page"))
    members = list(shown)
    if request.method == "POST":
        rows = queries.mark_rows(members, me)
        for member in members:
            own = [row for row in rows if row.member == member]
            if changes := _changes(request, own, f"mark-{member.pk}-"):
                marks.save(member, changes, by=me)
        if "rest" not in request.POST and not is_htmx(request):
            if shown.has_next():
                return redirect(f"{request.path}?page={shown.next_page_number()}")
            return redirect("household", me.household_id)
    rows = queries.mark_rows(members, me)
    marked = sum(bool(row.value or row.hidden) for row in rows)
    context = {
        "rows": rows,
        "choices": Mark.CHOICES,
        "progress": {"marked": marked, "total": len(rows)},
    }
    part = "marks" if "rest" in request.POST else "progress"
    return page_or_part(request, "households/marks_together.html", part, context)


@require_POST
@access.members_only
def mark_one(request: HttpRequest, me: Member, member_id: int, chore_id: int) -> HttpResponse:
    member = _marked_for(me, member_id)
    if member.is_helper:
        return refused(request, marks.helper_marks_nothing(member))
    value = request.POST.get(f"mark-{chore_id}")
    if value not in VALUES:
        return HttpResponseBadRequest(_("A mark is easy, difficult or cannot."))
    if not marks.save(member, {chore_id: value}, by=me):
        raise Http404
    context = {"progress": queries.progress_of(member)}
    return HttpResponse(render_to_string("households/marks.html#progress", context))


@require_POST
@access.members_only
def rate(request: HttpRequest, me: Member, member_id: int) -> HttpResponse:
    member = _marked_for(me, member_id)
    if member.is_helper:
        return refused(request, marks.helper_marks_nothing(member))
    form = RateForm(request.POST)
    if form.is_valid():
        marks.set_rate(member, form.cleaned_data["rate"], by=me)
    return render(request, "households/marks.html#rate_status", {"rate_form": form})


def _marked_for(me: Member, member_id: int | None) -> Member:
    member = me
    if member_id is not None and member_id != me.pk:
        member = access.housemate(me, member_id)
    access.require(access.may_speak_for(me, member))
    return member


def _changes(
    request: HttpRequest, rows: list[queries.MarkRow], prefix: str = "mark-"
) -> dict[int, str]:
    rest = request.POST.get("rest")
    changes = {}
    for row in rows:
        value = _changed(request, f"{prefix}{row.chore.pk}")
        is_unmarked = not row.value and not row.hidden
        if not value and is_unmarked and rest in ("easy", "difficult"):
            value = rest
        if value in VALUES:
            changes[row.chore.pk] = value
    return changes


def _changed(request: HttpRequest, field: str) -> str | None:
    """Return the field's value if it was changed on this page, or else None.

    An old tab must not undo a newer one's work.
    """
    value = request.POST.get(field)
    return None if value == request.POST.get(f"was-{field}") else value

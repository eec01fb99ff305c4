"""The list of chores, edited in place."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from allocator.explanation.frequencies import describe_details
from allocator.names import name_key
from chores_site.households import access, queries, starters
from chores_site.households.forms.chores import ChoreForm
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.models import Chore, Member
from chores_site.households.services import chores
from chores_site.households.views.replies import refusals_flashed, refused
from chores_site.web.http import is_htmx, page, page_or_part, posted


@page
@access.members_only
def chore_list(request: HttpRequest, me: Member) -> HttpResponse:
    if request.method == "POST":
        access.require_admin(me, me.household)
    form = ChoreForm(Chore(household=me.household), posted(request))
    if form.is_valid():
        with refusals_shown(form, "name"):
            chores.save(form.changed_chore(), by=me)
            return _listed(request, me, _("Added “%s”.") % form.chore)
    if form.errors and is_htmx(request):
        sentences: list[str] = []
        for errors in form.errors.values():
            sentences += map(str, errors)
        return refused(request, " ".join(sentences), 422)
    return page_or_part(request, "households/chores.html", "chores", _context(me, form))


@page
@access.admins_only
def edit(request: HttpRequest, me: Member, chore_id: int) -> HttpResponse:
    chore = get_object_or_404(me.household.current_chores(), pk=chore_id)
    form = ChoreForm(chore, posted(request), focus=True)
    if form.is_valid():
        with refusals_shown(form):
            if form.has_changed():
                chores.save(form.changed_chore(), by=me)
            return _listed(request, me, _("Saved “%s”.") % chore, focus=chore)
    context = _context(me) | {"edit_form": form}
    return page_or_part(request, "households/chores.html", "chores", context)


@require_POST
@access.admins_only
def remove(request: HttpRequest, me: Member, chore_id: int) -> HttpResponse:
    chore = get_object_or_404(me.household.chores, pk=chore_id)
    chores.remove(chore, by=me)
    context = _context(me) | {"removed": chore, "said": _("Removed “%s”.") % chore}
    return page_or_part(request, "households/chores.html", "chores", context)


@require_POST
@access.admins_only
def restore(request: HttpRequest, me: Member, chore_id: int) -> HttpResponse:
    chore = get_object_or_404(me.household.chores, pk=chore_id)
    with refusals_flashed(request):
        chores.restore(chore, by=me)
        return _listed(request, me, _("“%s” is back.") % chore, focus=chore)
    return redirect("chores", me.household_id)


@require_POST
@access.admins_only
def add_starters(request: HttpRequest, me: Member) -> HttpResponse:
    with refusals_flashed(request):
        ticked = starters.chosen(request.POST.getlist("starter"), me.household.time_zone)
        count = len(chores.add_missing(ticked, by=me))
        messages.success(request, ngettext("Added %d chore.", "Added %d chores.", count) % count)
    return redirect("chores", me.household_id)


def _listed(
    request: HttpRequest, me: Member, said: str, focus: Chore | None = None
) -> HttpResponse:
    if not is_htmx(request):
        messages.success(request, said)
        return redirect("chores", me.household_id)
    context = _context(me) | {"said": said, "focus": focus}
    return render(request, "households/chores.html#chores", context)


def _context(me: Member, form: ChoreForm | None = None) -> dict[str, object]:
    current = queries.in_room_order(me.household.current_chores().select_related("pinned_to"))
    cannot = queries.cannot_do(me.household)
    everyone = list(me.household.current_members())
    known = {chore.name_key for chore in current}
    rows = [
        {
            "chore": chore,
            "cannot": cannot.get(chore.pk),
            "rules": describe_details(chore.details(everyone)),
            "standing": chore.named_standing_turns(everyone),
            "next_due": queries.next_due(chore, me.household.today()),
        }
        for chore in current
    ]
    if form is None:
        form = ChoreForm(Chore(household=me.household))
    chips = starters.list_chips(with_minutes=me.household.counts_minutes)
    return {
        "rows": rows,
        "form": form,
        "suggestions": queries.suggestions_for(me),
        "guesses": sum(chore.minutes_guessed for chore in current),
        "starters": [chip for chip in chips if name_key(chip.name) not in known],
        "ticked": (),
    }

"""The views of Quick split.

The site routes them, counts their POSTs, and passes its `limits` for the page to state.
"""

from collections.abc import Mapping

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from allocator.explanation.explain import explain
from allocator.marks import DEFAULT_RATE
from allocator.models import KeptSplit
from allocator.quick import entries, services
from allocator.quick.forms import QuickForm, QuickSheetForm
from allocator.quick.grid import RATES, Cell, Grid, Layout
from allocator.quick.outcome import Outcome, outcome_of
from allocator.split import Split
from allocator.stored import from_json

# For "quick" and "keep": how many, in how many seconds.
Limits = Mapping[str, tuple[int, int]]

_page = require_http_methods(["GET", "HEAD", "POST"])


@_page
def quick(request: HttpRequest, /, limits: Limits) -> HttpResponse:
    if request.method == "POST":
        form = QuickForm(request.POST)
    else:
        form = QuickForm(_example().fields() if "example" in request.GET else {})
    sheet_form = QuickSheetForm()
    # Without JavaScript any button posts the preview too, and what was typed there must stay.
    if request.POST.keys() & {"read", "carried"}:
        sheet_form = QuickSheetForm(request.POST, request.FILES, kind=form.chosen_kind)
        sheet_form.full_clean()
    if "read" in request.POST:
        form = sheet_form.fill(form)
    return _show(request, form, outcome_of(form), limits, sheet_form)


@_page
def keep(request: HttpRequest, /, limits: Limits) -> HttpResponse:
    if request.method != "POST":
        return redirect("quick")
    form = QuickForm(request.POST)
    outcome = outcome_of(form)
    if outcome.split is None:
        return _show(request, form, outcome, limits, QuickSheetForm())
    return redirect("quick_kept", services.keep(outcome.split, form.list_to_keep, request.session))


@_page
def kept(request: HttpRequest, /, token: str) -> HttpResponse:
    """Show a kept split, or delete it on a POST."""
    row = get_object_or_404(KeptSplit, digest=KeptSplit.digest_of(token))
    own = services.is_own(row, request.session)
    if request.method == "POST":
        services.delete(row, request.session)
        messages.success(request, _("The split is deleted, and its link no longer works."))
        return redirect("quick")
    services.note_visit(row)
    split = from_json(row.data)
    context = {
        "kept": row,
        "own": own,
        "is_of_chores": split.problem.kind == "chores" and not split.problem.ranked,
        # These two are worked out only when the page's cached copy of them is missing.
        "explanation": SimpleLazyObject(lambda: explain(split, open_marks=True)),
        "copy": lambda: _fields_of_a_copy(split).items(),
    }
    return render(request, "quick/kept.html", context)


def _fields_of_a_copy(split: Split) -> dict[str, object]:
    origin = split.origin
    return {**Grid.of(split.problem).fields(), "method": origin.method, "seed": origin.seed}


def _show(
    request: HttpRequest,
    form: QuickForm,
    outcome: Outcome,
    limits: Limits,
    sheet_form: QuickSheetForm,
) -> HttpResponse:
    context = {
        "form": form,
        "grid": form.grid,
        "outcome": outcome,
        "sheet_form": sheet_form,
        # Once a sheet has been read, its preview carries it, and the fields are for another.
        "sheet_fields": sheet_form if sheet_form.errors else QuickSheetForm(),
        "rates": RATES,
        "default_rate": DEFAULT_RATE,
        "most": {
            "people": entries.MAX_PEOPLE,
            "items": entries.MAX_ITEMS,
            "turns": entries.MAX_TURNS,
        },
        "limits": {name: (most, seconds // 60) for name, (most, seconds) in limits.items()},
    }
    if "HX-Request" not in request.headers:
        return render(request, "quick/quick.html", context)
    redraw = form.grid.layout != form.drawn.layout or "redraw" in request.POST
    return render(request, "quick/update.html", {**context, "redraw": redraw})


def _example() -> Grid:
    items = [
        (_("Wash up"), 7, 20),
        (_("Bins"), 2, 5),
        (_("Hoover"), 1, 30),
        (_("Clean the bathroom"), 1, 40),
    ]
    layout = Layout(("Ada", "Ben", "Mo"), tuple(entries.Item(*item) for item in items))
    easy = [(0, 0), (0, 2), (1, 1), (1, 3), (2, 0), (2, 1)]
    return Grid(layout, dict.fromkeys(easy, Cell("tapped")))

"""Importing a sheet: always a preview first, and nothing saved until it is confirmed."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.sheets.notices import quoted
from chores_site.accounts.limits import limited
from chores_site.households import access
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.forms.importing import ImportForm
from chores_site.households.models import Mark, Member
from chores_site.households.services import importing
from chores_site.web.heavy import heavy
from chores_site.web.http import page, posted


@page
@access.admins_only
@limited("import")
@heavy
def import_sheet(request: HttpRequest, me: Member) -> HttpResponse:
    form = ImportForm(me.household, posted(request), request.FILES or None)
    if form.is_valid() and "confirm" in request.POST and form.is_as_shown:
        with refusals_shown(form):
            count = importing.apply(form.sheet, me)
            said = ngettext("Imported, with %d new chore.", "Imported, with %d new chores.", count)
            messages.success(request, said % count)
            _tell_known(request, form)
            return redirect("chores", me.household_id)
    if not form.table:
        return render(request, "households/import.html", {"form": form})
    context = {
        "form": form,
        "choices": Mark.CHOICES,
        "sheet": form.as_read,
        "preview": importing.preview(form.as_read, me),
        "has_times": any(chore.minutes for chore in form.as_read.chores),
    }
    return render(request, "households/import_preview.html", context)


def _tell_known(request: HttpRequest, form: ImportForm) -> None:
    if not form.table:
        return
    names = [row.values["name"] for row in form.table if row.is_known]
    if names:
        messages.info(request, _("Already on the list, and not changed: %s.") % quoted(*names))

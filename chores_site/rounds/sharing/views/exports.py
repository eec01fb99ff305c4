from collections.abc import Sequence
from datetime import date
from itertools import chain
from typing import Any, cast

from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from allocator.sheets import chore_rows, write_csv, write_xlsx
from chores_site.households import access
from chores_site.households.models import Member
from chores_site.households.services import importing
from chores_site.rounds.sharing import data_export, exports, json_stream
from chores_site.web.http import download

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@require_safe
@access.members_only
def round_sheet(request: HttpRequest, me: Member, round_id: int, extension: str) -> HttpResponse:
    round = get_object_or_404(me.household.rounds, pk=round_id)
    name = f"turns-{round.starts_on}"
    if extension == "txt":
        return download(exports.round_text(round), "text/plain; charset=utf-8", f"{name}.txt")
    return _sheet(exports.round_rows(round), _("Turns"), name, extension)


@require_safe
@access.members_only
def round_text(request: HttpRequest, me: Member, round_id: int) -> HttpResponse:
    round = get_object_or_404(me.household.rounds, pk=round_id)
    return render(request, "rounds/text.html", {"round": round, "text": exports.round_text(round)})


@require_safe
@access.members_only
def chore_sheet(request: HttpRequest, me: Member, extension: str) -> HttpResponse:
    chores = importing.as_sheet_chores(me.household)
    return _sheet(chore_rows(chores), _("Chores"), "chores", extension)


@require_safe
@access.members_only
def my_data(request: HttpRequest, me: Member) -> HttpResponse:
    return _json(data_export.member_data(me), "my-data.json")


@require_safe
@access.admins_only
def household_data(request: HttpRequest, me: Member) -> HttpResponse:
    return _json(data_export.household_data(me), "household.json")


def _sheet(
    rows: Sequence[Sequence[str | int | date]], title: str, name: str, extension: str
) -> HttpResponse:
    if extension == "csv":
        return download(write_csv(rows), "text/csv; charset=utf-8", f"{name}.csv")
    if extension == "xlsx":
        return download(write_xlsx(rows, title=title), XLSX, f"{name}.xlsx")
    raise Http404


def _json(data: dict[str, Any], filename: str) -> HttpResponse:
    """Stream the data, unless one chunk holds it all: a whole reply can state its length."""
    chunks = json_stream.write(data)
    first = next(chunks)
    whole = download(first, "application/json", filename)
    if len(first) < json_stream.CHUNK_BYTES:
        return whole
    streamed = StreamingHttpResponse(chain([first], chunks), headers=dict(whole.headers))
    # The decorators of `access` read only its status.
    return cast(HttpResponse, streamed)

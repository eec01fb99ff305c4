"""Explaining a split on a page. Other people's parts are mostly loaded only when opened."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from allocator.explanation.explain import Explanation, explain
from allocator.split import Split
from chores_site.web.http import is_htmx

# A split with no reader, such as one behind a share link, is shown in full up to so many people.
IN_FULL_UP_TO = 6


def opened_person(request: HttpRequest) -> int | None:
    text = request.GET.get("person", "")
    return int(text) if text.isdecimal() and len(text) < 3 else None


def explain_for_page(
    request: HttpRequest, split: Split, *, reader: int | None = None, open_marks: bool = True
) -> Explanation:
    only = {index for index in (reader, opened_person(request)) if index is not None}
    small = len(split.problem.people) <= IN_FULL_UP_TO
    in_full = small and reader is None
    return explain(split, reader=reader, open_marks=open_marks, only=None if in_full else only)


def wants_one_part(request: HttpRequest) -> bool:
    return is_htmx(request) and opened_person(request) is not None


def render_one_part(request: HttpRequest, explanation: Explanation) -> HttpResponse:
    part = next((p for p in explanation.parts if p.index == opened_person(request)), None)
    if part is None:
        raise Http404
    return render(request, "explanation/reasons.html", {"part": part, "explanation": explanation})

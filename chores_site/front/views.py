"""Pages that belong to no household."""

import logging
from functools import cache

from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.translation import get_language
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from allocator.explanation.explain import explain
from allocator.split import Split
from allocator.splitting import split_problem
from chores_site.front.example import example_problem
from chores_site.hosting import disk
from chores_site.households import access
from chores_site.web.http import is_htmx

logger = logging.getLogger(__name__)


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        return render(request, "landing.html", {"example": explain(_example(get_language()))})
    memberships = list(access.memberships(request))
    if not memberships:
        return redirect("found")
    if len(memberships) > 1:
        return render(request, "households/choose.html", {"memberships": memberships})
    household = memberships[0].household
    started = household.rounds.exists()
    return redirect("my_turns" if started else "household", household.pk)


@cache
def _example(language: str) -> Split:
    """Return the example's split, cached for each language, as the chores' names are translated."""
    return split_problem(example_problem())


@require_safe
@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    if disk.trouble():
        return HttpResponse("disk full or read-only\n", content_type="text/plain", status=503)
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
    except DatabaseError:
        return HttpResponse("database unavailable\n", content_type="text/plain", status=503)
    return HttpResponse("ok\n", content_type="text/plain")


def server_error(request: HttpRequest) -> HttpResponse:
    """Render the error page without the request, as the session may be what failed."""
    if trouble := disk.trouble():
        logger.error("%s", trouble)
    page = render_to_string("500.html", {"disk_trouble": trouble})
    return HttpResponse(page, status=503 if trouble else 500)


@require_safe
def manifest(request: HttpRequest) -> HttpResponse:
    return render(request, "manifest.webmanifest", content_type="application/manifest+json")


@require_safe
def worker(request: HttpRequest) -> HttpResponse:
    """Serve the service worker.

    It covers only the pages under its own address, so it is no static file.
    """
    return render(request, "worker.js", content_type="text/javascript; charset=utf-8")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    if is_htmx(request) and not request.user.is_authenticated:
        return redirect("account_login")
    return render(request, "403_csrf.html", status=403)

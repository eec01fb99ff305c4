"""Middleware that applies to every reply."""

from collections.abc import Callable
from contextlib import suppress
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.contrib.sessions.middleware import SessionMiddleware
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.cache import patch_cache_control, patch_vary_headers
from django_htmx.http import HttpResponseClientRedirect

from chores_site.web.http import is_htmx

Handler = Callable[[HttpRequest], HttpResponse]

INDEXED_PAGES = {"home", "quick"}


class Sessions(SessionMiddleware):
    """Session middleware that keeps a cookie whose session is not found: a guest's only key.

    It works again once a wrong clock is put right, or a backup is restored.
    """

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        response = super().process_response(request, response)
        if not request.session.modified:
            response.cookies.pop(settings.SESSION_COOKIE_NAME, None)
        return response


def whole_page_redirects(handle: Handler) -> Handler:
    """Make htmx follow a redirect with the whole window, not inside the row that asked.

    A view's other replies are marked as its answer, and `saving.js` keeps a tick until it has one.
    A proxy's page has no such mark, and neither has the refusal of a stale CSRF token.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        response = handle(request)
        if not is_htmx(request):
            return response
        if response.status_code == 302:
            return _client_redirect(request, response["Location"])
        # Django's CSRF middleware sets this once it has let the request through to the view.
        if getattr(request, "csrf_processing_done", False):
            response["Site-Answer"] = "true"
        return response

    return middleware


def _client_redirect(request: HttpRequest, target: str) -> HttpResponse:
    if urlsplit(target).path == reverse("account_login"):
        # Come back to the page, as the address that htmx called may only take a POST.
        page = "/"
        with suppress(ValueError):
            page = urlsplit(request.headers.get("HX-Current-URL", page)).path
        target = redirect_to_login(page)["Location"]
    return HttpResponseClientRedirect(target)


def private_pages(handle: Handler) -> Handler:
    """Keep pages out of shared caches, and all but the front ones out of search engines."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = handle(request)
        if "Cache-Control" not in response:
            patch_cache_control(response, private=True, no_cache=True)
            if request.method == "GET" and hasattr(request, "member"):
                # Otherwise Back shows the page as it was before htmx changed it.
                patch_cache_control(response, no_store=True)
        patch_vary_headers(response, ["HX-Request"])
        if not request.resolver_match or request.resolver_match.url_name not in INDEXED_PAGES:
            response["X-Robots-Tag"] = "noindex, nofollow"
        return response

    return middleware

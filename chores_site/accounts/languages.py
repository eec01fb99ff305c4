"""Choosing a visitor's language: their own choice, or else their browser's."""

from collections.abc import Callable, Mapping

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.cache import patch_vary_headers
from django.views import i18n
from django.views.decorators.http import require_POST

from chores_site.accounts import services
from chores_site.accounts.sessions import signed_in_user
from chores_site.web.middleware import Handler


def in_their_language(handle: Handler) -> Handler:
    """Return middleware that activates the visitor's language.

    A user's language is stored, since mail and feeds have no browser to ask.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        own = getattr(request.user, "language", "")
        language = own or translation.get_language_from_request(request)
        with translation.override(language):
            response = handle(request)
        # A GET must change nothing. Signing up, joining and signing in are all POSTs.
        is_new = request.user.is_authenticated and not signed_in_user(request).language
        is_refused = response.status_code >= 400 or "/login/" in response.get("Location", "")
        if is_new and request.method == "POST" and not is_refused:
            services.set_language(signed_in_user(request), language)
        response.headers.setdefault("Content-Language", language)
        patch_vary_headers(response, ["Accept-Language"])
        return response

    return middleware


@require_POST
def choose(request: HttpRequest) -> HttpResponse:
    language = request.POST.get("language", "")
    if language in dict(settings.LANGUAGES) and request.user.is_authenticated:
        services.set_language(signed_in_user(request), language)
    # Django's view sets the cookie, which applies when nobody is signed in, and redirects back.
    return i18n.set_language(request)


def in_every_language(write: Callable[[], str]) -> dict[str, str]:
    """Return a text by language code, to be stored for readers whose language is not known yet."""
    texts = {}
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            texts[code] = write()
    return texts


def in_active_language(texts: Mapping[str, str] | None) -> str:
    """Return the reader's text from a result of `in_every_language`, or "" if there is none."""
    if not texts:
        return ""
    language = translation.get_language()
    if language and language in texts:
        return texts[language]
    return texts.get(settings.LANGUAGE_CODE, "")

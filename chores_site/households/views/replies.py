from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from chores_site.households.errors import RefusedError
from chores_site.web.http import is_htmx


@contextmanager
def refusals_flashed(request: HttpRequest) -> Iterator[None]:
    """Show a refusal at the top of the next page, for an action that has no form to show it on."""
    try:
        yield
    except RefusedError as error:
        messages.error(request, str(error))


def refused(request: HttpRequest, message: str, status: int = 409) -> HttpResponse:
    """Return the reply to a refused action. `saving.js` shows a plain-text reply as it is."""
    if is_htmx(request):
        return HttpResponse(message, content_type="text/plain; charset=utf-8", status=status)
    return render(request, "refused.html", {"message": message}, status=status)


def dead_link(request: HttpRequest) -> HttpResponse:
    """Return the 404 page for a dead link.

    A screen that polls is reloaded, so that it stops showing what the link gave.
    """
    response = render(request, "dead_link.html", status=404)
    if is_htmx(request):
        response["HX-Refresh"] = "true"
    return response


def password_first(request: HttpRequest) -> HttpResponse:
    """Send a guest to choose a password before they enter a second household.

    An admin can sign in as their household's guests, so a guest must have no other household.
    """
    messages.info(request, _("Choose a password first: you need one for a second household."))
    return redirect_to_login(request.get_full_path(), "account_set_password")

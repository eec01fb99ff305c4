from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpRequest

from chores_site.households.errors import RefusedError


@contextmanager
def refusals_flashed(request: HttpRequest) -> Iterator[None]:
    """Show a refusal at the top of the next page, for an action that has no form to show it on."""
    try:
        yield
    except RefusedError as error:
        messages.error(request, str(error))

"""Work that can take seconds gets only a few of a process's threads, so that pages get through."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from threading import BoundedSemaphore
from typing import Concatenate, ParamSpec

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

P = ParamSpec("P")
View = Callable[Concatenate[HttpRequest, P], HttpResponse]

RUNNING, WAITING, SECONDS_WAITED = 2, 1, 3
_running = BoundedSemaphore(RUNNING)
# A request that waits holds a thread too.
_admitted = BoundedSemaphore(RUNNING + WAITING)


def heavy(view: View[P]) -> View[P]:
    """Answer 429 to a POST for which there is no room."""

    @wraps(view)
    def guarded(request: HttpRequest, /, *args: P.args, **kwargs: P.kwargs) -> HttpResponse:
        if request.method != "POST":
            return view(request, *args, **kwargs)
        with _place(_admitted, 0) as is_admitted:
            if is_admitted:
                with _place(_running, SECONDS_WAITED) as may_run:
                    if may_run:
                        return view(request, *args, **kwargs)
        response = render(request, "429.html", status=429)
        response["Retry-After"] = SECONDS_WAITED
        return response

    return guarded


@contextmanager
def _place(places: BoundedSemaphore, seconds: float) -> Iterator[bool]:
    has_one = places.acquire(timeout=seconds)
    try:
        yield has_one
    finally:
        if has_one:
            places.release()

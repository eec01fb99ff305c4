"""Collecting the repairs that services ask for during a request, for the step at its end."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.db.models import Model

# For each household's id, the chores and members whose settings have changed.
Asked = dict[int, list[Model]]

_asked: ContextVar[Asked] = ContextVar("repairs asked for")


@contextmanager
def collecting() -> Iterator[Asked]:
    asked: Asked = {}
    token = _asked.set(asked)
    try:
        yield asked
    finally:
        _asked.reset(token)


def note(household_id: int, about: Model | None) -> None:
    """Note that a repair was asked for. Outside a request, the periodic work finds it."""
    subjects = _asked.get({}).setdefault(household_id, [])
    if about is not None:
        subjects.append(about)

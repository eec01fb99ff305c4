"""Letting the rounds know of a change, though this app does not know them."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar, cast

from django.dispatch import Signal

from chores_site.households.models import Member

P = ParamSpec("P")
Result = TypeVar("Result")

# Sent with `household`. Should its receiver fail, `Household.needs_mending` is still set.
changed = Signal()


def then_mend(change: Callable[P, Result]) -> Callable[P, Result]:
    """Send `changed` afterwards: outside the change's transaction, as planning can take seconds."""

    @wraps(change)
    def mending(*args: P.args, **kwargs: P.kwargs) -> Result:
        result = change(*args, **kwargs)
        changed.send(None, household=cast(Member, kwargs["by"]).household)
        return result

    return mending

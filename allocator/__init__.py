"""Fair splits of chores or goods, and an exact audit of any split. Needs no Django.

The names in `__all__` are the public interface; docs/python-api.md describes them.
"""

from allocator.engine.api import allocate, audit, maximin_share
from allocator.engine.errors import (
    AllocationError,
    BudgetError,
    ConstraintError,
    InputError,
    MethodError,
)
from allocator.engine.inputs import Tally
from allocator.engine.results import (
    Allocation,
    Envy,
    Improvement,
    Maximin,
    Report,
    Shortfall,
    Verdict,
)
from allocator.engine.tiers import costs_from_tiers

__all__ = [
    "Allocation",
    "AllocationError",
    "BudgetError",
    "ConstraintError",
    "Envy",
    "Improvement",
    "InputError",
    "Maximin",
    "MethodError",
    "Report",
    "Shortfall",
    "Tally",
    "Verdict",
    "allocate",
    "audit",
    "costs_from_tiers",
    "maximin_share",
]

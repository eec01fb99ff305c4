"""How often a chore comes round: N times every K days, weeks or months, or just once."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

Unit = Literal["day", "week", "month", "once"]

MAX_TIMES = 31
# Ten years of days.
MAX_EVERY = 3660
# The last of a weekday in a month, whether that is the fourth or the fifth.
LAST = -1

_DAYS = {"day": Fraction(1), "week": Fraction(7), "month": Fraction(1461, 48)}


@dataclass(frozen=True)
class Frequency:
    """`times` turns every `every` units.

    `weekdays` (Monday is 0) ties a chore with the unit "week" to those days, and `times` is then
    their number. `day_of_month` ties a chore that comes once every K months to that day, and
    `nth_weekday` to a weekday instead: (2, 5) is the second Saturday.
    """

    times: int = 1
    every: int = 1
    unit: Unit = "week"
    weekdays: tuple[int, ...] = ()
    day_of_month: int | None = None
    nth_weekday: tuple[int, int] | None = None

    @property
    def turns_per_week(self) -> Fraction:
        """Return the long-run average; a one-off chore counts as one turn."""
        if self.unit == "once":
            return Fraction(1)
        return 7 * self.times / (self.every * _DAYS[self.unit])

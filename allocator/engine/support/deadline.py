"""The time that a search may take."""

from time import monotonic


class Deadline:
    """The moment `seconds` from now."""

    def __init__(self, seconds: float) -> None:
        self._end = monotonic() + seconds

    @property
    def left(self) -> float:
        return max(0.0, self._end - monotonic())

    def part(self, fraction: float) -> "Deadline":
        """An earlier deadline, so that one step cannot starve the next."""
        return Deadline(self.left * fraction)

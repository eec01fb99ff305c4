"""The time that a search may take."""

from time import monotonic


class Deadline:
    """The moment `seconds` from now. It remembers whether it, or a part of it, stopped anything."""

    def __init__(self, seconds: float, whole: "Deadline | None" = None) -> None:
        self._end, self._whole = monotonic() + seconds, whole
        self.seconds, self.stopped_something = seconds, False

    @property
    def left(self) -> float:
        return max(0.0, self._end - monotonic())

    def part(self, fraction: float) -> "Deadline":
        """Return an earlier deadline, so that one step cannot starve the next."""
        return Deadline(self.left * fraction, self)

    def must_stop(self) -> bool:
        if self.left:
            return False
        self.note_stop()
        return True

    def note_stop(self) -> None:
        self.stopped_something = True
        if self._whole:
            self._whole.note_stop()

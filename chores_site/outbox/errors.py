"""The errors that a channel raises if a message has not gone.

Their text is logged, so it names the cause.
"""

from datetime import timedelta


class UndeliverableError(Exception):
    """A fault on the recipient's side, such as an unknown address. A retry would not help."""


class TryLaterError(Exception):
    """A fault that is worth a retry.

    With `everyone`, no message for this server can go just now.
    """

    def __init__(self, reason: str, *, wait: timedelta = timedelta(), everyone: bool = False):
        super().__init__(reason)
        self.wait, self.everyone = wait, everyone

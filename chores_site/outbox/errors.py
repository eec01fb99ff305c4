"""How a channel says that a message has not gone. The text is logged, so it names the cause."""

from datetime import timedelta


class UndeliverableError(Exception):
    """The recipient's own fault, such as an unknown address. Trying again would not help."""


class TryLaterError(Exception):
    """Any other fault. `everyone` means that no message for this server can go just now."""

    def __init__(self, reason: str, *, wait: timedelta = timedelta(), everyone: bool = False):
        super().__init__(reason)
        self.wait, self.everyone = wait, everyone

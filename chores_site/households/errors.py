"""Errors for refused changes. For a lack of permission, `access.py` raises `PermissionDenied`."""

from enum import StrEnum, auto


class Refusal(StrEnum):
    """A code that tells a program why a change was refused. It is never translated."""

    # A member or a chore has that name already.
    NAME_TAKEN = auto()
    # The change would exceed the limit on members, chores or turns.
    TOO_MANY = auto()
    # The member, chore or turn is no longer there.
    GONE = auto()
    # Somebody else changed it first.
    OVERTAKEN = auto()
    # The change would leave a household with no admin who can sign in.
    NEEDS_ADMIN = auto()
    HAS_PASSWORD = auto()
    # That member can't do the chore, is away, or is not in the split.
    CANNOT_TAKE = auto()
    # The turn is pinned, done or past.
    CANNOT_MOVE = auto()
    CANNOT_SPLIT = auto()
    NOTHING_TO_DO = auto()
    ROUND_OVER = auto()
    ALREADY_SPLIT = auto()
    ALREADY_OFFERED = auto()
    OFFER_CLOSED = auto()
    # Work was said to be done on a day that is still to come, or too long ago.
    BAD_DAY = auto()


class RefusedError(Exception):
    """A change that a household's rules do not allow. The message is for the user."""

    def __init__(self, code: Refusal, message: str) -> None:
        super().__init__(message)
        self.code = code


class OvertakenError(RefusedError):
    """A change was refused because somebody else changed the same thing first."""

    def __init__(self, message: str) -> None:
        super().__init__(Refusal.OVERTAKEN, message)

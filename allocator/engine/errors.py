"""What the engine raises. Every message says what would work."""


class AllocationError(ValueError):
    """The base of every error about a caller's input."""


class InputError(AllocationError):
    """An argument has the wrong shape or value, whatever the method."""


class MethodError(AllocationError):
    """The input is sound, but the chosen method guarantees nothing for it."""


class ConstraintError(AllocationError):
    """No split can obey the constraints on `item`."""

    def __init__(self, message: str, item: int) -> None:
        super().__init__(message, item)
        self.item = item

    def __str__(self) -> str:
        return str(self.args[0])


class BudgetError(AllocationError):
    """An exact answer was asked for, and the search could not establish one."""

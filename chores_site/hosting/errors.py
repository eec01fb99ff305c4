class HostingError(Exception):
    """A problem that the operator must fix. It is shown with its hint and no traceback."""

    def __init__(self, problem: str, hint: str) -> None:
        super().__init__(f"{problem}\nHint: {hint}")

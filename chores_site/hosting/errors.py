class HostingError(Exception):
    """Something for the operator to put right. It is shown with its hint and no traceback."""

    def __init__(self, problem: str, hint: str) -> None:
        super().__init__(f"{problem}\nHint: {hint}")


def database_trouble(error: Exception) -> HostingError:
    reason = str(error).strip().partition("\n")[0]
    return HostingError(
        f"The database cannot be used: {reason}",
        "Check DATABASE_URL and FAIRCHORES_DATA_DIR. A new database needs `fairchores migrate`.",
    )

class RefusedError(Exception):
    """A change that a household's rules do not allow. The message is for the user."""

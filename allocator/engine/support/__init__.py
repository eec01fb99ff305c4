"""Tools that the methods, the audit and the search share."""

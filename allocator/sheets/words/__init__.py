"""Phrases: from the text of one cell or line to a value."""

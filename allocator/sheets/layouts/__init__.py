"""Layouts: from a grid to chores and marks."""

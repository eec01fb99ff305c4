"""Exports, calendars, and the links that work signed out."""

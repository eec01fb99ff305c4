"""Code that splitting and daily life share: loading a round's facts, and storing derived data."""

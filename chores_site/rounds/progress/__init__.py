"""Progress: what was planned, what was really done, and what is still owed."""

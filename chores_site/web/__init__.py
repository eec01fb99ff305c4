"""HTTP helpers that every app of the site uses. They know no household."""

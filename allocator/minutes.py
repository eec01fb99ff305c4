"""How long one turn of a chore takes one person: a whole number of minutes."""

MIN_MINUTES = 1
MAX_MINUTES = 1440
# For a chore of which nothing says how long it takes.
GUESSED_MINUTES = 15

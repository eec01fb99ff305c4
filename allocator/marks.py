"""What a person can say about a chore."""

from typing import Literal

# An unmarked chore and one that a person cannot do both cost them as much as a difficult one.
Mark = Literal["easy", "difficult", "cannot", "unmarked"]

MIN_RATE = 2
MAX_RATE = 10
DEFAULT_RATE = 3

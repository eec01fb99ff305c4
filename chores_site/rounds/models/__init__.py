from chores_site.rounds.models.balance import Entry, Payback
from chores_site.rounds.models.rounds import Round, Version
from chores_site.rounds.models.turns import Absence, SentMail, Swap, Turn

__all__ = ["Absence", "Entry", "Payback", "Round", "SentMail", "Swap", "Turn", "Version"]

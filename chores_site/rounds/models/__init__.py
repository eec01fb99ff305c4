from chores_site.rounds.models.balance import CountedDays, Entry, Payback
from chores_site.rounds.models.offers import HandOver, Swap
from chores_site.rounds.models.rounds import Pulse, Round, Version
from chores_site.rounds.models.tally import RunningTally
from chores_site.rounds.models.turns import Absence, SentReminder, Turn

__all__ = [
    "Absence",
    "CountedDays",
    "Entry",
    "HandOver",
    "Payback",
    "Pulse",
    "Round",
    "RunningTally",
    "SentReminder",
    "Swap",
    "Turn",
    "Version",
]

"""Who lives in the example household, and what its chores are."""

from dataclasses import dataclass, field

from allocator.details import Details
from allocator.frequency import Frequency
from allocator.marks import Mark
from allocator.starters import DAILY
from chores_site.households.models import Chore

NAME = "Example household"
FOUNDER = "Ada"
GUESTS = ("Ben", "Noor", "Sam")
HELPER = "Mia"

DAILY_CHORE = "Wash up"
HELPERS_CHORE = "Feed the cat"
NEEDED_CHORE = "Take out the recycling"

WEEKLY = Frequency()
TWICE_A_WEEK = Frequency(times=2)
ON_WEEKDAYS = Frequency(times=5, weekdays=(0, 1, 2, 3, 4))
ON_THURSDAYS = Frequency(weekdays=(3,))
FORTNIGHTLY = Frequency(every=2)


@dataclass(frozen=True)
class ExampleChore:
    name: str
    room: str
    frequency: Frequency
    minutes: int
    difficult_for: tuple[str, ...] = ()
    details: Details = field(default_factory=Details)
    # For a name that suggests no emoji.
    emoji: str = ""

    def build(self) -> Chore:
        """Return an unsaved chore."""
        chore = Chore.new(self.name, self.frequency, self.room, minutes=self.minutes)
        chore.set_details(self.details)
        if self.emoji:
            chore.emoji = self.emoji
        return chore

    def mark_of(self, member_name: str) -> Mark:
        if member_name in self.difficult_for:
            return "difficult"
        return "easy"


CHORES = (
    ExampleChore("Cook dinner", "Kitchen", ON_WEEKDAYS, 45, ("Ben", "Sam")),
    ExampleChore(DAILY_CHORE, "Kitchen", DAILY, 20, ("Ada", "Noor")),
    ExampleChore("Mop the floor", "Kitchen", WEEKLY, 20, ("Ada", "Ben")),
    ExampleChore("Clean the fridge", "Kitchen", FORTNIGHTLY, 25, ("Noor", "Sam")),
    ExampleChore(
        "Clean the bathroom",
        "Bathroom",
        WEEKLY,
        40,
        difficult_for=(FOUNDER, *GUESTS),
        details=Details(in_turns=True),
        emoji="🛁",
    ),
    ExampleChore("Do the laundry", "Bathroom", TWICE_A_WEEK, 30, ("Noor",)),
    ExampleChore("Vacuum", "Living room", TWICE_A_WEEK, 30, ("Ada", "Sam")),
    ExampleChore("Water the plants", "Living room", WEEKLY, 10),
    ExampleChore("Food shopping", "Errands", WEEKLY, 60, ("Ada", "Ben")),
    ExampleChore(
        "Put the bins out",
        "Outside",
        ON_THURSDAYS,
        5,
        difficult_for=("Ada", "Noor"),
        details=Details(times_of_day=("19:30",)),
    ),
    ExampleChore(HELPERS_CHORE, "Kitchen", DAILY, 5, details=Details(times_of_day=("morning",))),
    ExampleChore(NEEDED_CHORE, "Outside", WEEKLY, 10, details=Details(kind="anyone")),
)

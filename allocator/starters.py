"""Common chores with an estimate of their minutes, for a new list and for guessing a time."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from allocator.frequency import Frequency

DAILY = Frequency(1, 1, "day")
THRICE_A_WEEK = Frequency(3)
TWICE_A_WEEK = Frequency(2)
WEEKLY = Frequency()
FORTNIGHTLY = Frequency(1, 2)
MONTHLY = Frequency(1, 1, "month")
QUARTERLY = Frequency(1, 3, "month")


class Starter(NamedTuple):
    name: str
    frequency: Frequency
    # Our own estimate for a shared flat, and no measurement.
    minutes: int
    room: str


def list_starters() -> list[Starter]:
    """In the reader's language."""
    rooms = {
        _("Kitchen"): [
            (_("Wash up"), DAILY, 20),
            (_("Cook dinner"), DAILY, 45),
            (_("Wipe the worktops"), THRICE_A_WEEK, 5),
            (_("Empty the dishwasher"), THRICE_A_WEEK, 5),
            (_("Clean the hob"), WEEKLY, 10),
            (_("Mop the kitchen floor"), WEEKLY, 15),
            (_("Clear out the fridge"), FORTNIGHTLY, 15),
            (_("Clean the microwave"), MONTHLY, 10),
            (_("Clean the oven"), QUARTERLY, 45),
        ],
        _("Bathroom"): [
            (_("Clean the toilet"), WEEKLY, 10),
            (_("Scrub the shower"), WEEKLY, 20),
            (_("Wipe the sink and mirror"), WEEKLY, 5),
            (_("Mop the bathroom floor"), FORTNIGHTLY, 10),
            (_("Unclog the drain"), MONTHLY, 15),
        ],
        _("Living areas"): [
            (_("Tidy up"), TWICE_A_WEEK, 15),
            (_("Vacuum"), WEEKLY, 30),
            (_("Water the plants"), WEEKLY, 10),
            (_("Dust"), FORTNIGHTLY, 20),
            (_("Clean the windows"), QUARTERLY, 60),
        ],
        _("Laundry"): [
            (_("Do the laundry"), TWICE_A_WEEK, 30),
            (_("Wash the towels"), WEEKLY, 15),
            (_("Change the sheets"), FORTNIGHTLY, 15),
        ],
        _("Bins and errands"): [
            (_("Take out the bins"), TWICE_A_WEEK, 5),
            (_("Take out the recycling"), WEEKLY, 10),
            (_("Food shopping"), WEEKLY, 60),
            (_("Restock supplies"), FORTNIGHTLY, 20),
            (_("Pay the bills"), MONTHLY, 15),
        ],
        _("Pets and garden"): [
            (_("Feed the pets"), DAILY, 5),
            (_("Walk the dog"), DAILY, 30),
            (_("Mow the lawn"), FORTNIGHTLY, 45),
        ],
    }
    return [Starter(*chore, room) for room, chores in rooms.items() for chore in chores]

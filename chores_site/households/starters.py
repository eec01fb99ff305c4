"""Common chores that a new household can tick."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from allocator.frequency import Frequency
from chores_site.households.models import Chore

DAILY = Frequency(1, 1, "day")
THRICE_A_WEEK = Frequency(3)
TWICE_A_WEEK = Frequency(2)
WEEKLY = Frequency()
FORTNIGHTLY = Frequency(1, 2)
MONTHLY = Frequency(1, 1, "month")
QUARTERLY = Frequency(1, 3, "month")


def starter_chores() -> list[Chore]:
    """New, unsaved chores, in the reader's language."""
    rooms = {
        _("Kitchen"): [
            (_("Wash up"), DAILY),
            (_("Cook dinner"), DAILY),
            (_("Wipe the worktops"), THRICE_A_WEEK),
            (_("Empty the dishwasher"), THRICE_A_WEEK),
            (_("Clean the hob"), WEEKLY),
            (_("Mop the kitchen floor"), WEEKLY),
            (_("Clear out the fridge"), FORTNIGHTLY),
            (_("Clean the microwave"), MONTHLY),
            (_("Clean the oven"), QUARTERLY),
        ],
        _("Bathroom"): [
            (_("Clean the toilet"), WEEKLY),
            (_("Scrub the shower"), WEEKLY),
            (_("Wipe the sink and mirror"), WEEKLY),
            (_("Mop the bathroom floor"), FORTNIGHTLY),
            (_("Unclog the drain"), MONTHLY),
        ],
        _("Living areas"): [
            (_("Tidy up"), TWICE_A_WEEK),
            (_("Vacuum"), WEEKLY),
            (_("Water the plants"), WEEKLY),
            (_("Dust"), FORTNIGHTLY),
            (_("Clean the windows"), QUARTERLY),
        ],
        _("Laundry"): [
            (_("Do the laundry"), TWICE_A_WEEK),
            (_("Wash the towels"), WEEKLY),
            (_("Change the sheets"), FORTNIGHTLY),
        ],
        _("Bins and errands"): [
            (_("Take out the bins"), TWICE_A_WEEK),
            (_("Take out the recycling"), WEEKLY),
            (_("Food shopping"), WEEKLY),
            (_("Restock supplies"), FORTNIGHTLY),
            (_("Pay the bills"), MONTHLY),
        ],
        _("Pets and garden"): [
            (_("Feed the pets"), DAILY),
            (_("Walk the dog"), DAILY),
            (_("Mow the lawn"), FORTNIGHTLY),
        ],
    }
    return [
        Chore.new(name, frequency, room)
        for room, chores in rooms.items()
        for name, frequency in chores
    ]


def chosen(names: Iterable[str]) -> list[Chore]:
    wanted = set(names)
    return [chore for chore in starter_chores() if chore.name in wanted]

"""`fairchores read FILE`: how a sheet is understood, as JSON. docs/sheets.md has the fields."""

from typing import Any

from django.core.management.base import no_translations

from allocator.day_times import only_clocks, only_parts
from allocator.details import Details
from allocator.management.sheet_command import SheetCommand
from allocator.sheets import Sheet, SheetChore, SheetPerson, describe_frequency


class Command(SheetCommand):
    help = "Print how a chore list or a sheet of marks is understood, as JSON."

    @no_translations
    def handle(self, *args: Any, **options: Any) -> None:
        sheet = self.read_sheet(options)
        document = {
            "chores": [_chore(chore) for chore in sheet.chores],
            "people": [_person(person, sheet) for person in sheet.people],
            "columns": [{"header": column.header, "role": column.role} for column in sheet.columns],
            "numbers": sheet.numbers,
        }
        self.print_json(document)


def _chore(chore: SheetChore) -> dict[str, object]:
    plain, details = vars(Details()), dict(vars(chore.details))
    times = details.pop("times_of_day")
    turns = chore.frequency.turns_per_week
    optional = {
        "times_of_day": only_parts(times),
        "times": only_clocks(times),
        "pinned_to": chore.pinned_to,
        "standing": [{"weekday": weekday, "name": name} for weekday, name in chore.standing],
        "first_due": str(chore.first_due or ""),
        "emoji": chore.emoji,
        "doubt": chore.doubt,
    }
    return {
        "name": chore.name,
        "turns_per_week": int(turns) if turns.denominator == 1 else float(turns),
        "frequency": describe_frequency(chore.frequency),
        "minutes": chore.minutes,
        "room": chore.room,
        "note": chore.note,
        **{name: value for name, value in details.items() if value != plain[name]},
        **{name: value for name, value in optional.items() if value},
    }


def _person(person: SheetPerson, sheet: Sheet) -> dict[str, object]:
    return {
        "name": person.name,
        "difficult": [c.name for c in sheet.chores if person.marks.get(c.name) != "easy"],
        "rate": person.rate,
    }

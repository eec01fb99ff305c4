"""A chore from one typed line, such as "Bins, weekly, 3 min"."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from allocator.details import Details
from allocator.frequency import Frequency
from allocator.minutes import MAX_MINUTES, MIN_MINUTES
from allocator.names import MAX_CHORE_NAME, MAX_NOTE
from allocator.sheets.words.typed import Typed, read_typed
from chores_site.households.models import Chore


def read_line(line: str) -> Typed:
    typed = read_typed(line)
    if not 0 < len(typed.name) <= MAX_CHORE_NAME:
        raise ValidationError(_("A chore needs a name of at most %d characters.") % MAX_CHORE_NAME)
    if typed.minutes is not None and not MIN_MINUTES <= typed.minutes <= MAX_MINUTES:
        raise ValidationError(_("A chore needs a time from 1 to 1,440 minutes."))
    return typed


def fill_in(chore: Chore, typed: Typed) -> Chore:
    """Change whatever the line speaks of."""
    chore.note = typed.note[:MAX_NOTE] or chore.note
    if typed.details != Details():
        chore.set_details(typed.details)
    if typed.reading:
        chore.frequency = typed.reading.frequency
    if typed.minutes:
        chore.set_minutes(typed.minutes)
    return chore


def chore_from_line(line: str) -> Chore:
    typed = read_line(line)
    return fill_in(Chore.new(typed.name, Frequency()), typed)

"""A chore from one typed line, such as "Bins, weekly, 3 min"."""

import re
from collections.abc import Iterable
from dataclasses import replace

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from allocator.details import Details
from allocator.frequency import Frequency
from allocator.minutes import MAX_MINUTES, MIN_MINUTES
from allocator.names import MAX_CHORE_NAME, MAX_NOTE, find_named, isolated
from allocator.sheets.words.lexicon import either
from allocator.sheets.words.typed import Typed, read_typed, take_details
from chores_site.households import conflicts
from chores_site.households.models import Chore, Member

_BETWEEN_NAMES = re.compile(rf"\s*[,&+/]\s*|\s+{either('words', 'and')}\s+")


def read_line(line: str) -> Typed:
    """Return what the line says. Raise `ValidationError` if it is no chore."""
    typed = read_typed(line)
    if not 0 < len(typed.name) <= MAX_CHORE_NAME:
        raise ValidationError(_("A chore needs a name of at most %d characters.") % MAX_CHORE_NAME)
    if typed.minutes is not None and not MIN_MINUTES <= typed.minutes <= MAX_MINUTES:
        raise ValidationError(_("A chore needs a duration from 1 to 1,440 minutes."))
    check_nothing_is_left_over(typed)
    return typed


def check_nothing_is_left_over(typed: Typed) -> None:
    """Refuse a line with both a team and a kind, of which the reader keeps only the first."""
    for text in (typed.name, typed.note):
        _rest, left_over = take_details(text)
        is_a_team = typed.details.people > 1 or left_over.people > 1
        is_shared = typed.details.kind == left_over.kind == "shared"
        if is_a_team and not is_shared:
            raise ValidationError(conflicts.only_shared_takes_people())


def find_members(names: Iterable[str], members: Iterable[Member]) -> list[Member]:
    """Return the members that are named. Raise `ValidationError` for a name that is nobody's."""
    members = list(members)
    found = []
    for text in names:
        parts = [text]
        if find_named(text, members) is None:
            parts = [part for part in _BETWEEN_NAMES.split(text) if part]
        for name in parts:
            member = find_named(name, members)
            if member is None:
                message = _("%s is not a member yet. Check the name, or leave the names out.")
                raise ValidationError(message % isolated(name))
            found.append(member)
    return found


def set_typed_details(chore: Chore, details: Details, members: Iterable[Member]) -> None:
    """Set all of the details, including those that `conflicts` has yet to judge."""
    chore.set_details(replace(details, own_for=()))
    chore.in_turns = details.in_turns
    chore.own_for = sorted({member.pk for member in find_members(details.own_for, members)})


def fill_in(chore: Chore, typed: Typed, members: Iterable[Member] = ()) -> Chore:
    """Apply the line's settings to the chore. Raise `ValidationError` if they conflict."""
    if typed.note:
        chore.note = typed.note[:MAX_NOTE]
    if typed.details != Details():
        set_typed_details(chore, typed.details, members)
    if typed.reading:
        chore.frequency = typed.reading.frequency
    if typed.minutes:
        chore.set_minutes(typed.minutes)
    if conflict := conflicts.reconcile(chore):
        raise ValidationError(conflict.message)
    return chore


def chore_from_line(line: str, members: Iterable[Member] = ()) -> Chore:
    typed = read_line(line)
    return fill_in(Chore.new(typed.name, Frequency()), typed, members)

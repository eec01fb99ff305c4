"""A sheet of marks as a problem to split: frequencies become turns."""

import math
from collections.abc import Sequence
from fractions import Fraction

from django.utils.translation import gettext as _

from allocator.details import IN_THE_SPLIT, Details
from allocator.engine.results import Kind
from allocator.explanation.frequencies import describe_details, describe_frequency
from allocator.explanation.words import duration
from allocator.frequency import Frequency
from allocator.marks import DEFAULT_RATE, Mark
from allocator.minutes import GUESSED_MINUTES
from allocator.problem import MAX_CHORES, MAX_PEOPLE, MAX_TURNS, Chore, Person, Problem, Turn
from allocator.sheets.notices import quoted, some
from allocator.sheets.results import Sheet, SheetChore, SheetError
from allocator.starters import estimate_minutes


def count_turns(
    chores: Sequence[SheetChore], kind: Kind, weeks: int = 1
) -> tuple[list[int], list[str]]:
    """Return each chore's turns in that many weeks, and notices of what had to be rounded.

    A sheet has no dates to say whether a rare chore is due, so every chore gets at least one,
    unless it is paused or outside the split.
    """
    if kind == "goods":
        return [_copies(chore.frequency) for chore in chores], []
    counts, outside, seasonal, rounded = [], [], [], []
    for chore in chores:
        frequency, details = chore.frequency, chore.details
        described = f"{quoted(chore.name)} ({describe_details(details)})"
        if details.paused or details.kind not in IN_THE_SPLIT:
            counts.append(0)
            outside.append(described)
            continue
        if details.season:
            seasonal.append(described)
        exact = frequency.turns_per_week * (1 if frequency.unit == "once" else weeks)
        counts.append(max(1, math.floor(exact + Fraction(1, 2))))
        if counts[-1] != exact:
            rounded.append(f"{quoted(chore.name)} ({describe_frequency(frequency)}) → {counts[-1]}")
    pinned = [quoted(chore.name) for chore in chores if chore.pinned_to or chore.standing]
    notices = (
        (_("Split like the rest, though they always go to somebody: %(texts)s."), pinned),
        (_("Not part of the split: %(texts)s."), outside),
        (_("Counted as in season: %(texts)s."), seasonal),
        (_("Rounded to whole turns: %(texts)s."), rounded),
    )
    return counts, [message % {"texts": some(texts)} for message, texts in notices if texts]


def fill_in_minutes(chores: Sequence[SheetChore], kind: Kind) -> tuple[list[int | None], list[str]]:
    """Return each chore's minutes, and a notice of those that had to be estimated.

    Where no chore has a time, every turn counts the same.
    """
    if kind == "goods" or not any(chore.minutes for chore in chores):
        return [None] * len(chores), []
    minutes = [c.minutes or estimate_minutes(c.name) or GUESSED_MINUTES for c in chores]
    pairs = zip(chores, minutes, strict=True)
    guesses = [f"{chore.name}: {duration(time)}" for chore, time in pairs if not chore.minutes]
    message = _("Some chores have no duration, so it was estimated: %(guesses)s.")
    return list(minutes), [message % {"guesses": quoted(*guesses)}] if guesses else []


def turns_of(counts: Sequence[int], details: Sequence[Details]) -> tuple[Turn, ...]:
    """Return the turns.

    `counts` has each chore's occurrences, with a turn for each person needed.
    """
    turns: list[Turn] = []
    for chore, (count, more) in enumerate(zip(counts, details, strict=True)):
        for _occurrence in range(count):
            apart = len(turns) if more.people > 1 else None
            together = chore if more.kind == "kept" else None
            turns += [Turn(chore=chore, apart=apart, together=together)] * more.people
    return tuple(turns)


def sheet_problem(
    sheet: Sheet, counts: Sequence[int], *, kind: Kind = "chores", default_rate: int = DEFAULT_RATE
) -> Problem:
    """Return the sheet as a problem. Raise SheetError if it has no marks, or is too large."""
    if not sheet.people:
        raise SheetError(
            _(
                "No marks were found. Give each person a column with “easy” or “difficult” "
                "beside each chore, or say with --roles which columns hold the marks."
            )
        )
    turns = sum(n * chore.details.people for n, chore in zip(counts, sheet.chores, strict=True))
    for found, most, message in (
        (len(sheet.people), MAX_PEOPLE, _("There are %(found)d people. The limit is %(most)d.")),
        (len(counts), MAX_CHORES, _("There are %(found)d chores. The limit is %(most)d.")),
        (turns, MAX_TURNS, _("That makes %(found)d turns. The limit is %(most)d.")),
    ):
        if found > most:
            raise SheetError(message % {"found": found, "most": most})
    # Silence earns neither extra work nor a claim on anything.
    silent: Mark = "easy" if kind == "goods" else "unmarked"
    return Problem(
        kind=kind,
        default_rate=default_rate,
        people=tuple(
            Person(name=person.name, rate=person.rate, colour=index)
            for index, person in enumerate(sheet.people)
        ),
        chores=tuple(
            Chore(
                name=c.name,
                marks=tuple(p.marks.get(c.name, silent) for p in sheet.people),
                minutes=minutes,
            )
            for c, minutes in zip(sheet.chores, fill_in_minutes(sheet.chores, kind)[0], strict=True)
        ),
        turns=turns_of(counts, [chore.details for chore in sheet.chores]),
    )


def _copies(frequency: Frequency) -> int:
    """Return how many of a good there are.

    "Chairs x4" is read as four a week. No other frequency says anything of goods.
    """
    return frequency.times if frequency == Frequency(frequency.times) else 1

"""Which envy a split could have lessened, and which comes from a member who cannot take more.

Say that Kit can do only the bins, and has every turn of them. Ada would prefer Kit's list by far,
so the audit says that EF1 fails. But no turn could be added to that list, and a page should not
blame the split. Every summary of envy asks `sort_envy`, which reads the stored split alone.
"""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.engine.results import Envy
from allocator.explanation.words import listed
from allocator.split import Split


@dataclass(frozen=True)
class SortedEnvy:
    # The witnesses against EF, and against EF1, that count against the split.
    counted: list[Envy]
    beyond_a_turn: list[Envy]
    # The witnesses against EF whose envied member cannot take more.
    excused: list[Envy]

    @property
    def limited(self) -> list[int]:
        """Return the envied members who cannot take more."""
        return sorted({envy.other for envy in self.excused})


def sort_envy(split: Split, person: int | None = None) -> SortedEnvy:
    """Sort the audit's witnesses: everybody's, or those of one envious `person`."""
    counted = []
    excused = []
    for envy in split.verdicts.ef.witnesses:
        if person not in (None, envy.person):
            continue
        if _is_excused(split, envy):
            excused.append(envy)
        else:
            counted.append(envy)
    pairs = {(envy.person, envy.other) for envy in counted}
    beyond = [envy for envy in split.verdicts.ef1.witnesses if (envy.person, envy.other) in pairs]
    return SortedEnvy(counted, beyond, excused)


def _is_excused(split: Split, envy: Envy) -> bool:
    """Return whether the envied member has no room, and would be envied without any pin too."""
    problem = split.problem
    if problem.kind == "goods" or envy.other not in split.without_room:
        return False
    is_unable = False
    pinned_points = 0
    for turn in split.turns_by_owner[envy.person]:
        if envy.other in problem.unable(turn):
            is_unable = True
        elif turn.pin not in (None, "done", "past"):
            pinned_points += problem.points[envy.person][turn.chore]
    # A turn that changes hands makes one list lighter and the other heavier.
    scale = problem.people[envy.person].share / problem.people[envy.other].share
    return is_unable and envy.gap > pinned_points * (1 + scale)


def excuses_shortfall(split: Split, person: int) -> bool:
    """Return whether a missed maximin share goes with a member who cannot take more.

    That share supposes that every member can take any pile.
    """
    envies = sort_envy(split, person)
    return bool(envies.excused) and not envies.beyond_a_turn


def describe_moot_share() -> str:
    return _("The fair-share check supposes that anyone can take any turn, which is not so here.")


def describe_limits(split: Split, limited: list[int], *, open_marks: bool) -> str:
    """Say who cannot take more. Without `open_marks`, name neither a member nor a cause."""
    if not open_marks:
        return _("Not every turn can go to everyone, so some lists cannot be evened out.")
    problem = split.problem
    has_cannot = is_barred = False
    for turn in problem.turns:
        for person in problem.unable(turn).intersection(limited):
            if problem.chores[turn.chore].is_ruled_out_by(person):
                has_cannot = True
            else:
                is_barred = True
    # A stored split does not say why a member is barred from a turn, hence "such as".
    if not is_barred:
        text = ngettext(
            "%s cannot take more turns, because of chores marked “Can’t”.",
            "%s cannot take more turns, because of chores marked “Can’t”.",
            len(limited),
        )
    elif has_cannot:
        text = ngettext(
            "%s cannot take more turns, for reasons such as “Can’t”, busy days or days away.",
            "%s cannot take more turns, for reasons such as “Can’t”, busy days or days away.",
            len(limited),
        )
    else:
        text = ngettext(
            "%s cannot take more turns, for reasons such as busy days or days away.",
            "%s cannot take more turns, for reasons such as busy days or days away.",
            len(limited),
        )
    return text % listed([problem.people[person] for person in limited])


def has_chore_they_cannot_do(split: Split, envy: Envy) -> bool:
    """Return whether the envied list has a chore that the envious member marked "Can't"."""
    chores = split.problem.chores
    return any(chores[index].is_ruled_out_by(envy.person) for index in split.lists[envy.other])

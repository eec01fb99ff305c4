"""Small pieces of language that sentences are built from."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from allocator.engine.results import Kind, Number
from allocator.problem import Problem

# "near" is a failure that the next weaker property bounds; "open" is not established, and
# "moot" has no meaning for this split. "limited" is envy only of members who cannot take more.
Status = Literal["fails", "near", "limited", "holds", "open", "moot"]

# This matches "Inés" and "Hilda", but not "hielo". A quotation mark may come first.
_BEGINS_WITH_AN_I_SOUND = re.compile(r"\W*h?[ií](?![aeo])", re.I)


@dataclass(frozen=True)
class Claim:
    status: Status
    text: str
    details: tuple[str, ...] = ()

    @property
    def status_label(self) -> str:
        return {
            "holds": _("Holds"),
            "near": _("Nearly"),
            "limited": _("For information"),
            "fails": _("Fails"),
            "open": _("Not established"),
            "moot": _("Does not apply"),
        }[self.status]


def listed(names: Sequence[object], *, most: int = 4) -> str:
    """Join names as in "Ada, Ben and Sam", with a count in place of those past `most`."""
    parts = [str(name) for name in names]
    if len(parts) > most:
        rest = len(parts) - most + 1
        parts[most - 1 :] = [ngettext("%d other", "%d others", rest) % rest]
    if len(parts) < 2:
        return "".join(parts)
    # Translators: the end of a list of names. %(first)s may itself be several, with commas.
    text = _("%(first)s and %(last)s")
    if _BEGINS_WITH_AN_I_SOUND.match(parts[-1]):
        # Translators: Spanish has "e" for "y" here, as in "Ana e Inés".
        text = pgettext("before the sound of i", "%(first)s and %(last)s")
    return text % {"first": _(", ").join(parts[:-1]), "last": parts[-1]}


def figure(number: Number) -> str:
    """Format a whole number as it is, and any other to two decimals, never rounding to 0."""
    if number < 0:
        return f"−{figure(-number)}"
    if Fraction(number).denominator == 1:
        return str(number)
    return number_format(f"{max(float(number), 0.01):.2f}".rstrip("0").rstrip("."))


def points(number: Number) -> str:
    text = figure(number)
    # A fraction takes the plural.
    count = int(text) if text.isdigit() else 2
    return ngettext("%s point", "%s points", count) % text


def duration(minutes: Number) -> str:
    """Format minutes as people say them. Round a large fraction, as scaling by shares gives.

    >>> duration(45), duration(120), duration(125), duration(Fraction(1, 2))
    ('45 min', '2 h', '2 h 05', '0.5 min')
    """
    if minutes < 0:
        return f"−{duration(-minutes)}"
    if Fraction(minutes).denominator > 1 and minutes > 10:
        return _("about %s") % duration(round(minutes))
    hours, rest = divmod(int(minutes), 60)
    if not hours:
        return _("%s min") % figure(minutes)
    if not rest:
        return _("%d h") % hours
    # Translators: "2 h 05". Keep it short: it stands in narrow columns.
    return _("%(hours)d h %(minutes)02d") % {"hours": hours, "minutes": rest}


def cost(number: Number, problem: Problem) -> str:
    """Format an amount of somebody's points, as a duration if the problem is timed."""
    return duration(number) if problem.timed else points(number)


def work(size: Number, *, timed: bool) -> str:
    """Format an amount of work in minutes, or else in turns, which may be a fraction."""
    if timed:
        return duration(size)
    # A fraction takes the plural.
    count = int(size) if size == int(size) else 2
    return ngettext("%s turn", "%s turns", count) % figure(size)


def turns(count: int, kind: Kind = "chores") -> str:
    if kind == "goods":
        return ngettext("%d item", "%d items", count) % count
    return ngettext("%d turn", "%d turns", count) % count

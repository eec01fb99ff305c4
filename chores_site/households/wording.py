"""A chore in a few words, for the list of chores."""

from collections.abc import Sequence
from datetime import date

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from allocator.explanation.dates import write_day
from allocator.explanation.frequencies import describe_standing
from allocator.explanation.words import listed
from allocator.names import isolated
from chores_site.households.models import Chore, Member

# A page has room to name everyone, where a sentence would say "and 3 others".
MOST_NAMES = 50


def caption(parts: Sequence[str]) -> SafeString:
    """Join the parts with dots, escaping those that are not marked as safe."""
    return format_html_join(" · ", "{}", [(part,) for part in parts])


def last_done_on(day: date) -> str:
    return _("last done %(day)s") % {"day": write_day(day, "short")}


def about_chore(
    chore: Chore,
    *,
    rules: str,
    last_done: date | None,
    next_due: date | None,
    cannot: Sequence[Member] | None,
    never_done: bool | None = False,
    standing: Sequence[tuple[int, str]] = (),
) -> SafeString:
    """Return the small print of a chore's row, as HTML.

    `rules` is the chore's details in words, and `cannot` has the members who can't do it.
    """
    parts = [chore.how_often]
    if chore.household.counts_minutes:
        parts.append(_how_long(chore))
    if rules:
        parts.append(format_html("<bdi>{}</bdi>", rules))
    if last_done:
        parts.append(last_done_on(last_done))
    elif never_done:
        parts.append(_("never done"))
    if next_due:
        parts.append(_("next due %(day)s") % {"day": write_day(next_due, "with_year")})
    if chore.pinned_to:
        parts.append(_("pinned to %(name)s") % {"name": chore.pinned_to})
    if standing:
        named = [(weekday, isolated(name)) for weekday, name in standing]
        parts.append(_("standing turns (%s)") % describe_standing(named))
    if cannot:
        parts.append(_("%(names)s can’t do it") % {"names": listed(cannot, most=MOST_NAMES)})
    return caption(parts)


def about_starter(chore: Chore, *, with_minutes: bool) -> SafeString:
    """Return the small print of a starter's chip, as HTML."""
    parts = [chore.how_often]
    if with_minutes:
        parts.append(chore.how_long)
    if chore.season:
        parts.append(_("in its season"))
    if chore.in_turns:
        parts.append(_("taken in turns"))
    if chore.kind == "kept":
        parts.append(_("one person keeps it"))
    return caption(parts)


def _how_long(chore: Chore) -> SafeString:
    if chore.minutes_guessed:
        return format_html('<span class="guess">{}</span>', chore.how_long)
    return format_html("<span>{}</span>", chore.how_long)

"""A turn and an offer in a few words, for their reader."""

from datetime import date

from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from allocator.explanation.dates import write_day
from allocator.explanation.words import duration, listed
from chores_site.households.models import Member
from chores_site.households.wording import caption, last_done_on
from chores_site.rounds.life import State
from chores_site.rounds.models import Swap, Turn


def about_turn(turn: Turn, today: date) -> str:
    """Return the small print of a turn's row."""
    if turn.done_by:
        return _("Done by %(name)s. Tap to undo.") % {"name": turn.done_by}
    if turn.done_at:
        return _("Done. Tap to undo.")
    if turn.skipped_at:
        return _("Skipped. Tap to undo.")
    state = turn.state_on(today)
    parts = []
    if state == State.OVERDUE:
        parts.append(_("overdue"))
    elif state != State.DUE:
        parts.append(write_day(turn.day, "short"))
    parts.append(turn.when)
    if turn.minutes:
        parts.append(duration(turn.minutes))
    if state == State.DUE and turn.last_day > today:
        parts.append(_("due by %(day)s") % {"day": write_day(turn.last_day, "in_week")})
    if turn.partners:
        parts.append(_("With %(names)s") % {"names": listed(turn.partners)})
    return " · ".join(filter(None, parts))


def turn_details(turn: Turn, *, reader: Member, last_done: date | None) -> SafeString:
    """Return the line under the heading of a turn's sheet, as HTML."""
    parts: list[str] = []
    if turn.holder != reader:
        parts.append(format_html("<bdi>{}</bdi>", turn.holder.name))
    parts.append(write_day(turn.day, "long"))
    if turn.when:
        parts.append(turn.when)
    if turn.minutes:
        parts.append(duration(turn.minutes))
    if last_done:
        parts.append(last_done_on(last_done))
    return caption(parts)


def tick_announcement(turn: Turn) -> str:
    """Return what a screen reader says once a turn has been ticked or unticked."""
    if turn.done_at:
        return _("Done: %(turn)s") % {"turn": turn}
    return _("Open again: %(turn)s") % {"turn": turn}


def offer_to(reader: Member, swap: Swap) -> str:
    if swap.giver == reader:
        if swap.taken_ref:
            text = _("You have offered %(taker)s your %(given)s for their %(taken)s.")
        elif swap.taker:
            text = _("You have asked %(taker)s to take %(given)s.")
        else:
            text = _("You have asked if anyone can take %(given)s.")
    elif swap.taker is None:
        text = _("Can you take %(given)s for %(giver)s?")
    elif swap.taker != reader:
        # An admin answers for a member with no device.
        return f"{swap}."
    elif swap.taken_ref:
        text = _("%(giver)s offers you %(given)s for your %(taken)s.")
    else:
        text = _("%(giver)s asks you to take %(given)s.")
    return text % {
        "giver": swap.giver,
        "taker": swap.taker,
        "given": swap.given,
        "taken": swap.taken,
    }

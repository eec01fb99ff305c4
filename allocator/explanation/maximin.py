"""The claim on whether a person is within their maximin share, and the piles to check it by."""

from collections import Counter
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.explanation import limits
from allocator.explanation.blocks import MOST_BLOCKS as MOST_BLOCKS  # Released under this name.
from allocator.explanation.blocks import Block, Runs, draw, sort_turns
from allocator.explanation.voice import Voice
from allocator.explanation.words import Claim, Status


@dataclass(frozen=True)
class Stack:
    label: str
    is_own: bool
    blocks: list[Block]
    points: str
    makeup: str


def claim(voice: Voice) -> Claim | None:
    """Return the person's claim, or None if the audit has no share for them.

    The summary then says why.
    """
    split = voice.split
    piles = split.maximin[voice.index]
    if piles is None:
        return None
    short = next((s for s in split.verdicts.mms.witnesses if s.person == voice.index), None)
    status: Status = "holds"
    if short and limits.excuses_shortfall(split, voice.index):
        status = "moot"
        text = limits.describe_moot_share()
    elif short:
        status = "fails"
        text = voice.say(
            _("You have more than your fair share of the work."),
            _("%(name)s has more than a fair share of the work."),
            _("%(name)s gets less than a fair share."),
        )
    else:
        text = voice.say(
            _("You have no more than your fair share of the work."),
            _("%(name)s has no more than a fair share of the work."),
            _("%(name)s gets at least a fair share."),
        )
    details = []
    if voice.open_marks:
        compare = _compare_in_time if voice.timed else _compare_in_points
        details.append(compare(voice, piles.share))
        if short:
            details.append(_("That misses the share by %s.") % voice.cost(short.gap))
    return Claim(status, text, tuple(details))


def _compare_in_points(voice: Voice, share: int) -> str:
    return voice.say(
        _(
            "With all the work divided as evenly as possible by your marks, the heaviest "
            "pile is %(share)s. That is your fair share, and your list is %(load)s."
        ),
        _(
            "With all the work divided as evenly as possible by %(name)s’s marks, the "
            "heaviest pile is %(share)s. That is the fair share, and the list is %(load)s."
        ),
        _(
            "With everything divided as evenly as possible by %(name)s’s marks, the "
            "poorest pile is %(share)s. That is the fair share, and the list is %(load)s."
        ),
        share=voice.cost(share),
        load=voice.cost(voice.split.load(voice.index)),
    )


def _compare_in_time(voice: Voice, share: int) -> str:
    return voice.say(
        _(
            "With all the work divided as evenly as possible by your marks, the heaviest pile "
            "feels like %(share)s. That is your fair share, and your list feels like %(load)s."
        ),
        _(
            "With all the work divided as evenly as possible by %(name)s’s marks, the heaviest "
            "pile feels like %(share)s. That is the fair share, and the list feels like %(load)s."
        ),
        share=voice.cost(share),
        load=voice.cost(voice.split.load(voice.index)),
    )


def caption(voice: Voice) -> str:
    return voice.say(
        _("The most even piles that you could make"),
        _("The most even piles that %(name)s could make"),
    )


def stacks(voice: Voice) -> list[Stack]:
    """Return the piles, with equal ones merged, followed by the person's own list."""
    split = voice.split
    if split.maximin[voice.index] is None:
        return []
    found = (
        sort_turns(split.problem, voice.index, turns) for turns in split.pile_turns(voice.index)
    )
    piles = Counter(sorted(found, key=_total, reverse=True))
    rows = [(_pile_label(count), False, pile) for pile, count in piles.items()]
    own_label = voice.say(_("Your list"), _("%(name)s’s list"))
    rows.append((own_label, True, sort_turns(split.problem, voice.index, split.lists[voice.index])))
    longest = max(_total(pile) for _label, _own, pile in rows) or 1
    return [
        Stack(label, is_own, draw(pile, longest), voice.cost(_total(pile)), _makeup(voice, pile))
        for label, is_own, pile in rows
    ]


def _pile_label(count: int) -> str:
    return ngettext("%d pile like this", "%d piles like this", count) % count


def _total(pile: Runs) -> int:
    return sum(turns.points * turns.number for turns in pile)


def _makeup(voice: Voice, pile: Runs) -> str:
    if not pile:
        return _("empty")
    if voice.split.problem.ranked:
        parts = [f"{turns.number} × {turns.points}" for turns in pile]
    else:
        counts: Counter[bool] = Counter()
        for turns in pile:
            counts[turns.heavy] += turns.number
        parts = [_count_of(voice, heavy, count) % count for heavy, count in counts.items()]
    return _(", ").join(parts)


def _count_of(voice: Voice, heavy: bool, count: int) -> str:
    if voice.goods and heavy:
        # Translators: of items.
        return ngettext("%d precious", "%d precious", count)
    if voice.goods:
        # Translators: of items.
        return ngettext("%d ordinary", "%d ordinary", count)
    if heavy:
        # Translators: of turns.
        return ngettext("%d difficult", "%d difficult", count)
    # Translators: of turns.
    return ngettext("%d easy", "%d easy", count)

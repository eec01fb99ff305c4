"""Is this person within their maximin share? The claim, and the piles to check it by."""

from collections import Counter
from dataclasses import dataclass
from itertools import accumulate

from django.utils.translation import gettext as _

from allocator.explanation import words
from allocator.explanation.voice import Voice
from allocator.explanation.words import Claim
from allocator.split import Pile

# Past this many turns a pile is drawn as a block a size, since single turns would be slivers.
MOST_BLOCKS = 40


@dataclass(frozen=True)
class Block:
    """Part of a pile. Positions are percentages, as text, so that no locale rewrites them."""

    x: str
    width: str
    heavy: bool


@dataclass(frozen=True)
class Stack:
    label: str
    is_own: bool
    blocks: list[Block]
    points: str
    makeup: str


def claim(voice: Voice) -> Claim | None:
    """None where the audit has no share for this person; the summary says why."""
    split = voice.split
    piles = split.maximin[voice.index]
    if piles is None:
        return None
    short = next((s for s in split.verdicts.mms.witnesses if s.person == voice.index), None)
    if short:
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
        details.append(
            voice.say(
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
                share=words.points(piles.share),
                load=words.points(split.load(voice.index)),
            )
        )
        if short:
            details.append(_("That misses the share by %s.") % words.points(short.gap))
    return Claim("fails" if short else "holds", text, tuple(details))


def caption(voice: Voice) -> str:
    return voice.say(
        _("The most even piles that you could make"),
        _("The most even piles that %(name)s could make"),
    )


def stacks(voice: Voice) -> list[Stack]:
    """The piles, equal ones merged, and below them the person's own list."""
    split = voice.split
    found = split.maximin[voice.index]
    if found is None:
        return []
    own: Counter[int] = Counter()
    for chore, count in split.lists[voice.index].items():
        own[split.problem.points[voice.index][chore]] += count
    piles = Counter(sorted(found.piles, key=_total, reverse=True))
    ends = accumulate(piles.values())
    rows = [(_pile_label(next(ends), count), False, pile) for pile, count in piles.items()]
    own_label = voice.say(_("Your list"), _("%(name)s’s list"))
    rows.append((own_label, True, tuple(sorted(own.items(), reverse=True))))
    longest = max(_total(pile) for _label, _own, pile in rows) or 1
    return [
        Stack(
            label, is_own, _blocks(pile, longest), words.points(_total(pile)), _makeup(voice, pile)
        )
        for label, is_own, pile in rows
    ]


def _pile_label(last: int, count: int) -> str:
    if count == 1:
        return _("Pile %d") % last
    return _("Piles %(first)d–%(last)d, each") % {"first": last - count + 1, "last": last}


def _total(pile: Pile) -> int:
    return sum(points * count for points, count in pile)


def _blocks(pile: Pile, longest: int) -> list[Block]:
    merged = sum(count for _points, count in pile) > MOST_BLOCKS
    blocks, start = [], 0
    for points, count in pile:
        for size in [points * count] if merged else [points] * count:
            x, width = 100 * start / longest, 100 * size / longest
            blocks.append(Block(f"{x:.1f}", f"{width:.1f}", heavy=points > 1))
            start += size
    return blocks


def _makeup(voice: Voice, pile: Pile) -> str:
    if voice.split.problem.ranked:
        parts = [f"{count} × {points}" for points, count in pile]
    else:
        low, high = (
            (_("%d ordinary"), _("%d precious"))
            if voice.goods
            else (_("%d easy"), _("%d difficult"))
        )
        parts = [(high if points > 1 else low) % count for points, count in pile]
    return _(", ").join(parts) or _("empty")

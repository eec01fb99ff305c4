"""Is this person within their maximin share? The claim, and the piles to check it by."""

from collections import Counter
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from django.utils.translation import gettext as _

from allocator.explanation import words
from allocator.explanation.voice import Voice
from allocator.explanation.words import Claim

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


class _Turns(NamedTuple):
    """Those turns of a pile that count the same and have the same mark."""

    points: int
    # Not marked easy, or for goods precious. With tiers: not in the person's last one.
    heavy: bool
    number: int


_Pile = tuple[_Turns, ...]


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
    if split.maximin[voice.index] is None:
        return []
    found = (_sort_turns(voice, turns) for turns in split.pile_turns(voice.index))
    piles = Counter(sorted(found, key=_total, reverse=True))
    ends = accumulate(piles.values())
    rows = [(_pile_label(next(ends), count), False, pile) for pile, count in piles.items()]
    own_label = voice.say(_("Your list"), _("%(name)s’s list"))
    rows.append((own_label, True, _sort_turns(voice, split.lists[voice.index])))
    longest = max(_total(pile) for _label, _own, pile in rows) or 1
    return [
        Stack(
            label, is_own, _blocks(pile, longest), words.points(_total(pile)), _makeup(voice, pile)
        )
        for label, is_own, pile in rows
    ]


def _sort_turns(voice: Voice, turns: Counter[int]) -> _Pile:
    problem, person = voice.split.problem, voice.index
    last_tier = max(chore.tiers[person] for chore in problem.chores) if problem.ranked else 0
    counts: Counter[tuple[int, bool]] = Counter()
    for index, number in turns.items():
        chore = problem.chores[index]
        heavy = chore.tiers[person] < last_tier if chore.tiers else chore.marks[person] != "easy"
        counts[problem.points[person][index], heavy] += number
    return tuple(sorted((_Turns(*key, number) for key, number in counts.items()), reverse=True))


def _pile_label(last: int, count: int) -> str:
    if count == 1:
        return _("Pile %d") % last
    return _("Piles %(first)d–%(last)d, each") % {"first": last - count + 1, "last": last}


def _total(pile: _Pile) -> int:
    return sum(turns.points * turns.number for turns in pile)


def _blocks(pile: _Pile, longest: int) -> list[Block]:
    merged = sum(turns.number for turns in pile) > MOST_BLOCKS
    blocks, start = [], 0
    for points, heavy, count in pile:
        for size in [points * count] if merged else [points] * count:
            x, width = 100 * start / longest, 100 * size / longest
            blocks.append(Block(f"{x:.1f}", f"{width:.1f}", heavy))
            start += size
    return blocks


def _makeup(voice: Voice, pile: _Pile) -> str:
    if voice.split.problem.ranked:
        parts = [f"{turns.number} × {turns.points}" for turns in pile]
    else:
        low, high = (
            (_("%d ordinary"), _("%d precious"))
            if voice.goods
            else (_("%d easy"), _("%d difficult"))
        )
        parts = [(high if turns.heavy else low) % turns.number for turns in pile]
    return _(", ").join(parts) or _("empty")

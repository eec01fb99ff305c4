"""A split in words and charts. Every claim restates a verdict; none is decided here."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import get_args

from django.utils.translation import gettext as _

from allocator.explanation import carried, envy, lists, maximin, method, summary, words
from allocator.explanation.blocks import Block
from allocator.explanation.voice import Voice
from allocator.explanation.words import Claim, Status
from allocator.problem import Person
from allocator.split import Split

# With more turns than this, working out the saving would take most of the time of a page of
# outlines.
SAVING_UP_TO = 300


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """A person's own numbers. They give away single marks."""

    scale: str
    bars_caption: str
    bars: list[envy.Bar]
    piles_caption: str
    piles: list[maximin.Stack]


@dataclass(frozen=True, kw_only=True)
class Part:
    """One person's list, and why it is fair to them."""

    person: Person
    is_reader: bool
    turns: str
    share: str
    # How long the list takes, and its turns drawn to length. Both are empty without minutes.
    time: str = ""
    blocks: Sequence[Block] = ()
    # Why they have less or more, if the split carried work for them.
    carried: str = ""
    # The person's index in the problem's people.
    index: int = 0
    # An outline has no lines and no evidence. A page loads those when they are asked for.
    is_outline: bool = False
    lines: list[lists.Line]
    envy: Claim
    comparison: str
    maximin: Claim | None
    evidence: Evidence | None


@dataclass(frozen=True, kw_only=True)
class Explanation:
    parts: list[Part]
    claims: list[Claim]
    saving: str
    notes: list[str]
    method: list[str]
    properties: list[Claim]

    @property
    def reader(self) -> Part | None:
        return next((part for part in self.parts if part.is_reader), None)

    @property
    def timed(self) -> bool:
        return any(part.time for part in self.parts)

    @property
    def carried(self) -> bool:
        return any(part.carried for part in self.parts)

    @property
    def verdict(self) -> list[Claim]:
        """Return the claims that do not simply hold, or else the first, which says it is fair."""
        notable = [claim for claim in self.claims if claim.status not in ("holds", "moot")]
        return notable or self.claims[:1]

    @property
    def other_claims(self) -> list[Claim]:
        return [claim for claim in self.claims if claim not in self.verdict]

    @property
    def all_fair(self) -> bool:
        return all(claim.status != "fails" for claim in self.claims)


def explain(
    split: Split,
    *,
    reader: int | None = None,
    open_marks: bool = True,
    only: Collection[int] | None = None,
) -> Explanation:
    """Return the explanation of a split.

    `reader` is the person addressed as "you". Without `open_marks`, no mark can be inferred from a
    number or a reason, and no share is given, as days away can be read from it. With `only`,
    everybody else's part is just an outline.
    """
    order = sorted(range(len(split.problem.people)), key=lambda index: index != reader)
    parts = []
    for index in order:
        is_reader = index == reader
        if only is None or index in only:
            parts.append(_part(Voice(split, index, is_reader, open_marks)))
        else:
            voice = Voice(split, index, is_reader, open_marks=False)
            parts.append(_outline(voice, with_share=open_marks))
    is_short = len(split.problem.turns) <= SAVING_UP_TO
    saving = ""
    if open_marks and (only is None or is_short):
        saving = summary.saving(split)
    return Explanation(
        parts=parts,
        claims=headline(split, open_marks=open_marks),
        saving=saving,
        notes=method.notes(split, open_marks=open_marks),
        method=method.paragraphs(split),
        properties=method.properties(split),
    )


def headline(split: Split, *, open_marks: bool = True) -> list[Claim]:
    """Return the claims about the whole split, with those that fail first."""
    claims = [summary.envy(split, open_marks=open_marks)]
    if split.verdicts.mms.reason not in method.NO_MAXIMIN:
        claims.append(summary.maximin(split))
    claims.append(summary.pareto(split, open_marks=open_marks))
    return sorted(claims, key=lambda claim: get_args(Status).index(claim.status))


def _part(voice: Voice) -> Part:
    return replace(
        _outline(voice, voice.open_marks),
        is_outline=False,
        lines=lists.lines(voice),
        comparison=envy.comparison(voice) if voice.is_reader else "",
        evidence=_evidence(voice) if voice.open_marks else None,
    )


def _outline(voice: Voice, with_share: bool) -> Part:
    problem = voice.split.problem
    return Part(
        person=voice.person,
        is_reader=voice.is_reader,
        turns=words.turns(voice.split.lists[voice.index].total(), problem.kind),
        share=_describe_share(voice) if with_share else "",
        time=words.duration(voice.split.minutes(voice.index)) if problem.timed else "",
        blocks=lists.time_blocks(voice.split, voice.index),
        carried=carried.sentence(voice),
        index=voice.index,
        is_outline=True,
        lines=[],
        envy=envy.claim(voice),
        comparison="",
        maximin=maximin.claim(voice),
        evidence=None,
    )


def _describe_share(voice: Voice) -> str:
    problem = voice.split.problem
    share = voice.person.share
    if problem.equal_shares or share == 1:
        return ""
    percent = max(1, round(100 * share))
    if sum(person.share for person in problem.people) == 1:
        # Translators: the part of all the work that a member should carry, as in 60 to 40.
        return _("a share of %d%%") % percent
    return _("%d%% of a share") % percent


def _evidence(voice: Voice) -> Evidence:
    return Evidence(
        scale=envy.scale(voice),
        bars_caption=envy.caption(voice),
        bars=envy.bars(voice),
        piles_caption=maximin.caption(voice),
        piles=maximin.stacks(voice),
    )

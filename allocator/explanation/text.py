"""An explanation as plain text, for a terminal or a chat."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from allocator.explanation.explain import Explanation, Part
from allocator.explanation.words import Claim


def full_text(explanation: Explanation) -> str:
    out: list[str] = []
    for part in explanation.parts:
        out += [*_list(part), ""]
    for claim in explanation.claims:
        out += _claim(claim)
    out += filter(None, [explanation.saving, *explanation.notes])
    for part in explanation.parts:
        out += ["", _("For %s") % part.person, *(f"  {line}" for line in _reasons(part))]
    out += ["", _("How this was worked out"), *(f"  {line}" for line in explanation.method)]
    out += [f"  {claim.text}: {claim.status_label}" for claim in explanation.properties]
    return "\n".join(out)


def _list(part: Part) -> Iterator[str]:
    if part.time:
        yield f"{part.person} ({part.time}, {part.turns})"
    else:
        yield f"{part.person} ({part.turns})"
    if part.carried:
        yield f"  {part.carried}"
    for line in part.lines:
        text = f"  - {line.chore}"
        if line.count > 1:
            text += f" × {line.count}"
        if line.time:
            text += f" ({line.time})"
        if line.reason:
            text += f": {line.reason}"
        yield text


def _claim(claim: Claim) -> Iterator[str]:
    yield f"[{claim.status_label}] {claim.text}"
    yield from (f"  {detail}" for detail in claim.details)


def _reasons(part: Part) -> Iterator[str]:
    evidence = part.evidence
    yield from _claim(part.envy)
    if evidence:
        yield f"  {evidence.scale}"
        yield f"  {evidence.bars_caption}:"
        yield from (f"    {bar.owner}: {bar.points}, {bar.turns}" for bar in evidence.bars)
    if part.maximin:
        yield from _claim(part.maximin)
    if evidence and evidence.piles:
        yield f"  {evidence.piles_caption}:"
        yield from (f"    {pile.label}: {pile.points}, {pile.makeup}" for pile in evidence.piles)

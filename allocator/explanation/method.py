"""“How this was worked out”: the method, its guarantee, and the audit in technical terms."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from allocator.explanation.words import Claim, Status, listed
from allocator.names import isolated
from allocator.problem import Chore, Pin, Problem
from allocator.split import Split

# The reasons for which the check of maximin shares has no meaning, and so is left out.
NO_MAXIMIN = ("shares", "carried")

METHOD_NAMES = {
    "best": gettext_lazy("The best split"),
    "market": gettext_lazy("The market"),
    "mms": gettext_lazy("Maximin shares"),
}


def paragraphs(split: Split) -> list[str]:
    origin = split.origin
    found = [_("Method: %s.") % METHOD_NAMES[origin.method] + " " + _guarantee(split)]
    if split.problem.timed and origin.method == "best":
        found.append(
            _(
                "A turn costs a person its minutes if they find it easy, and otherwise its minutes "
                "times their rate. Among equally fair splits, more even minutes were preferred."
            )
        )
    if origin.altered:
        found.append(
            _(
                "Lists or shares changed after that, so the method’s guarantee no longer applies. "
                "Every verdict here was checked again on the lists as they now stand."
            )
        )
    found.append(
        _("Ties were broken by a random draw (seed %d), never by who joined first.") % origin.seed
    )
    return found


def _guarantee(split: Split) -> str:
    problem = split.problem
    if split.origin.method == "market":
        return _(
            "The Fisher-market algorithm of Ebadian, Peters and Shah prices the turns and passes "
            "them on until the lists cost about the same. With one rate for all it guarantees "
            "EF1 and Pareto optimality."
        )
    if split.origin.method == "mms":
        return _(
            "The algorithm of Ebadian, Peters and Shah guarantees everyone their maximin share "
            "(MMS). With one rate for all, or with tiers, it guarantees Pareto optimality too."
        )
    if problem.carried:
        return _(
            "A search looks for a split that is Pareto optimal and, with each person’s carried "
            "work added to their list, envy-free, or else EFX, or else EF1. It obeys every “can’t "
            "do”, pin, share and day away."
        )
    if problem.constrained or not problem.equal_shares:
        return _(
            "A search looks for the fairest split that obeys every “can’t do”, pin, share and "
            "day away. These are never broken, and can put a guarantee out of reach."
        )
    if problem.timed:
        return _(
            "It starts from a market like that of Ebadian, Peters and Shah, and searches for a "
            "split that meets every maximin share (MMS), is Pareto optimal, and is envy-free, or "
            "else EFX, or else EF1."
        )
    return _(
        "It starts from the algorithms of Ebadian, Peters and Shah, never gives less than they "
        "guarantee, and searches for a split that meets every maximin share (MMS), is Pareto "
        "optimal, and is envy-free, or else EFX, or else EF1."
    )


def properties(split: Split) -> list[Claim]:
    verdicts = split.verdicts
    status: dict[bool | None, Status] = {True: "holds", False: "fails", None: "open"}
    claims = [
        Claim(status[verdicts.ef.holds], _("Envy-free (EF)")),
        Claim(status[verdicts.efx.holds], _("Envy-free up to any one item (EFX)")),
        Claim(status[verdicts.ef1.holds], _("Envy-free up to one item (EF1)")),
    ]
    if verdicts.mms.reason not in NO_MAXIMIN:
        claims.append(Claim(status[verdicts.mms.holds], _("Maximin share (MMS)")))
    return [*claims, Claim(status[verdicts.pareto.holds], _("Pareto optimal (PO)"))]


def _chores_pinned(problem: Problem, pin: Pin) -> list[Chore]:
    indices = {turn.chore for turn in problem.turns if turn.pin == pin}
    return [problem.chores[index] for index in sorted(indices)]


def notes(split: Split, *, open_marks: bool = True) -> list[str]:
    """Return what a reader should know before trusting the lists."""
    problem = split.problem
    origin = split.origin
    found = []
    if origin.market_rate:
        found.append(
            _(
                "The market counts a difficult turn as %d easy ones for everybody. The checks "
                "still go by what each person said."
            )
            % origin.market_rate
        )
    if problem.timed and origin.method != "best":
        found.append(
            _(
                "This method counts every turn the same, so it went by the marks alone, and so "
                "does its guarantee. The verdicts go by the minutes."
            )
        )
    kept = sorted({turn.chore for turn in problem.turns if turn.together is not None})
    if kept:
        text = _(
            "One person keeps “%s” until the next split, so the checks count it as a single turn."
        )
        found += [text % problem.chores[chore] for chore in kept]
    if names := _chores_pinned(problem, "in_turns"):
        found.append(_("Taken in turns, whatever the marks: %s.") % listed(names))
    if names := _chores_pinned(problem, "busy"):
        text = _("On some days, too few are free for %s. Those turns are shared out all the same.")
        found.append(text % listed(names))
    verdicts = split.verdicts
    # Time can also run out while choosing among splits that are as fair as any can be.
    could_be_fairer = not (verdicts.ef.holds and verdicts.pareto.holds)
    # Once turns have changed hands, the search is not why the lists are as they are.
    if origin.cut_short and could_be_fairer and not origin.altered:
        found.append(_("The search was cut short, so a fairer split may exist."))
    if problem.left_out:
        found.append(
            _("Nobody could take some turns of %s, so those were left out.")
            % listed(problem.left_out)
        )
    found += _notes_on_marks(problem, open_marks=open_marks)
    count = sum(turn.pin in ("done", "past") for turn in problem.turns)
    if count:
        text = ngettext(
            "%d turn was already done or past. It stayed, and counts toward the load.",
            "%d turns were already done or past. They stayed, and count toward the load.",
            count,
        )
        found.append(text % count)
    return found


def _notes_on_marks(problem: Problem, *, open_marks: bool) -> list[str]:
    found = []
    for index, person in enumerate(problem.people):
        if person.entered_by:
            values = {"name": person, "helpers": listed(person.entered_by)}
            found.append(_("Marks for %(name)s were entered by %(helpers)s.") % values)
        if person.link_from:
            text = _(
                "%(admin)s made a sign-in link for %(name)s. Whoever has such a link can change "
                "that member’s marks."
            )
            found.append(text % {"name": person, "admin": isolated(person.link_from)})
        count = sum(c.marks[index] == "unmarked" for c in problem.chores if c.marks)
        if count and open_marks:
            text = ngettext(
                "%(name)s left %(count)d chore unmarked, which counts as difficult.",
                "%(name)s left %(count)d chores unmarked, which count as difficult.",
                count,
            )
            found.append(text % {"name": person, "count": count})
    return found

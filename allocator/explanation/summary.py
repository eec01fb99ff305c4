"""The verdicts on the whole split, in plain words."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.engine.results import Envy, Reason, Shortfall
from allocator.explanation import limits, words
from allocator.explanation.envy import compared
from allocator.explanation.words import Claim, listed
from allocator.problem import Person, Problem, Turn
from allocator.split import Split

MOST_MOVES = 8


def envy(split: Split, *, open_marks: bool = True) -> Claim:
    envies = limits.sort_envy(split)
    status: words.Status
    if envies.beyond_a_turn:
        status = "fails"
        text = _beyond_a_turn(split, _named(split, envies.beyond_a_turn))
    elif envies.counted:
        status = "near"
        text = _within_a_turn(split, _named(split, envies.counted), envies)
    elif envies.excused:
        status = "limited"
        text = _("Apart from that, nobody would trade lists.")
    else:
        status = "holds"
        text = _("Nobody would trade lists with anyone.")
    if envies.excused:
        text = f"{limits.describe_limits(split, envies.limited, open_marks=open_marks)} {text}"
    details = []
    named = envies.beyond_a_turn or envies.counted
    if open_marks and any(limits.has_chore_they_cannot_do(split, envy) for envy in named):
        details.append(_("In this comparison, a chore that one can’t do counts as difficult."))
    return Claim(status, compared(split.problem, text), tuple(details))


def _within_a_turn(split: Split, people: list[Person], envies: limits.SortedEnvy) -> str:
    if split.problem.kind == "goods":
        text = ngettext(
            "%s would prefer another list, but only by one item.",
            "%s would prefer another list, but only by one item.",
            len(people),
        )
    elif envies.excused:
        text = ngettext(
            "Apart from that, %s would prefer another list, but only by one turn.",
            "Apart from that, %s would prefer another list, but only by one turn.",
            len(people),
        )
    else:
        text = ngettext(
            "%s would prefer another list, but only by one turn.",
            "%s would prefer another list, but only by one turn.",
            len(people),
        )
    return text % listed(people)


def _beyond_a_turn(split: Split, people: list[Person]) -> str:
    if split.problem.kind == "goods":
        text = ngettext(
            "%s would prefer another list by more than one item.",
            "%s would prefer another list by more than one item.",
            len(people),
        )
    else:
        text = ngettext(
            "%s would prefer another list by more than one turn.",
            "%s would prefer another list by more than one turn.",
            len(people),
        )
    return text % listed(people)


def maximin(split: Split) -> Claim:
    verdict = split.verdicts.mms
    goods = split.problem.kind == "goods"
    if verdict.holds and goods:
        return Claim("holds", _("Everyone gets at least a fair share."))
    if verdict.holds:
        return Claim("holds", _("Nobody has more than a fair share of the work."))
    if verdict.reason == "shares":
        return Claim("moot", _("The fair-share check applies only when all shares are equal."))
    if verdict.holds is None:
        text = _("We could not establish whether everyone has a fair share.")
        return Claim("open", text, (_why_open(verdict.reason),))
    counted = [s for s in verdict.witnesses if not limits.excuses_shortfall(split, s.person)]
    if not counted:
        return Claim("moot", limits.describe_moot_share())
    people = _named(split, counted)
    if goods:
        text = ngettext(
            "%s gets less than a fair share.", "%s get less than a fair share.", len(people)
        )
    else:
        text = ngettext(
            "By their own marks, %s has more than a fair share of the work.",
            "By their own marks, %s have more than a fair share of the work.",
            len(people),
        )
    return Claim("fails", text % listed(people))


def pareto(split: Split, *, open_marks: bool) -> Claim:
    verdict = split.verdicts.pareto
    if verdict.holds and split.problem.constrained:
        return Claim("holds", _("No possible swap could help someone without hurting another."))
    if verdict.holds:
        return Claim("holds", _("No swap could help someone without hurting another."))
    if verdict.holds is None:
        text = _("We could not establish whether a swap would help someone and hurt nobody.")
        return Claim("open", text, (_why_open(verdict.reason),))
    better = replace(split, owners=verdict.witnesses[0].owners)
    helped = [p for i, p in enumerate(split.problem.people) if better.load(i) != split.load(i)]
    text = _("A swap could help %s without hurting anyone.") % listed(helped)
    if not open_marks:
        return Claim("fails", text)
    return Claim("fails", text, tuple(moves(split, better)))


def moves(before: Split, after: Split) -> list[str]:
    """Describe what changes hands between two splits of one problem.

    Turns that only trade days cancel out.
    """
    problem = before.problem
    sentences = []
    for index, chore in enumerate(problem.chores):
        # Each person is listed once for each turn that they lose, or gain.
        givers = []
        takers = []
        for person, own in enumerate(before.lists):
            gained = after.lists[person][index] - own[index]
            if gained > 0:
                takers += [person] * gained
            else:
                givers += [person] * -gained
        for (giver, taker), count in Counter(zip(givers, takers, strict=True)).items():
            values = {
                "chore": chore,
                "turns": words.turns(count, problem.kind),
                "giver": problem.people[giver],
                "taker": problem.people[taker],
            }
            sentences.append(_("“%(chore)s” (%(turns)s) from %(giver)s to %(taker)s.") % values)
    rest = len(sentences) - MOST_MOVES
    if rest > 0:
        sentences[MOST_MOVES:] = [ngettext("And %d more move.", "And %d more moves.", rest) % rest]
    return sentences


def saving(split: Split) -> str:
    """Compare the difficult work in this split with that of taking every chore in turn."""
    problem = split.problem
    if problem.kind == "goods" or problem.ranked or len(problem.people) < 2:
        return ""
    sizes = [chore.minutes or 1 for chore in problem.chores]
    difficult = 0
    for turn, owner in zip(problem.turns, split.owners, strict=True):
        if problem.chores[turn.chore].marks[owner] != "easy":
            difficult += sizes[turn.chore]
    alike = Counter(replace(turn, ref="", apart=None) for turn in problem.turns)
    in_rotation = Fraction()
    for turn, count in alike.items():
        in_rotation += count * sizes[turn.chore] * _chance_difficult(problem, turn)

    sentences = []
    if difficult or in_rotation:
        sentences.append(_describe_difficult_work(difficult, timed=problem.timed))
    if in_rotation:
        sentences.append(_describe_rotation(in_rotation, timed=problem.timed))
    return " ".join(sentences)


def _describe_difficult_work(size: int, *, timed: bool) -> str:
    if timed and size:
        # Translators: %s is a time, such as "2 h 05".
        return _("%s of the work goes to someone who did not mark it easy.") % words.duration(size)
    if timed:
        return _("All the work goes to someone who finds it easy.")
    if not size:
        return _("Every turn goes to someone who finds it easy.")
    text = ngettext(
        "%d turn goes to someone who did not mark it easy.",
        "%d turns go to someone who did not mark them easy.",
        size,
    )
    return text % size


def _describe_rotation(size: Fraction, *, timed: bool) -> str:
    if timed:
        # Translators: %s is a time, such as "2 h 05".
        text = _("If you simply took turns, about %s would go to someone who minds.")
        return text % words.duration(round(size))
    turns = max(1, round(size))
    text = ngettext(
        "If you simply took turns, about %d turn would go to someone who minds.",
        "If you simply took turns, about %d turns would go to someone who minds.",
        turns,
    )
    return text % turns


def _chance_difficult(problem: Problem, turn: Turn) -> Fraction:
    """Return the chance that, in plain rotation, the turn goes to somebody who minds it.

    It falls to each person who can take it in proportion to their share.
    """
    unable = problem.unable(turn)
    marks = problem.chores[turn.chore].marks
    difficult = total = Fraction()
    for index, person in enumerate(problem.people):
        if index in unable or turn.pinned_to not in (None, index):
            continue
        total += person.share
        if marks[index] != "easy":
            difficult += person.share
    return difficult / total


def _named(split: Split, witnesses: Iterable[Envy | Shortfall]) -> list[Person]:
    return [split.problem.people[i] for i in sorted({witness.person for witness in witnesses})]


def _why_open(reason: Reason | None) -> str:
    if reason == "precision":
        return _("The numbers are too far apart for an exact check.")
    return _("The exact check ran out of time.")

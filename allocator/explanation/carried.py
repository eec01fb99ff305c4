"""Why a person has less or more in this round: the work that the split carried for them."""

from fractions import Fraction

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.engine.results import Number
from allocator.explanation import words
from allocator.explanation.dates import write_day
from allocator.explanation.voice import Voice
from allocator.names import isolated
from allocator.problem import Carried


def sentence(voice: Voice) -> str:
    """Return how much work was carried for the person and why, or "" if none was."""
    problem = voice.split.problem
    net = problem.carried_sizes[voice.index]
    if not net:
        return ""
    own = [w for w in problem.carried if w.person == voice.index and w.size * net > 0]
    largest = max(own, key=lambda work: abs(Fraction(work.size)))
    if net > 0:
        first = voice.say(
            _("This split counts %(work)s that you were ahead."),
            _("This split counts %(work)s that %(name)s was ahead."),
            work=_size(voice, net),
        )
    else:
        first = voice.say(
            _("This split counts %(work)s that you were behind."),
            _("This split counts %(work)s that %(name)s was behind."),
            work=_size(voice, net),
        )
    sentences = [first, _reason(voice, largest)]
    rest = len(own) - 1
    if rest:
        more = ngettext("There is %d more such entry.", "There are %d more such entries.", rest)
        sentences.append(more % rest)
    return " ".join(sentences)


def _size(voice: Voice, size: Number) -> str:
    return words.work(abs(Fraction(size)), timed=voice.timed)


def _reason(voice: Voice, work: Carried) -> str:
    # A favour may be a turn that was taken over and never ticked, so none is called done.
    if work.cause == "favour" and work.size > 0:
        you = _("That is because you stepped in for %(other)s with “%(chore)s” on %(day)s.")
        they = _("That is because %(name)s stepped in for %(other)s with “%(chore)s” on %(day)s.")
    elif work.cause == "favour":
        you = _("That is because %(other)s stepped in for you with “%(chore)s” on %(day)s.")
        they = _("That is because %(other)s stepped in for %(name)s with “%(chore)s” on %(day)s.")
    elif work.cause == "extra":
        you = _("That is because you did “%(chore)s” on %(day)s.")
        they = _("That is because %(name)s did “%(chore)s” on %(day)s.")
    elif work.cause == "missed":
        you = they = _("That is because “%(chore)s” was not ticked on %(day)s.")
    else:
        you = they = _("That is because the entry for “%(chore)s” on %(day)s was taken back.")
    day = write_day(work.day, "long")
    return voice.say(you, they, chore=isolated(work.chore), other=isolated(work.other), day=day)

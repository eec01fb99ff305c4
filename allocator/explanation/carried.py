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
    """Empty for somebody with nothing carried. It says "less" only of a list that is shorter."""
    problem = voice.split.problem
    if not (net := problem.carried_sizes[voice.index]):
        return ""
    own = [w for w in problem.carried if w.person == voice.index and w.size * net > 0]
    largest = max(own, key=lambda work: abs(Fraction(work.size)))
    less = _below_even_part(voice)
    if less * net > 0:
        first = (
            voice.say(
                _("You have %(work)s less in this round."),
                _("%(name)s has %(work)s less in this round."),
                work=_size(voice, less),
            )
            if net > 0
            else voice.say(
                _("You have %(work)s more in this round."),
                _("%(name)s has %(work)s more in this round."),
                work=_size(voice, less),
            )
        )
    elif net > 0:
        first = voice.say(
            _("This split counts %(work)s that you did before."),
            _("This split counts %(work)s that %(name)s did before."),
            work=_size(voice, net),
        )
    else:
        first = voice.say(
            _("This split counts %(work)s that you were behind."),
            _("This split counts %(work)s that %(name)s was behind."),
            work=_size(voice, net),
        )
    rest = len(own) - 1
    more = ngettext("There is %d more such entry.", "There are %d more such entries.", rest) % rest
    return " ".join([first, _reason(voice, largest), *([more] if rest else [])])


def _below_even_part(voice: Voice) -> Number:
    """By how much their list is shorter than their share of all the work, to the nearest unit."""
    split = voice.split
    everyone = range(len(split.problem.people))
    sizes = [split.minutes(i) if voice.timed else split.lists[i].total() for i in everyone]
    part = voice.person.share / sum(person.share for person in split.problem.people)
    return round(sum(sizes) * Fraction(part) - sizes[voice.index])


def _size(voice: Voice, size: Number) -> str:
    return words.work(abs(Fraction(size)), timed=voice.timed)


def _reason(voice: Voice, work: Carried) -> str:
    if work.cause == "favour" and work.size > 0:
        you = _("That is because you did “%(chore)s” for %(other)s on %(day)s.")
        they = _("That is because %(name)s did “%(chore)s” for %(other)s on %(day)s.")
    elif work.cause == "favour":
        you = _("That is because %(other)s did “%(chore)s” for you on %(day)s.")
        they = _("That is because %(other)s did “%(chore)s” for %(name)s on %(day)s.")
    elif work.cause == "extra":
        you = _("That is because you did “%(chore)s” on %(day)s.")
        they = _("That is because %(name)s did “%(chore)s” on %(day)s.")
    elif work.cause == "missed":
        you = they = _("That is because “%(chore)s” was not ticked on %(day)s.")
    else:
        you = they = _("That is because the entry for “%(chore)s” on %(day)s was taken back.")
    day = write_day(work.day, "long")
    return voice.say(you, they, chore=isolated(work.chore), other=isolated(work.other), day=day)

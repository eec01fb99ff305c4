"""A person's list, with a short true reason for each chore on it."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.explanation import words
from allocator.explanation.blocks import Block, Run, draw
from allocator.explanation.voice import Voice
from allocator.explanation.words import listed
from allocator.marks import Mark
from allocator.problem import Chore, Person
from allocator.split import Split


@dataclass(frozen=True)
class Line:
    chore: Chore
    count: int
    reason: str

    @property
    def time(self) -> str:
        """Of all its turns together. Empty where every turn counts the same."""
        return words.duration(self.chore.minutes * self.count) if self.chore.minutes else ""


def lines(voice: Voice) -> list[Line]:
    problem = voice.split.problem
    pins = {(t.chore, t.pin) for t in problem.turns if t.pinned_to == voice.index}

    def reason(chore: int) -> str:
        if (chore, "admin") in pins:
            return _("pinned by an admin")
        if (chore, "in_turns") in pins:
            return _("taken in turns")
        return _reason(voice, problem.chores[chore])

    own = sorted(voice.split.lists[voice.index].items())
    return [Line(problem.chores[chore], count, reason(chore)) for chore, count in own]


def _reason(voice: Voice, chore: Chore) -> str:
    if not voice.open_marks:
        return ""
    if chore.tiers:
        return _("in %(name)s’s tier %(tier)d") % {
            "name": voice.person,
            "tier": chore.tiers[voice.index],
        }
    if voice.goods:
        return _goods_reason(voice, chore)
    mark = chore.marks[voice.index]
    if len(chore.marks) > 1 and set(chore.marks) == {"easy"}:
        return _("easy for everyone")
    if len(chore.marks) > 1 and set(chore.marks) == {"difficult"}:
        return _("difficult for everyone")
    difficult_for = _others(voice, chore, "difficult")
    if mark == "difficult":
        parts = [_difficult_for(voice, difficult_for)]
    else:
        parts = [_own_mark(voice, mark)]
    if mark == "easy" and difficult_for:
        parts.append(_("difficult for %s") % listed(difficult_for))
    if mark != "easy" and (others := _others(voice, chore, "easy")):
        parts.append(_easy_for(voice, others))
    if others := _others(voice, chore, "cannot"):
        parts.append(ngettext("%s can’t do it", "%s can’t do it", len(others)) % listed(others))
    return _(", ").join(parts)


def _difficult_for(voice: Voice, others: list[Person]) -> str:
    if not voice.is_reader:
        return _("difficult for %s") % listed([voice.person, *others])
    if not others:
        return _("difficult for you")
    return _("difficult for you, and for %s") % listed(others)


def _own_mark(voice: Voice, mark: Mark) -> str:
    if mark == "easy":
        return voice.say(_("easy for you"), _("easy for %(name)s"))
    if mark == "unmarked":
        return voice.say(_("not marked by you"), _("not marked by %(name)s"))
    return _("already settled when it was marked “can’t do”")


def _easy_for(voice: Voice, others: list[Person]) -> str:
    split = voice.split
    places = [index for index, person in enumerate(split.problem.people) if person in others]
    counts = [split.lists[index].total() for index in places]
    # Once turns have changed hands, how busy the others are is no longer the reason.
    if voice.split.origin.altered or not all(counts):
        return _("easy for %s") % listed(others)
    if len(others) == 1:
        work = words.duration(split.minutes(places[0])) if voice.timed else words.turns(counts[0])
        # Translators: %(work)s is "2 h 05" or "3 turns".
        return _("easy for %(name)s, who has %(work)s already") % {"name": others[0], "work": work}
    return _("easy for %s, who have turns of their own") % listed(others)


def _goods_reason(voice: Voice, chore: Chore) -> str:
    keen = _others(voice, chore, "difficult")
    values = {"name": voice.person, "others": listed(keen)}
    if chore.marks[voice.index] != "difficult":
        return _("precious to %(others)s") % values if keen else _("precious to nobody")
    if keen:
        return _("precious to %(name)s, and to %(others)s") % values
    return _("precious to %(name)s alone") % values


def _others(voice: Voice, chore: Chore, mark: Mark) -> list[Person]:
    people = voice.split.problem.people
    return [people[i] for i, m in enumerate(chore.marks) if m == mark and i != voice.index]


def time_blocks(split: Split, owner: int) -> list[Block]:
    """The list's turns by their real minutes, which give no mark away."""
    if not split.problem.timed:
        return []
    chores = split.problem.chores
    runs = (Run(chores[c].minutes or 0, False, count) for c, count in split.lists[owner].items())
    return draw(tuple(sorted(runs, reverse=True)), max(split.all_minutes) or 1)

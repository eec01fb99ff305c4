"""A person's list, with a short true reason for each chore on it."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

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
    # The reason says more than that the chore is easy for its owner, as it is for others.
    is_telling: bool = True

    @property
    def time(self) -> str:
        """Return how long all the line's turns take, or "" if every turn counts the same."""
        if not self.chore.minutes:
            return ""
        return words.duration(self.chore.minutes * self.count)


def lines(voice: Voice) -> list[Line]:
    problem = voice.split.problem
    pins = {(t.chore, t.pin) for t in problem.turns if t.pinned_to == voice.index}
    turns = zip(problem.turns, voice.split.owners, strict=True)
    from_the_split = {
        turn.chore
        for turn, owner in turns
        if owner == voice.index and turn.pin in (None, "in_turns")
    }

    def line(index: int, count: int) -> Line:
        chore = problem.chores[index]
        if (index, "admin") in pins and index in from_the_split:
            return Line(chore, count, _("some of them are standing turns"))
        if (index, "admin") in pins:
            return Line(chore, count, _("pinned by an admin"))
        if (index, "in_turns") in pins:
            return Line(chore, count, _("taken in turns"))
        return Line(chore, count, _reason(voice, index), _do_marks_tell(voice, chore))

    return [line(index, count) for index, count in sorted(voice.split.lists[voice.index].items())]


def _do_marks_tell(voice: Voice, chore: Chore) -> bool:
    """Return whether the owner minds the chore, or is the only one of several who does not."""
    if chore.tiers or voice.goods or chore.marks[voice.index] != "easy":
        return True
    return len(chore.marks) > 1 and chore.marks.count("easy") == 1


def _reason(voice: Voice, index: int) -> str:
    chore = voice.split.problem.chores[index]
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
    easy_for = _others(voice, chore, "easy")
    if mark != "easy" and easy_for:
        parts.append(_easy_for(voice, index, easy_for))
    if others := _others(voice, chore, "cannot"):
        parts.append(ngettext("%s can’t do it", "%s can’t do it", len(others)) % listed(others))
    # Translators: between two remarks on one chore, each of which may hold a list of names.
    return pgettext("between remarks", "; ").join(parts)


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


def _easy_for(voice: Voice, chore: int, others: list[Person]) -> str:
    """Say who finds the chore easy, and if possible why they do not have a turn more of it."""
    split = voice.split
    names = listed(others)
    turns = [turn for turn in split.turns_by_owner[voice.index] if turn.chore == chore]
    takers = []
    for index, person in enumerate(split.problem.people):
        if person in others and any(split.could_take(index, turn) for turn in turns):
            takers.append(index)
    if not takers:
        return _("easy for %s, but it could not go to them") % names
    # Once turns have changed hands, the search's reasons are no longer why.
    if split.origin.altered or any(turn.together is not None for turn in turns):
        return _("easy for %s") % names
    taker = min(takers, key=lambda index: (split.minutes(index), split.lists[index].total()))
    values = {"names": names, "name": split.problem.people[taker]}
    if _would_envy(split, chore, voice.index, taker):
        text = _(
            "easy for %(names)s, but with one more turn %(name)s would rather have another list"
        )
        return text % values
    if voice.timed and split.problem.equal_shares:
        minutes = split.minutes(taker) + (split.problem.chores[chore].minutes or 0)
        if minutes > split.minutes(voice.index):
            text = _("easy for %(names)s, but one more turn would take %(name)s to %(time)s")
            return text % {**values, "time": words.duration(minutes)}
    return _("easy for %s") % names


def _would_envy(split: Split, chore: int, giver: int, taker: int) -> bool:
    """Return whether the taker would prefer another list, after getting one turn of the chore."""
    people = split.problem.people
    points = split.problem.points[taker][chore]
    costs = [split.balanced_cost(taker, owner) for owner in range(len(people))]
    costs[taker] += points
    costs[giver] -= points
    scaled = [cost / person.share for cost, person in zip(costs, people, strict=True)]
    return scaled[taker] > min(scaled)


def _goods_reason(voice: Voice, chore: Chore) -> str:
    keen = _others(voice, chore, "difficult")
    values = {"name": voice.person, "others": listed(keen)}
    is_precious = chore.marks[voice.index] == "difficult"
    if is_precious and keen:
        return _("precious to %(name)s, and to %(others)s") % values
    if is_precious:
        return _("precious to %(name)s alone") % values
    if keen:
        return _("precious to %(others)s") % values
    return _("precious to nobody")


def _others(voice: Voice, chore: Chore, mark: Mark) -> list[Person]:
    people = voice.split.problem.people
    return [people[i] for i, m in enumerate(chore.marks) if m == mark and i != voice.index]


def time_blocks(split: Split, owner: int) -> list[Block]:
    """Return blocks for the list's turns by their real minutes, which give no mark away."""
    if not split.problem.timed:
        return []
    chores = split.problem.chores
    runs = (Run(chores[c].minutes or 0, False, count) for c, count in split.lists[owner].items())
    return draw(tuple(sorted(runs, reverse=True)), max(split.all_minutes) or 1)

"""The claim on whether a person would trade lists, and the chart to check it by."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from allocator.engine.results import Envy, Number
from allocator.explanation import limits, words
from allocator.explanation.blocks import Block, draw, sort_turns
from allocator.explanation.voice import Voice
from allocator.explanation.words import Claim, Status, listed
from allocator.problem import Chore, Person, Problem


@dataclass(frozen=True)
class Bar:
    owner: Person
    is_own: bool
    percent: int
    points: str
    turns: str
    blocks: Sequence[Block] = ()


def claim(voice: Voice) -> Claim:
    split = voice.split
    envies = limits.sort_envy(split, voice.index)
    status, text = _judge(voice, envies)
    if envies.excused:
        limit = limits.describe_limits(split, envies.limited, open_marks=voice.open_marks)
        text = f"{limit} {text}"
    details = _details(voice, envies) if voice.open_marks else []
    return Claim(status, compared(split.problem, text), tuple(details))


def _judge(voice: Voice, envies: limits.SortedEnvy) -> tuple[Status, str]:
    people = voice.split.problem.people
    if envies.beyond_a_turn:
        return "fails", voice.say(
            _("You would prefer the list of %(others)s, by more than one turn."),
            _("%(name)s would prefer the list of %(others)s, by more than one turn."),
            _("%(name)s would prefer the list of %(others)s, by more than one item."),
            others=listed([people[envy.other] for envy in envies.beyond_a_turn]),
        )
    if envies.counted:
        return "near", voice.say(
            _("You would prefer the list of %(others)s, but one turn makes the difference."),
            _("%(name)s would prefer the list of %(others)s, but one turn makes the difference."),
            _("%(name)s would prefer the list of %(others)s, but one item makes the difference."),
            others=listed([people[envy.other] for envy in envies.counted]),
        )
    if envies.excused:
        return "limited", voice.say(
            _("Apart from that, you would not trade lists with anyone."),
            _("Apart from that, %(name)s would not trade lists with anyone."),
        )
    return "holds", voice.say(
        _("You would not trade lists with anyone."),
        _("%(name)s would not trade lists with anyone."),
    )


def _details(voice: Voice, envies: limits.SortedEnvy) -> list[str]:
    """Give the size of every envy, excused or not, and say how "Can't" was counted in it."""
    split = voice.split
    own = envies.counted + envies.excused
    beyond = {e.other: e for e in split.verdicts.ef1.witnesses if e.person == voice.index}
    details = [_gap(voice, envy, beyond.get(envy.other)) for envy in own]
    if any(limits.has_chore_they_cannot_do(split, envy) for envy in own):
        details.append(
            voice.say(
                _("In this comparison, a chore that you can’t do counts as difficult."),
                _("In this comparison, a chore that %(name)s can’t do counts as difficult."),
            )
        )
    return details


def compared(problem: Problem, sentence: str) -> str:
    """Append to a comparison of lists that it counts the balance and shares, if it does."""
    if problem.carried and not problem.equal_shares:
        allowance = _("This counts the balance, and allows for smaller shares.")
    elif problem.carried:
        allowance = _("This counts the balance.")
    elif not problem.equal_shares:
        allowance = _("This allows for some having a smaller share of the work.")
    else:
        return sentence
    return f"{sentence} {allowance}"


def _gap(voice: Voice, envy: Envy, beyond: Envy | None) -> str:
    problem = voice.split.problem
    item = envy.item if beyond is None else beyond.item
    values: dict[str, Any] = {
        "other": problem.people[envy.other],
        "gap": voice.cost(envy.gap),
    }
    if voice.timed:
        first = voice.say(
            _("%(other)s’s list would feel %(gap)s shorter to you."),
            _("%(other)s’s list would feel %(gap)s shorter to %(name)s."),
            **values,
        )
    else:
        first = voice.say(
            _("%(other)s’s list would cost you %(gap)s less."),
            _("%(other)s’s list would cost %(name)s %(gap)s less."),
            _("%(other)s’s list is worth %(gap)s more to %(name)s."),
            **values,
        )
    if item is None:
        return first
    values["chore"] = problem.chores[problem.turns[item].chore]
    if problem.turns[item].together is not None:
        second = _without_kept(voice, beyond, values["chore"])
    elif beyond:
        second = voice.say(
            _("Even without one turn of “%(chore)s”, yours is %(rest)s heavier."),
            _("Even without one turn of “%(chore)s”, %(name)s’s is %(rest)s heavier."),
            _("Even without “%(chore)s”, it is worth %(rest)s more."),
            rest=voice.cost(beyond.gap),
            **values,
        )
    else:
        second = voice.say(
            _("Without one turn of “%(chore)s”, you would keep your own."),
            _("Without one turn of “%(chore)s”, %(name)s would not trade."),
            _("Without “%(chore)s” on it, %(name)s would not trade."),
            **values,
        )
    return f"{first} {second}"


def _without_kept(voice: Voice, beyond: Envy | None, chore: Chore) -> str:
    if beyond:
        return voice.say(
            _("Even without all of “%(chore)s”, yours is %(rest)s heavier."),
            _("Even without all of “%(chore)s”, %(name)s’s is %(rest)s heavier."),
            chore=chore,
            rest=voice.cost(beyond.gap),
        )
    return voice.say(
        _("Without all of “%(chore)s”, you would keep your own."),
        _("Without all of “%(chore)s”, %(name)s would not trade."),
        chore=chore,
    )


def bars(voice: Voice) -> list[Bar]:
    """Return a bar for each list in this person's points, scaled by share as in the audit."""
    split = voice.split
    costs = _scaled_costs(voice)
    people = split.problem.people
    longest = Fraction(max(*costs, 0) or 1)
    return [
        Bar(
            owner=people[owner],
            is_own=owner == voice.index,
            percent=round(100 * max(cost, 0) / longest),
            points=_scaled_points(voice, cost, split.balanced_cost(voice.index, owner)),
            turns=words.turns(split.lists[owner].total(), split.problem.kind),
            blocks=_blocks(voice, owner, longest),
        )
        for owner, cost in enumerate(costs)
    ]


def _blocks(voice: Voice, owner: int, longest: Fraction) -> list[Block]:
    """Return a bar's blocks. With carried work there are none, as it is no turn of the list."""
    problem = voice.split.problem
    if problem.carried or not voice.timed:
        return []
    full_width = longest * problem.people[owner].share / voice.person.share
    return draw(sort_turns(problem, voice.index, voice.split.lists[owner]), full_width)


def comparison(voice: Voice) -> str:
    """Return a sentence that compares the reader's list with the lightest other list."""
    others = _scaled_costs(voice)
    own = others.pop(voice.index)
    if not others or not own:
        return ""
    equal_shares = voice.split.problem.equal_shares
    if voice.split.problem.carried:
        text = _(
            "By your marks, and with the balance, your list comes to %(own)s and the lightest "
            "other list to %(other)s."
        )
    elif voice.timed and own == voice.split.minutes(voice.index):
        text = compared(
            voice.split.problem,
            _(
                "Your list takes %(time)s, and is all easy for you. The lightest other list would "
                "feel like %(other)s."
            ),
        )
    elif voice.timed and equal_shares:
        text = _(
            "Your list takes %(time)s. By your marks it feels like %(own)s, and the lightest other "
            "list would feel like %(other)s."
        )
    elif voice.timed:
        text = _(
            "Your list takes %(time)s. By your marks it feels like %(own)s. With your share of the "
            "work, the lightest other list would feel like %(other)s."
        )
    elif equal_shares:
        text = _("By your marks it costs you %(own)s. The lightest other list would be %(other)s.")
    else:
        text = _(
            "By your marks it costs you %(own)s. With your share of the work, the lightest other "
            "list would be %(other)s."
        )
    time = words.duration(voice.split.minutes(voice.index))
    return text % {"time": time, "own": voice.cost(own), "other": voice.cost(min(others))}


def _scaled_costs(voice: Voice) -> list[Number]:
    return [
        voice.split.balanced_cost(voice.index, owner) * voice.person.share / person.share
        for owner, person in enumerate(voice.split.problem.people)
    ]


def _scaled_points(voice: Voice, scaled: Number, cost: Number) -> str:
    if scaled == cost:
        return voice.cost(cost)
    values = {
        "points": voice.cost(scaled),
        "cost": words.duration(cost) if voice.timed else words.figure(cost),
    }
    # Translators: what a list feels like, scaled to the reader's share: "2 h (scaled from 1 h)".
    return _("%(points)s (scaled from %(cost)s)") % values


def caption(voice: Voice) -> str:
    if voice.timed:
        text = voice.say(
            _("What each list would feel like to you"),
            _("What each list would feel like to %(name)s"),
        )
    else:
        text = voice.say(
            _("What each list would cost you"),
            _("What each list would cost %(name)s"),
            _("What each list is worth to %(name)s"),
        )
    problem = voice.split.problem
    labels = [text]
    if problem.carried:
        labels.append(_("With the balance"))
    if not problem.equal_shares:
        labels.append(_("As if everyone had the same share of the work"))
    return " · ".join(labels)


def scale(voice: Voice) -> str:
    """Return a sentence on how this person's points are counted."""
    problem = voice.split.problem
    if problem.ranked:
        pairs = zip(problem.chores, problem.points[voice.index], strict=True)
        tiers = sorted({(chore.tiers[voice.index], points) for chore, points in pairs})
        parts = [
            _("tier %(tier)d counts %(points)s") % {"tier": tier, "points": words.points(points)}
            for tier, points in tiers
        ]
        return _("One item outweighs everything in lower tiers: %s.") % _(", ").join(parts)
    if problem.timed:
        return voice.say(
            _("To you, 10 min of a difficult chore feel like %(time)s of an easy one."),
            _("To %(name)s, 10 min of a difficult chore feel like %(time)s of an easy one."),
            time=words.duration(10 * problem.rates[voice.index]),
        )
    return voice.say(
        _("For you, an easy turn counts 1 point and a difficult one %(rate)d."),
        _("For %(name)s, an easy turn counts 1 point and a difficult one %(rate)d."),
        _("For %(name)s, an ordinary item counts 1 point and a precious one %(rate)d."),
        rate=problem.rates[voice.index],
    )

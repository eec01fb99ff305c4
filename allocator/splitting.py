"""From a problem to an audited split: the one place that calls the engine."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Literal

from django.utils.translation import gettext as _

from allocator import AllocationError, ConstraintError, MethodError, Tally, allocate, audit
from allocator.engine.results import Maximin, Method
from allocator.explanation.obstacles import find_obstacles
from allocator.explanation.words import listed
from allocator.items import Items
from allocator.problem import Problem
from allocator.split import Origin, Piles, Split

SEARCH_SECONDS = 2.0
AUDIT_SECONDS = 1.0

# Earlier rounds, newest first: each person's number of turns of each chore.
History = Sequence[Sequence[Sequence[int]]]


class SplitError(ValueError):
    """The problem cannot be split this way. The message is for the user."""


def split_problem(problem: Problem, *, method: Method = "best", seed: int = 0) -> Split:
    return judge(problem, *choose_owners(problem, method=method, seed=seed))


def choose_owners(
    problem: Problem,
    *,
    method: Method,
    seed: int,
    history: History = (),
    repeat: Literal["rotate", "keep"] = "rotate",
    held: Mapping[int, int] | None = None,
    tally: Tally | None = None,
) -> tuple[tuple[int, ...], Origin]:
    """Return each turn's owner, and how the owners were chosen.

    `held` keeps turns with their owners, and `tally` is in the problem's points. Both are for this
    search only; the audit does not know of them.
    """
    _check(problem, method)
    if method != "best":
        # The paper's theorems are for two costs a person.
        problem = problem.without_minutes()
    market_rate = problem.default_rate if method == "market" and _rates_differ(problem) else None
    rates = [market_rate or rate for rate in problem.rates]
    held, evens_sizes = held or {}, problem.timed or bool(problem.carried)
    items = Items(problem, [held.get(index) for index in range(len(problem.turns))])
    try:
        allocation = allocate(
            items.add_up(problem.points_at(rates)),
            method,
            problem.kind,
            seed,
            **items.constraints(held),
            budget=SEARCH_SECONDS,
            groups=items.chores,
            history=history,
            repeat=repeat,
            sizes=items.sizes if evens_sizes else None,
            carried=problem.carried_points,
            tally=tally if method == "best" else None,
            carried_sizes=problem.carried_sizes if evens_sizes else None,
        )
    except ConstraintError as error:
        chore = problem.chores[items.chores[error.item]]
        raise SplitError(_("“%s” needs more people than can do it.") % chore) from error
    # The engine's own messages are for programmers, and in English.
    except MethodError as error:
        message = _("This method cannot split these marks. Choose the best split instead.")
        raise SplitError(message) from error
    except AllocationError as error:
        raise SplitError(
            _("This cannot be split: there are no people, or its numbers are too large.")
        ) from error
    origin = Origin(
        method=method, seed=seed, cut_short=allocation.cut_short, market_rate=market_rate
    )
    return items.owners_of_turns(allocation.owners), origin


def judge(problem: Problem, owners: Sequence[int], origin: Origin) -> Split:
    """Audit the owners by the minutes and each person's own rate, however they were chosen."""
    items = Items(problem, owners)
    costs = items.add_up(problem.points)
    report = audit(
        costs,
        [owners[turns[0]] for turns in items.turns],
        problem.kind,
        **items.constraints({}),
        budget=AUDIT_SECONDS,
        carried=problem.carried_points,
    )
    return Split(
        problem=problem,
        owners=tuple(owners),
        origin=origin,
        verdicts=items.verdicts_on_turns(report),
        maximin=tuple(
            _piles(row.tolist(), found) if found else None
            for row, found in zip(costs, report.maximin, strict=True)
        ),
    )


def check_somebody_can(problem: Problem) -> None:
    everyone = len(problem.people)
    stuck = {turn.chore for turn in problem.turns if len(problem.unable(turn)) == everyone}
    if stuck:
        raise nobody_can_do([str(problem.chores[chore]) for chore in sorted(stuck)])


def _check(problem: Problem, method: Method) -> None:
    check_somebody_can(problem)
    if method != "best" and (problem.constrained or not problem.equal_shares):
        text = _("This method cannot allow for the following. %s Choose the best split instead.")
        raise SplitError(text % " ".join(find_obstacles(problem)))
    if method == "market" and (problem.kind == "goods" or problem.ranked):
        raise SplitError(
            _("The market only splits chores marked easy or difficult. Choose another method.")
        )


def nobody_can_do(names: Sequence[str]) -> SplitError:
    return SplitError(
        _("Nobody can do %(chores)s. Somebody has to change their mark, or it has to go.")
        % {"chores": listed(names, most=10)}
    )


def _rates_differ(problem: Problem) -> bool:
    return len(set(problem.rates)) > 1


def _piles(points: list[int], maximin: Maximin) -> Piles:
    piles = (Counter(points[item] for item in pile) for pile in maximin.piles)
    return Piles(
        share=int(maximin.value),
        piles=tuple(tuple(sorted(pile.items(), reverse=True)) for pile in piles),
    )

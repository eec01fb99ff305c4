"""The JSON form of a split, as the site stores it and `fairchores split --json` prints it.

docs/split-format.md describes it. Every released version has to stay readable here.
"""

from collections.abc import Callable
from dataclasses import asdict
from fractions import Fraction
from typing import Any, TypeVar

from allocator.engine.results import Envy, Improvement, Number, Shortfall, Verdict
from allocator.problem import Chore, Person, Problem, Turn
from allocator.split import Origin, Piles, Split, Verdicts

FORMAT = 1

Json = dict[str, Any]
Witness = TypeVar("Witness")


def to_json(split: Split) -> Json:
    problem = split.problem
    return {
        "format": FORMAT,
        "kind": problem.kind,
        "default_rate": problem.default_rate,
        "people": [_record(person) for person in problem.people],
        "chores": [_record(chore) for chore in problem.chores],
        "turns": [_record(turn) for turn in problem.turns],
        "left_out": list(problem.left_out),
        "owners": list(split.owners),
        **asdict(split.origin),
        "verdicts": {
            name: {
                "holds": verdict.holds,
                "reason": verdict.reason,
                "witnesses": [_record(witness) for witness in verdict.witnesses],
            }
            for name, verdict in vars(split.verdicts).items()
        },
        "maximin": [piles and _record(piles) for piles in split.maximin],
    }


def from_json(data: Json) -> Split:
    if data["format"] != FORMAT:
        raise ValueError(f"This split has format {data['format']}. Upgrade Fair Chores to read it.")
    verdicts = data["verdicts"]
    return Split(
        problem=Problem(
            kind=data["kind"],
            default_rate=data["default_rate"],
            people=tuple(
                Person(**_fields(person, share=Fraction(person["share"])))
                for person in data["people"]
            ),
            chores=tuple(Chore(**_fields(chore)) for chore in data["chores"]),
            turns=tuple(Turn(**_fields(turn)) for turn in data["turns"]),
            left_out=tuple(data["left_out"]),
        ),
        owners=tuple(data["owners"]),
        origin=Origin(
            method=data["method"],
            seed=data["seed"],
            cut_short=data["cut_short"],
            market_rate=data["market_rate"],
            altered=data["altered"],
        ),
        verdicts=Verdicts(
            ef=_verdict(verdicts["ef"], Envy),
            efx=_verdict(verdicts["efx"], Envy),
            ef1=_verdict(verdicts["ef1"], Envy),
            mms=_verdict(verdicts["mms"], Shortfall),
            pareto=_verdict(verdicts["pareto"], Improvement),
        ),
        maximin=tuple(piles and Piles(**_fields(piles)) for piles in data["maximin"]),
    )


def _record(instance: object) -> Json:
    return {name: _plain(value) for name, value in vars(instance).items()}


def _plain(value: object) -> object:
    if isinstance(value, tuple):
        return [_plain(entry) for entry in value]
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else str(value)
    return value


def _fields(record: Json, **overrides: object) -> Json:
    return {name: _frozen(value) for name, value in record.items()} | overrides


def _frozen(value: object) -> object:
    return tuple(_frozen(entry) for entry in value) if isinstance(value, list) else value


def _number(value: int | str) -> Number:
    return value if isinstance(value, int) else Fraction(value)


def _verdict(data: Json, make: Callable[..., Witness]) -> Verdict[Witness]:
    witnesses = (
        _fields(record, gap=_number(record["gap"])) if "gap" in record else _fields(record)
        for record in data["witnesses"]
    )
    return Verdict(
        holds=data["holds"],
        reason=data["reason"],
        witnesses=tuple(make(**fields) for fields in witnesses),
    )

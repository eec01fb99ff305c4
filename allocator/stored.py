"""The JSON form of a split, as the site stores it and `fairchores split --json` prints it.

docs/split-format.md describes it. Every released version has to stay readable here.
"""

from collections.abc import Callable
from datetime import date
from fractions import Fraction
from typing import Any, TypeVar

from allocator.engine.results import Envy, Improvement, Number, Shortfall, Verdict
from allocator.problem import Carried, Chore, Person, Problem, Turn
from allocator.split import Origin, Piles, Split, Verdicts

# The newest format. A split is written in the oldest format that can hold it.
FORMAT = 3

Json = dict[str, Any]
Witness = TypeVar("Witness")


def to_json(split: Split) -> Json:
    problem, origin, verdicts = split.problem, split.origin, split.verdicts
    return {
        "format": _oldest_format_for(problem),
        "kind": problem.kind,
        "default_rate": problem.default_rate,
        "people": [_write_person(person) for person in problem.people],
        "chores": [_write_chore(chore) for chore in problem.chores],
        "turns": [_write_turn(turn) for turn in problem.turns],
        "left_out": list(problem.left_out),
        **({"carried": list(map(_write_carried, problem.carried))} if problem.carried else {}),
        "owners": list(split.owners),
        "method": origin.method,
        "seed": origin.seed,
        "cut_short": origin.cut_short,
        "market_rate": origin.market_rate,
        "altered": origin.altered,
        "verdicts": {
            "ef": _write_verdict(verdicts.ef, _write_envy),
            "efx": _write_verdict(verdicts.efx, _write_envy),
            "ef1": _write_verdict(verdicts.ef1, _write_envy),
            "mms": _write_verdict(verdicts.mms, _write_shortfall),
            "pareto": _write_verdict(verdicts.pareto, _write_improvement),
        },
        "maximin": [piles and _write_piles(piles) for piles in split.maximin],
    }


def from_json(data: Json) -> Split:
    """Read a split in any released format, ignoring unknown keys."""
    if data["format"] not in range(1, FORMAT + 1):
        raise ValueError(f"This split has format {data['format']}. Upgrade Fair Chores to read it.")
    verdicts = data["verdicts"]
    return Split(
        problem=Problem(
            kind=data["kind"],
            default_rate=data["default_rate"],
            people=tuple(map(_read_person, data["people"])),
            chores=tuple(map(_read_chore, data["chores"])),
            turns=tuple(map(_read_turn, data["turns"])),
            left_out=tuple(data["left_out"]),
            carried=tuple(map(_read_carried, data.get("carried", ()))),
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
            ef=_read_verdict(verdicts["ef"], _read_envy),
            efx=_read_verdict(verdicts["efx"], _read_envy),
            ef1=_read_verdict(verdicts["ef1"], _read_envy),
            mms=_read_verdict(verdicts["mms"], _read_shortfall),
            pareto=_read_verdict(verdicts["pareto"], _read_improvement),
        ),
        maximin=tuple(piles and _read_piles(piles) for piles in data["maximin"]),
    )


def _oldest_format_for(problem: Problem) -> int:
    pins = {turn.pin for turn in problem.turns}
    if pins & {"in_turns", "busy"}:
        return 3
    is_tied = any(turn.tied for turn in problem.turns)
    return 2 if problem.timed or problem.carried or is_tied or "agreed" in pins else 1


def _write_person(person: Person) -> Json:
    return {
        "name": person.name,
        "rate": person.rate,
        "share": _write_number(person.share),
        "entered_by": list(person.entered_by),
        "link_from": person.link_from,
        "colour": person.colour,
        "ref": person.ref,
    }


def _read_person(data: Json) -> Person:
    return Person(
        name=data["name"],
        rate=data["rate"],
        share=Fraction(data["share"]),
        entered_by=tuple(data["entered_by"]),
        # Format 1 was first written without it.
        link_from=data.get("link_from", ""),
        colour=data["colour"],
        ref=data["ref"],
    )


def _write_chore(chore: Chore) -> Json:
    return {
        "name": chore.name,
        "marks": list(chore.marks),
        "tiers": list(chore.tiers),
        "ref": chore.ref,
        **({"minutes": chore.minutes} if chore.minutes else {}),
    }


def _read_chore(data: Json) -> Chore:
    return Chore(
        name=data["name"],
        marks=tuple(data["marks"]),
        tiers=tuple(data["tiers"]),
        ref=data["ref"],
        minutes=data.get("minutes"),
    )


def _write_turn(turn: Turn) -> Json:
    return {
        "chore": turn.chore,
        "pinned_to": turn.pinned_to,
        "pin": turn.pin,
        "barred": list(turn.barred),
        "ref": turn.ref,
        **({"apart": turn.apart, "together": turn.together} if turn.tied else {}),
    }


def _read_turn(data: Json) -> Turn:
    return Turn(
        chore=data["chore"],
        pinned_to=data["pinned_to"],
        pin=data["pin"],
        barred=tuple(data["barred"]),
        ref=data["ref"],
        apart=data.get("apart"),
        together=data.get("together"),
    )


def _write_carried(work: Carried) -> Json:
    return {
        "person": work.person,
        "size": _write_number(work.size),
        "chore": work.chore,
        "marks": list(work.marks),
        "day": work.day.isoformat(),
        "cause": work.cause,
        "other": work.other,
        "ref": work.ref,
    }


def _read_carried(data: Json) -> Carried:
    return Carried(
        person=data["person"],
        size=_read_number(data["size"]),
        chore=data["chore"],
        marks=tuple(data["marks"]),
        day=date.fromisoformat(data["day"]),
        cause=data["cause"],
        other=data["other"],
        ref=data["ref"],
    )


def _write_verdict(verdict: Verdict[Witness], write: Callable[[Witness], Json]) -> Json:
    witnesses = [write(witness) for witness in verdict.witnesses]
    return {"holds": verdict.holds, "reason": verdict.reason, "witnesses": witnesses}


def _read_verdict(data: Json, read: Callable[[Json], Witness]) -> Verdict[Witness]:
    witnesses = tuple(map(read, data["witnesses"]))
    return Verdict(holds=data["holds"], reason=data["reason"], witnesses=witnesses)


def _write_envy(envy: Envy) -> Json:
    gap = _write_number(envy.gap)
    return {"person": envy.person, "other": envy.other, "gap": gap, "item": envy.item}


def _read_envy(data: Json) -> Envy:
    gap = _read_number(data["gap"])
    return Envy(person=data["person"], other=data["other"], gap=gap, item=data["item"])


def _write_shortfall(shortfall: Shortfall) -> Json:
    return {"person": shortfall.person, "gap": _write_number(shortfall.gap)}


def _read_shortfall(data: Json) -> Shortfall:
    return Shortfall(person=data["person"], gap=_read_number(data["gap"]))


def _write_improvement(improvement: Improvement) -> Json:
    return {"owners": list(improvement.owners)}


def _read_improvement(data: Json) -> Improvement:
    return Improvement(owners=tuple(data["owners"]))


def _write_piles(piles: Piles) -> Json:
    return {"share": piles.share, "piles": [list(map(list, pile)) for pile in piles.piles]}


def _read_piles(data: Json) -> Piles:
    piles = tuple(tuple((points, count) for points, count in pile) for pile in data["piles"])
    return Piles(share=data["share"], piles=piles)


def _write_number(number: Number) -> int | str:
    return number.numerator if number.denominator == 1 else str(number)


def _read_number(value: int | str) -> Number:
    return value if isinstance(value, int) else Fraction(value)

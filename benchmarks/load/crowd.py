"""Many members marking and ticking at once, and a check that all they were told is stored."""

import json
import random
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from http.client import HTTPException
from typing import Any

from benchmarks.load.processes import ROOT, Site
from benchmarks.load.visitor import Visitor

# What households.py says of one member.
Person = dict[str, Any]


@dataclass
class Record:
    """What the server told one client."""

    # In order; the key is "MEMBER CHORE".
    marks: list[tuple[str, str]] = field(default_factory=list)
    done: dict[int, bool] = field(default_factory=dict)
    seconds: list[float] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)


def fill(site: Site, *, visited: int, stored: int) -> Any:
    site.output("migrate")
    return _inside(site, f"fill({visited}, {stored})")


def fall_due(site: Site, households: int) -> Any:
    site.output("migrate")
    return _inside(site, f"fall_due({households})")


def state(site: Site, people: Sequence[Person]) -> Any:
    return _inside(site, f"state({people[0]['household']})")


def _inside(site: Site, call: str) -> Any:
    code = f"from benchmarks.load import households; households.{call}"
    tree = site.env.get("PYTHONPATH", ROOT)
    return json.loads(site.output("shell", "--no-imports", "--pythonpath", tree, "-c", code))


def swarm(port: int, people: Sequence[Person], more: Callable[[Record], bool]) -> list[Record]:
    """Let each person send one request after another, for as long as `more` says."""
    with ThreadPoolExecutor(len(people)) as pool:
        return list(pool.map(lambda person: _client(port, person, more), people))


def _client(port: int, person: Person, more: Callable[[Record], bool]) -> Record:
    visitor, record = Visitor(port, cookies=person["cookies"]), Record()
    dice = random.Random(person["member"])

    def saved(path: str, fields: dict[str, str]) -> bool:
        reply = visitor.post(path, fields, htmx=True)
        record.seconds.append(reply.seconds)
        if reply.status != 200 or "HX-Redirect" in reply.headers:
            record.failures.append(f"{reply.status} from {path}")
            return False
        return True

    try:
        while more(record):
            chore, path = dice.choice(person["marks"])
            key = f"{person['member']} {chore}"
            value = "difficult" if dict(record.marks).get(key) == "easy" else "easy"
            if saved(path, {f"mark-{chore}": value}):
                record.marks.append((key, value))
            turn, path = dice.choice(person["ticks"])
            undo = record.done.get(turn, False)
            if saved(path, {"undo": "1"} if undo else {}):
                record.done[turn] = not undo
    except (OSError, HTTPException) as error:
        record.failures.append(repr(error))
    visitor.connection.close()
    return record


def lost_writes(records: Sequence[Record], before: Any, after: Any) -> int:
    """Count the confirmed writes that are not stored.

    A mark that a later one replaced still shows, in its household's count of changes.
    """
    expected, changes = dict(before["marks"]), before["changes"]
    for key, value in (mark for record in records for mark in record.marks):
        changes += expected[key] != value
        expected[key] = value
    marks = sum(after["marks"].get(key) != value for key, value in expected.items())
    ticks = sum((turn in after["done"]) != done for r in records for turn, done in r.done.items())
    return int(marks + ticks + abs(changes - after["changes"]))

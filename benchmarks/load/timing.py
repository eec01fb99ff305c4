"""Timing requests in shuffled rounds, so that a busy moment hits all of them alike."""

import random
from collections.abc import Callable, Mapping
from functools import partial
from itertools import cycle, product
from statistics import median
from typing import TypeVar

from benchmarks.load.crowd import Person
from benchmarks.load.visitor import Reply, Visitor

WARM_UP = 12
ROUNDS = 150

Key = TypeVar("Key")
Request = Callable[[], Reply]


def requests(port: int, person: Person) -> dict[str, Request]:
    member, stranger = Visitor(port, cookies=person["cookies"]), Visitor(port)
    # After the first pass, every one of these changes what is stored.
    taps = cycle(product(["easy", "difficult"], person["marks"]))

    def mark() -> Reply:
        value, (chore, path) = next(taps)
        return member.post(path, {f"mark-{chore}": value}, htmx=True)

    pages: dict[str, Request] = {
        name: partial((stranger if name == "share" else member).get, path)
        for name, path in person["pages"].items()
    }
    return {"bare": partial(member.get, "/bare/"), "mark": mark, **pages}


def medians(requests: Mapping[Key, Request]) -> dict[Key, float]:
    seconds: dict[Key, list[float]] = {key: [] for key in requests}
    order, dice = list(requests), random.Random(0)
    for _ in range(WARM_UP + ROUNDS):
        dice.shuffle(order)
        for key in order:
            reply = requests[key]()
            if reply.status != 200 or "HX-Redirect" in reply.headers:
                raise RuntimeError(f"{key} answered {reply.status}, so its time means nothing.")
            seconds[key].append(reply.seconds)
    return {key: median(times[WARM_UP:]) for key, times in seconds.items()}

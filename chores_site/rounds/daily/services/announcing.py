"""Who is told of each change to a round, and with which facts. See `news/sentences.py`."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, NamedTuple

from django.urls import reverse

from chores_site.households.models import Member
from chores_site.news.models import News
from chores_site.news.services import telling
from chores_site.rounds.models import Absence, Round, Swap, Turn, Version


class Place(NamedTuple):
    """Where a turn is."""

    pk: int
    member_id: int
    chore: str
    day: date

    @property
    def fact(self) -> list[Any]:
        return [self.pk, self.chore, str(self.day)]


def find_places(round: Round) -> dict[int, Place]:
    rows = round.turns.values_list("pk", "member", "chore__name", "day")
    return {row[0]: Place(*row) for row in rows}


def version_saved(
    version: Version, before: Mapping[int, Place], *, by: Member | None, absence: Absence | None
) -> None:
    """A new round is news to all, and a change to one is news to those whose turns it changed."""
    round, after = version.round, find_places(version.round)
    members = round.household.members.in_bulk()
    facts = {"name": version.made_by, "round": [str(round.starts_on), str(round.ends_on)]}
    if version.number == 1:
        own, path = _compare({}, after), round.get_absolute_url()
        items = [
            News(member_id=pk, kind="round", facts={**facts, "turns": own[pk]["gained"]}, path=path)
            for pk in members
        ]
        telling.tell(items, by=by)
        return
    changes, kind = _compare(before, after), version.cause
    leaver = next((members[pk] for pk in changes if members[pk].removed_at), None)
    if absence:
        kind, facts["name"] = ("away", absence.member.name) if absence.member else ("all_away", "")
    elif leaver and kind == "mended":
        kind, facts["name"] = "left", leaver.name
    items = [
        News(
            member_id=pk,
            kind="you_away" if absence and absence.member_id == pk else kind,
            facts={**facts, **turns},
            path=reverse("my_turns", args=[round.household_id]),
        )
        for pk, turns in changes.items()
    ]
    telling.tell(items, by=by)


def offered(swap: Swap, given: Turn, taken: Turn | None, takers: Iterable[Member]) -> None:
    facts = {"turn": _fact(given), "message": swap.message} | (
        {"other": _fact(taken)} if taken else {}
    )
    kind = "trade" if taken else "asked" if swap.taker else "asked_anyone"
    if swap.taker and not swap.taker.user_id:
        kind, takers = "asked_child", swap.giver.household.current_members().filter(is_admin=True)
    ids = [taker.pk for taker in takers]
    _tell(ids, kind, facts, by=swap.giver, topic=f"swap {swap.pk}", asks=True)


def offer_closed(swap: Swap) -> None:
    telling.take_back(f"swap {swap.pk}")


def accepted(swap: Swap, given: Turn, taken: Turn | None, *, by: Member) -> None:
    facts: dict[str, Any] = {"name": given.member.name, "turn": _fact(given)}
    if taken:
        facts |= {"gained": [_fact(taken)], "lost": [_fact(given)]}
    _tell([swap.giver_id], "traded" if taken else "taken", facts, by=by)


def declined(swap: Swap, *, by: Member) -> None:
    given = swap.round.turns.get(ref=swap.given_ref)
    _tell(
        [swap.giver_id], "declined", {"name": (swap.taker or by).name, "turn": _fact(given)}, by=by
    )


def favour_done(turn: Turn, doer: Member, *, by: Member) -> None:
    """It leads to the turn's page, where either of them can undo it."""
    fields = {
        "topic": f"favour {turn.pk}",
        "path": reverse("offer", args=[by.household_id, turn.pk]),
    }
    _tell([turn.member_id], "done_for", {"name": doer.name, "turn": _fact(turn)}, by=by, **fields)
    _tell([doer.pk], "credited", {"turn": _fact(turn)}, by=by, **fields)


def favour_undone(turn: Turn, *, by: Member) -> None:
    telling.take_back(f"favour {turn.pk}")
    _tell([turn.member_id, turn.done_by_id], "undone", {"turn": _fact(turn)}, by=by)


def skipped(turns: Iterable[Turn], *, by: Member) -> None:
    for turn in turns:
        _tell([turn.member_id], "skipped", {"turn": _fact(turn)}, by=by, topic=f"skip {turn.pk}")


def unskipped(turns: Iterable[Turn]) -> None:
    for turn in turns:
        telling.take_back(f"skip {turn.pk}")


def moved(turn: Turn, *, by: Member) -> None:
    _tell([turn.member_id], "new_day", {"turn": _fact(turn)}, by=by)


def _compare(
    before: Mapping[int, Place], after: Mapping[int, Place]
) -> dict[int, dict[str, list[Any]]]:
    """For each member's id, the turns that they have gained, lost, or have on another day."""
    changes: dict[int, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
    old, new = (
        {(p.member_id, p.chore, p.day) for p in places.values()} for places in (before, after)
    )
    for place in after.values():
        if (place.member_id, place.chore, place.day) not in old:
            was = before.get(place.pk)
            how = "moved" if was and was.member_id == place.member_id else "gained"
            changes[place.member_id][how].append(place.fact)
    for place in before.values():
        now = after.get(place.pk)
        if (place.member_id, place.chore, place.day) not in new and not (
            now and now.member_id == place.member_id
        ):
            changes[place.member_id]["lost"].append(place.fact)
    return changes


def _fact(turn: Turn) -> list[Any]:
    return Place(turn.pk, turn.member_id, turn.chore.name, turn.day).fact


def _tell(
    ids: Iterable[int | None], kind: str, facts: Mapping[str, Any], *, by: Member, **fields: Any
) -> None:
    fields.setdefault("path", reverse("my_turns", args=[by.household_id]))
    telling.tell_others(ids, by=by, kind=kind, facts={"name": by.name, **facts}, **fields)

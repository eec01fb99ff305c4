"""Who is told of a new version of a round, and with which facts."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from django.urls import reverse

from chores_site.households.models import Member
from chores_site.news.kinds import Facts, Kind, TurnFact
from chores_site.news.models import News
from chores_site.news.services import telling
from chores_site.rounds.models import Absence, Round, Version

_KIND_OF_CAUSE = {
    "split": Kind.SPLIT,
    "auto": Kind.AUTO,
    "adjusted": Kind.ADJUSTED,
    "restored": Kind.RESTORED,
    "mended": Kind.MENDED,
}


class Place(NamedTuple):
    """Where a turn is."""

    holder_id: int
    turn: TurnFact


def find_places(round: Round) -> list[Place]:
    rows = round.turns.not_withdrawn().values_list("holder", "pk", "chore__name", "day")
    return [Place(holder_id, TurnFact(pk, chore, day)) for holder_id, pk, chore, day in rows]


def version_saved(
    version: Version, before: list[Place], *, by: Member | None, absence: Absence | None
) -> None:
    """A new round is news to all, and a change to one is news to those whose turns it changed."""
    round, members = version.round, version.round.household.members.in_bulk()
    facts = Facts(name=version.made_by, round=(round.starts_on, round.ends_on))
    had, has = _by_holder(before), _by_holder(find_places(round))
    items = []
    if version.number == 1:
        for pk in members:
            told = replace(facts, turns=tuple(has[pk])).to_json()
            items.append(
                News(member_id=pk, kind=Kind.ROUND, facts=told, path=round.get_absolute_url())
            )
    else:
        changes = {pk: _compare(had[pk], has[pk], facts) for pk in members}
        affected = [members[pk] for pk in members if changes[pk] != facts]
        path = reverse("my_turns", args=[round.household_id])
        for member in affected:
            kind, name = _find_reason(version, absence, member, affected)
            told = replace(changes[member.pk], name=name).to_json()
            items.append(News(member=member, kind=kind, facts=told, path=path))
    telling.tell(items, by=by)


def _find_reason(
    version: Version, absence: Absence | None, reader: Member, affected: list[Member]
) -> tuple[Kind, str]:
    """The kind of news, with the name that goes in it."""
    if absence:
        if absence.member is None:
            return Kind.ALL_AWAY, ""
        return Kind.YOU_AWAY if absence.member == reader else Kind.AWAY, absence.member.name
    leavers = [member for member in affected if member.removed_at]
    if leavers and version.cause == "mended":
        return Kind.LEFT, leavers[0].name
    return _KIND_OF_CAUSE[version.cause], version.made_by


def _by_holder(places: Iterable[Place]) -> Mapping[int, list[TurnFact]]:
    found = defaultdict(list)
    for holder_id, turn in places:
        found[holder_id].append(turn)
    return found


def _compare(had: list[TurnFact], has: list[TurnFact], facts: Facts) -> Facts:
    """One member's changes. The same chore on the same day is no change, whichever row it is."""
    old_ids, new_ids = ({turn.id for turn in turns} for turns in (had, has))
    old_days, new_days = ({(turn.chore, turn.day) for turn in turns} for turns in (had, has))
    added = [turn for turn in has if (turn.chore, turn.day) not in old_days]
    removed = [turn for turn in had if (turn.chore, turn.day) not in new_days]
    return replace(
        facts,
        gained=tuple(turn for turn in added if turn.id not in old_ids),
        moved=tuple(turn for turn in added if turn.id in old_ids),
        lost=tuple(turn for turn in removed if turn.id not in new_ids),
    )

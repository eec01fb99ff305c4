"""Who is told of a new version of a round, and with which facts."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from django.urls import reverse

from chores_site.households.models import Household, Member
from chores_site.news.kinds import Facts, Kind, TurnFact
from chores_site.news.models import News
from chores_site.news.services import telling
from chores_site.rounds.models import Round, Version
from chores_site.rounds.naming import to_facts
from chores_site.rounds.splitting.reasons import Reason, Reasons

_KIND_OF_CAUSE = {
    "split": Kind.SPLIT,
    "auto": Kind.AUTO,
    "adjusted": Kind.ADJUSTED,
    "restored": Kind.RESTORED,
}
_ABOUT_THE_READER = {Kind.AWAY: Kind.YOU_AWAY, Kind.BUSY: Kind.YOU_BUSY}


class Place(NamedTuple):
    """A turn with its holder and its day."""

    holder_id: int
    ref: str
    chore_id: int
    # Numbers the chore's turns of that day.
    number: int
    turn: TurnFact

    @property
    def job(self) -> tuple[int, date, int]:
        """Return what the holder has to do and when, whichever row stands for it."""
        return self.chore_id, self.turn.day, self.number


def find_places(round: Round) -> list[Place]:
    turns = list(round.turns.not_withdrawn().prefetch_related("chore"))
    return [
        Place(turn.holder_id, turn.ref, turn.chore_id, turn.number, fact)
        for turn, fact in zip(turns, to_facts(turns), strict=True)
    ]


def version_saved(
    version: Version, before: list[Place], *, by: Member | None, reasons: Reasons | None
) -> None:
    """Tell all members of a new round, or tell of a change those whose turns it changed."""
    round = version.round
    members = round.household.members.in_bulk()
    facts = Facts(name=version.made_by, round=(round.starts_on, round.ends_on))
    had = _by_holder(before)
    has = _by_holder(find_places(round))
    my_turns = reverse("my_turns", args=[round.household_id])
    items = []
    for pk in members:
        if version.number == 1:
            told = replace(facts, turns=tuple(place.turn for place in has[pk]))
            path = round.get_absolute_url()
            items.append(News(member_id=pk, kind=Kind.ROUND, facts=told.to_json(), path=path))
            continue
        by_reason: dict[Reason, dict[str, list[TurnFact]]] = defaultdict(lambda: defaultdict(list))
        for change, place in _compare(had[pk], has[pk]):
            if reasons:
                reason = reasons.of_turn(place.ref, place.chore_id)
            else:
                reason = Reason(_KIND_OF_CAUSE[version.cause])
            by_reason[reason][change].append(place.turn)
        for (kind, about), changes in by_reason.items():
            told = replace(
                facts,
                name=members[about].name if about else facts.name,
                gained=tuple(changes["gained"]),
                moved=tuple(changes["moved"]),
                lost=tuple(changes["lost"]),
            )
            own_kind = _ABOUT_THE_READER.get(kind, kind) if about == pk else kind
            items.append(News(member_id=pk, kind=own_kind, facts=told.to_json(), path=my_turns))
    telling.tell(items, by=by)


def too_many_turns(household: Household) -> None:
    """Tell the admins that a round has too many turns, once for each revision of the chores."""
    topic = f"too many turns {household.pk} {household.chores_revision}"
    if News.objects.filter(topic=topic).exists():
        return
    fields = {"kind": Kind.TOO_MANY_TURNS, "path": reverse("chores", args=[household.pk])}
    admins = household.current_members().filter(is_admin=True)
    telling.tell((News(member=admin, topic=topic, **fields) for admin in admins), by=None)


def _by_holder(places: Iterable[Place]) -> Mapping[int, list[Place]]:
    found = defaultdict(list)
    for place in places:
        found[place.holder_id].append(place)
    return found


def _compare(had: list[Place], has: list[Place]) -> Iterable[tuple[str, Place]]:
    """Yield one member's changes. The same job in another row is no change."""
    old_ids = {place.turn.id for place in had}
    new_ids = {place.turn.id for place in has}
    old_jobs = {place.job for place in had}
    new_jobs = {place.job for place in has}
    for place in has:
        if place.job not in old_jobs:
            change = "moved" if place.turn.id in old_ids else "gained"
            yield change, place
    for place in had:
        if place.job not in new_jobs and place.turn.id not in new_ids:
            yield "lost", place

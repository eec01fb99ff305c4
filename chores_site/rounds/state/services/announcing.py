"""Who is told of what became of a turn or an offer, and with which facts."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from django.urls import reverse

from chores_site.households.models import Member
from chores_site.news.kinds import Facts, Kind
from chores_site.news.models import News
from chores_site.news.services import telling
from chores_site.rounds.models import Swap, Turn
from chores_site.rounds.naming import to_fact, to_facts


def offer_topic(swap: Swap) -> str:
    return f"swap {swap.pk}"


def offered(swap: Swap, given: Turn, taken: Turn | None, takers: Iterable[Member]) -> None:
    facts = _about(given, swap.giver)
    facts = replace(facts, message=swap.message, other=to_fact(taken) if taken else None)
    if swap.taker is None:
        kind = Kind.ASKED_ANYONE
    elif swap.taker.user_id is None:
        kind = Kind.ASKED_CHILD
        takers = swap.giver.household.current_members().filter(is_admin=True)
    else:
        kind = Kind.TRADE if taken else Kind.ASKED
    ids = [taker.pk for taker in takers]
    _tell(ids, kind, facts, by=swap.giver, topic=offer_topic(swap), asks=True)


def offer_closed(swap: Swap) -> None:
    telling.take_back(offer_topic(swap))


def offer_lapsed(swap: Swap) -> None:
    """Tell the giver that the offer has lapsed.

    Say nothing if the turn is closed or has left their list, as they hear of that anyway.
    """
    offer_closed(swap)
    still_theirs = Turn.objects.in_the_plan().filter(holder=swap.giver_id, done_at=None)
    if given := still_theirs.filter(round=swap.round_id, ref=swap.given_ref).first():
        telling.tell([_from_nobody(swap.giver_id, Kind.LAPSED, given)], by=None)


def offers_narrowed(takers: Mapping[Swap, Sequence[Member]]) -> None:
    """Take each offer to anyone back from those who can no longer take it."""
    to_anyone = {offer_topic(swap): takers[swap] for swap in takers if swap.taker_id is None}
    telling.take_back_from_others(to_anyone)


def accepted(swap: Swap, given: Turn, taken: Turn | None, *, by: Member) -> None:
    kind = Kind.TAKEN
    facts = _about(given, given.holder)
    if taken:
        kind = Kind.TRADED
        facts = replace(facts, gained=(to_fact(taken),), lost=(to_fact(given),))
    _tell([swap.giver_id], kind, facts, by=by)


def declined(swap: Swap, *, by: Member) -> None:
    given = swap.round.turns.get(ref=swap.given_ref)
    _tell([swap.giver_id], Kind.DECLINED, _about(given, swap.taker or by), by=by)


def favour_done(turn: Turn, doer: Member, *, by: Member) -> None:
    """Tell the holder and the doer, with a link to the page where either can undo it."""
    topic = f"favour {turn.pk}"
    path = reverse("turn_sheet", args=[by.household_id, turn.pk])
    _tell([turn.holder_id], Kind.DONE_FOR, _about(turn, doer), by=by, topic=topic, path=path)
    _tell([doer.pk], Kind.CREDITED, _about(turn, by), by=by, topic=topic, path=path)


def favour_undone(turn: Turn, *, by: Member | None) -> None:
    """Tell the holder and the doer. `by` is None for the kitchen screen; then both are told."""
    telling.take_back(f"favour {turn.pk}")
    both = [turn.holder_id, turn.done_by_id]
    if by:
        _tell(both, Kind.UNDONE, _about(turn, by), by=by)
    else:
        items = (_from_nobody(pk, Kind.UNDONE_ON_SCREEN, turn) for pk in both if pk)
        telling.tell(items, by=None)


def skipped(turns: Sequence[Turn], *, was_missed: bool, by: Member) -> None:
    for turn in turns:
        _tell([turn.holder_id], Kind.SKIPPED, _about(turn, by), by=by, topic=f"skip {turn.pk}")
    if was_missed:
        facts = _about(turns[0], by)
        topic = f"skip {turns[0].pk}"
        _tell(_everyone_else(turns, by), Kind.MISS_SKIPPED, facts, by=by, topic=topic)


def reopened(turns: Iterable[Turn], *, by: Member) -> None:
    for turn in turns:
        telling.take_back(f"skip {turn.pk}")
        _tell([turn.holder_id], Kind.REOPENED, _about(turn, by), by=by, topic=f"skip {turn.pk}")


def moved(turns: Sequence[Turn], *, was_missed: bool, by: Member) -> None:
    for turn in turns:
        _tell([turn.holder_id], Kind.NEW_DAY, _about(turn, by), by=by)
    if was_missed:
        _tell(_everyone_else(turns, by), Kind.MISS_MOVED, _about(turns[0], by), by=by)


def reminded(turn: Turn, *, by: Member) -> None:
    """Tell the holder, in place of any earlier reminder of that turn."""
    topic = f"remind {turn.pk}"
    path = reverse("turn_sheet", args=[by.household_id, turn.pk])
    telling.take_back(topic)
    _tell([turn.holder_id], Kind.REMINDED, _about(turn, by), by=by, topic=topic, path=path)


def reminded_of_list(member: Member, due: Iterable[Turn], *, by: Member) -> None:
    """Tell the member, in place of any earlier reminder of their list."""
    topic = f"remind member {member.pk}"
    facts = Facts(name=by.name, turns=tuple(to_facts(due)))
    telling.take_back(topic)
    _tell([member.pk], Kind.REMINDED_OF_LIST, facts, by=by, topic=topic)


def withdrawn(turns: Iterable[Turn]) -> None:
    telling.tell((_from_nobody(turn.holder_id, Kind.WITHDRAWN, turn) for turn in turns), by=None)


def _everyone_else(turns: Sequence[Turn], by: Member) -> list[int]:
    """Return the current members who hold none of the turns.

    A miss concerns them all, as they would have been paid back for it.
    """
    others = by.household.current_members().exclude(pk__in=[turn.holder_id for turn in turns])
    return [member.pk for member in others]


def _about(turn: Turn, member: Member) -> Facts:
    return Facts(name=member.name, turn=to_fact(turn))


def _from_nobody(member_id: int, kind: Kind, turn: Turn) -> News:
    facts = Facts(turn=to_fact(turn))
    path = reverse("my_turns", args=[turn.chore.household_id])
    return News(member_id=member_id, kind=kind, facts=facts.to_json(), path=path)


def _tell(
    ids: Iterable[int | None], kind: Kind, facts: Facts, *, by: Member, **fields: object
) -> None:
    fields.setdefault("path", reverse("my_turns", args=[by.household_id]))
    telling.tell_others(ids, by=by, kind=kind, facts=facts.to_json(), **fields)

"""Writing the balance's entries. Whoever changes one holds the household's lock."""

from collections.abc import Iterable
from datetime import date, timedelta

from django.db import transaction
from django.db.models import Exists, F, OuterRef, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from allocator.minutes import GUESSED_MINUTES
from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Chore, Event, Household, Member
from chores_site.rounds.models import Entry, Payback, Round, Turn
from chores_site.rounds.planning.facts import Owed

# A turn is looked at as missed for this long, which is ample for a site that has been off.
MISSED_WITHIN = timedelta(60)


def record(
    turn: Turn, kind: Entry.Kind, member: Member | None, other: Member, *, gift: bool = False
) -> None:
    """For a service that has checked the change. A member's own turn is outside the balance."""
    if not turn.own:
        day = min(turn.day, other.household.today()) if kind == Entry.Kind.DONE_FOR else turn.day
        _create(kind, turn.chore, turn.minutes, day, member, other, turn=turn, is_gift=gift)


def take_back(turns: Iterable[Turn], *kinds: Entry.Kind) -> None:
    Entry.objects.filter(turn__in=turns, kind__in=kinds, undone_at=None).update(
        undone_at=timezone.now()
    )


@transaction.atomic
def add_extra(chore: Chore, member: Member, *, by: Member, token: str = "") -> Entry:
    """`member` did a chore that is for whoever gets to it. The same `token` counts once."""
    access.require(access.may_act_for(by, member) and chore.household_id == by.household_id)
    household = by.household
    household.lock()
    if token and (known := household.entries.filter(token=token, chore=chore).first()):
        return known
    if not household.current_chores().filter(pk=chore.pk, kind="anyone", paused=False).exists():
        raise RefusedError(Refusal.GONE, _("“%s” is no longer for whoever gets to it.") % chore)
    minutes = chore.minutes if household.counts_minutes else None
    return _create(Entry.Kind.EXTRA, chore, minutes, household.today(), member, None, token=token)


@transaction.atomic
def undo_extra(entry: Entry, *, by: Member) -> None:
    access.require(entry.kind == Entry.Kind.EXTRA and access.may_undo(by, entry.member))
    by.household.lock()
    Entry.objects.filter(pk=entry.pk, undone_at=None).update(undone_at=timezone.now())


@transaction.atomic
def set_gift(entry: Entry, gift: bool, *, by: Member) -> None:
    """Only whoever did the work can say that they want nothing back."""
    access.require(entry.member is not None and access.may_speak_for(by, entry.member))
    by.household.lock()
    Entry.objects.filter(pk=entry.pk).update(is_gift=gift)


@transaction.atomic
def call_even(seen: int, *, by: Member) -> None:
    """`seen` is the newest entry that the admin had before their eyes. Later ones stay."""
    household = by.household
    access.require_admin(by, household)
    household.lock()
    if household.entries.filter(pk__lte=seen, evened=False).update(evened=True):
        household.rounds.update(remainders=[])
        Event.record("even", by)


def pay_back(round: Round, owed: Iterable[Owed]) -> None:
    """Note what the round's new split carries, in place of what its last one did."""
    round.paybacks.all().delete()
    Payback.objects.bulk_create(
        Payback(entry_id=o.entry_id, round=round, minutes=o.minutes) for o in owed
    )


def missed_turns(today: date) -> QuerySet[Turn]:
    """In households that count them: the turns that are past, not ticked, and in no entry yet."""
    noted = Entry.objects.filter(turn=OuterRef("pk"), kind=Entry.Kind.MISSED, undone_at=None)
    return Turn.objects.filter(
        ~Exists(noted),
        last_day__gte=F("round__household__counts_missed_since"),
        last_day__range=(today - MISSED_WITHIN, today - timedelta(1)),
        done_at=None,
        skipped_at=None,
        own=False,
        member__removed_at=None,
        chore__removed_at=None,
    )


@transaction.atomic
def record_missed(household: Household) -> None:
    """A rare chore or a one-off is never missed: it stays due."""
    if household.counts_missed_since:
        household.lock()
        turns = missed_turns(household.today()).filter(round__household=household)
        for turn in turns.select_related("chore", "member__household"):
            if not turn.chore.waits:
                record(turn, Entry.Kind.MISSED, None, turn.member)


def _create(
    kind: Entry.Kind,
    chore: Chore,
    minutes: int | None,
    day: date,
    member: Member | None,
    other: Member | None,
    **more: object,
) -> Entry:
    return Entry.objects.create(
        household_id=chore.household_id,
        kind=kind,
        member=member,
        member_name=member.name if member else "",
        other=other,
        other_name=other.name if other else "",
        chore=chore,
        chore_name=chore.name,
        minutes=minutes or GUESSED_MINUTES,
        day=day,
        **more,
    )

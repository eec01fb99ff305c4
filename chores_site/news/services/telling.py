"""Telling members what has happened. News is stored in the transaction of the change."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from typing import Any

from django.db.models import Exists, OuterRef
from django.urls import reverse
from django.utils import timezone

from chores_site.households.models import Event, Member
from chores_site.news.models import Device, News

KEPT = timedelta(days=60)
# The household's events that are news, and the page that each leads to.
EVENTS_TOLD = {
    "times": "chores",
    "minutes_on": "chores",
    "minutes_off": "chores",
    "accepted": "chores",
    "declined": "chores",
    "missed_on": "balance",
    "missed_off": "balance",
    "even": "balance",
    "no_ticks": "balance",
    "sits_out": "away",
    "claimed": "household",
}


def tell(items: Iterable[News], *, by: Member | None) -> None:
    """Store the news, and flag it for each member's outlets.

    News for `by` is marked as read. They only get it by e-mail, as a record.
    """
    if not (items := list(items)):
        return
    hearers = (
        Member.objects.exclude(user=None)
        .annotate(has_device=Exists(Device.objects.filter(member=OuterRef("pk"))))
        .in_bulk({item.member_id for item in items})
    )
    items = [item for item in items if item.member_id in hearers]
    for item in items:
        member = hearers[item.member_id]
        item.read_at = timezone.now() if member == by else None
        item.to_mail = bool(member.email_since)
        item.to_push = member.has_device and member.push_news and member != by
    News.objects.bulk_create(items)


def tell_others(member_ids: Iterable[int | None], *, by: Member, **fields: Any) -> None:
    """Tell the same news, with these fields, to each of those members but `by`."""
    others = {pk for pk in member_ids if pk and pk != by.pk}
    tell((News(member_id=pk, **fields) for pk in sorted(others)), by=by)


def tell_event(event: Event, actor: Member, for_: Sequence[Member] | None, **signal: Any) -> None:
    if page := EVENTS_TOLD.get(event.kind):
        members = actor.household.current_members() if for_ is None else for_
        path = reverse(page, args=[actor.household_id])
        tell_others((member.pk for member in members), by=actor, event=event, path=path)


def take_back(topic: str) -> None:
    """Delete the news on a topic that is out of date, so that nobody else hears it."""
    News.objects.filter(topic=topic).delete()


def take_back_from_others(hearers: Mapping[str, Sequence[Member]]) -> None:
    """Take the news of each topic back from all but the members for whom it still holds."""
    told = News.objects.filter(topic__in=hearers).values_list("pk", "topic", "member")
    ids = {topic: {member.pk for member in members} for topic, members in hearers.items()}
    stale = [pk for pk, topic, member_id in told if member_id not in ids[topic]]
    News.objects.filter(pk__in=stale).delete()


def mark_read(me: Member, seen: int) -> None:
    """Mark the member's news as read, up to `seen`, the id of the newest item that they saw."""
    me.news.filter(pk__lte=seen, read_at=None, asks=False).update(read_at=timezone.now())


def set_wishes(me: Member, wishes: Mapping[str, object]) -> None:
    earlier_hour = me.reminder_hour
    for name, value in wishes.items():
        setattr(me, name, value)
    me.remind_at = timezone.now()
    me.save(update_fields=[*wishes, "remind_at"])
    if me.reminder_hour != earlier_hour:
        # Their alarms have moved, and a calendar app may skip an event that looks unchanged.
        me.turns.filter(day__gte=me.household.today()).update(changed_at=timezone.now())


def forget_old() -> None:
    News.objects.filter(created_at__lt=timezone.now() - KEPT).delete()
    Device.objects.filter(member__user=None).delete()

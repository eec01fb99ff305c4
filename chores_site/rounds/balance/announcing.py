"""Telling members of work that has no turn: needed chores, and other work."""

from django.urls import reverse

from chores_site.households.models import Household, Member
from chores_site.news.kinds import Facts, Kind
from chores_site.news.models import News
from chores_site.news.services import telling
from chores_site.rounds.balance.needed import needs
from chores_site.rounds.models import Entry


def who_is_next(household: Household, *, by: Member | None = None) -> None:
    """Tell whoever is next for each needed chore, once, and retract news that is out of date.

    The caller holds the household's lock.
    """
    path = reverse("my_turns", args=[household.pk])
    wanted = {}
    for need in needs(household):
        if member := need.next_member:
            topic = f"needed {need.chore.pk}"
            facts = Facts(chore=need.chore.name).to_json()
            item = News(member=member, kind=Kind.NEXT, facts=facts, topic=topic, path=path)
            wanted[topic, member.pk] = item
    stored = News.objects.filter(member__household=household, kind=Kind.NEXT)
    told = set(stored.values_list("topic", "member"))
    for topic, _member_id in told - wanted.keys():
        telling.take_back(topic)
    telling.tell((item for key, item in wanted.items() if key not in told), by=by)


def other_work(entry: Entry, *, by: Member) -> None:
    """Tell the other members of the work, as it changes what the next split asks of them."""
    household = by.household
    facts = Facts(name=entry.member_name, chore=entry.chore_name, minutes=entry.minutes)
    telling.tell_others(
        household.current_members().values_list("pk", flat=True),
        by=by,
        kind=Kind.WORK if household.counts_minutes else Kind.WORK_UNTIMED,
        facts=facts.to_json(),
        topic=_topic_of(entry),
        path=reverse("balance", args=[household.pk]),
    )


def other_work_undone(entry: Entry) -> None:
    telling.take_back(_topic_of(entry))


def _topic_of(entry: Entry) -> str:
    return f"work {entry.pk}"

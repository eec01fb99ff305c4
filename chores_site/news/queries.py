from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from chores_site.households.models import Member
from chores_site.news.models import News

# After this long, news that nobody has put away no longer counts as unread.
FRESH_FOR = timedelta(7)


def unread(member: Member) -> QuerySet[News]:
    recent = member.news.readable().filter(created_at__gt=timezone.now() - FRESH_FOR)
    return recent.filter(read_at=None, asks=False).select_related("event")


def new_turn_ids(news: list[News]) -> set[int]:
    return {turn.id for item in news for turn in item.told.gained}

"""Which members get the site's news without opening the site.

A calendar link does not count: it carries no news, and many apps ignore its alarms.
"""

from collections.abc import Iterable

from django.conf import settings
from django.db.models import prefetch_related_objects
from django.http import HttpRequest

from chores_site.households.models import Member


def has_outlets(request: HttpRequest) -> bool:
    """Return whether the site has a way to send that members can turn on. Push needs HTTPS."""
    return request.is_secure() or settings.EMAIL_ENABLED or bool(settings.NTFY_URL)


def gets_pushes(member: Member) -> bool:
    return member.push_news and any(device.works for device in member.devices.all())


def can_be_reached(member: Member) -> bool:
    if member.user_id is None:
        return False
    return (settings.EMAIL_ENABLED and member.gets_mail) or gets_pushes(member)


def find_unreachable(members: Iterable[Member]) -> list[Member]:
    """Return the members who get no message, in a number of queries that does not grow."""
    members = list(members)
    prefetch_related_objects(members, "devices")
    # Only the address of a member who has turned mail on is read.
    prefetch_related_objects([member for member in members if member.email_since], "user")
    return [member for member in members if not can_be_reached(member)]

"""Whether to offer a member reminders, and which ways this site has. `push.js` knows the device."""

from dataclasses import dataclass

from django.conf import settings

from chores_site.households.models import Member
from chores_site.news import vapid


@dataclass(frozen=True)
class Welcome:
    push_key: str
    has_ntfy: bool
    has_mail: bool


def find_welcome(me: Member) -> Welcome | None:
    """Return the card, or None if the member has answered it or has set up messages already."""
    if me.email_since:
        return None
    if not Member.objects.filter(pk=me.pk, welcome_answer=None, devices=None).exists():
        return None
    return Welcome(vapid.public_key(), bool(settings.NTFY_URL), settings.EMAIL_ENABLED)

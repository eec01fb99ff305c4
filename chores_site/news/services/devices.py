"""The browsers that get push messages. A session remembers which of them are its own."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest

from chores_site.accounts.sessions import signed_in_user
from chores_site.households.models import Member
from chores_site.news.models import Device

MOST_A_MEMBER = 10


@transaction.atomic
def subscribe(request: HttpRequest, me: Member, *, endpoint: str, p256dh: str, auth: str) -> None:
    """Past the limit, the oldest makes room."""
    me.household.lock()
    # Whoever used this browser before must not go on getting their messages in it.
    Device.objects.filter(endpoint=endpoint).exclude(member__user=me.user).delete()
    keys = {
        "p256dh": p256dh,
        "auth": auth,
        "sign_in": signed_in_user(request).sign_in,
    }
    device, _new = me.devices.update_or_create(endpoint=endpoint, defaults=keys)
    me.devices.filter(
        pk__in=list(me.devices.order_by("-pk").values_list("pk", flat=True)[MOST_A_MEMBER:])
    ).delete()
    request.session["devices"] = [*_own(request).values_list("pk", flat=True), device.pk]


def remove(me: Member, device_id: int) -> None:
    me.devices.filter(pk=device_id).delete()


def forget_this_browser(request: HttpRequest, **signal: Any) -> None:
    _own(request).delete()


def keep_this_browser(request: HttpRequest, **signal: Any) -> None:
    """The user has been signed out everywhere but here."""
    _own(request).update(sign_in=signed_in_user(request).sign_in)


def _own(request: HttpRequest) -> QuerySet[Device]:
    ids = request.session.get("devices", ())
    return Device.objects.filter(pk__in=ids, member__user=request.user.pk or 0)

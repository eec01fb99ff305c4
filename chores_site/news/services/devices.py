"""Browsers and ntfy topics that get messages. A session remembers which browsers are its own."""

import secrets
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse

from chores_site.accounts.sessions import signed_in_user
from chores_site.households.models import Member
from chores_site.news import vapid
from chores_site.news.kinds import Kind
from chores_site.news.models import Device, News
from chores_site.news.services import telling, welcome
from chores_site.outbox.errors import UndeliverableError

MOST_A_MEMBER = 10


@transaction.atomic
def subscribe(request: HttpRequest, me: Member, *, endpoint: str, p256dh: str, auth: str) -> None:
    """Store this browser's push subscription. Past the limit, delete the member's oldest."""
    me.household.lock()
    # Whoever used this browser before must not go on getting their messages in it.
    Device.objects.filter(endpoint=endpoint).exclude(member__user=me.user).delete()
    keys = {
        "p256dh": p256dh,
        "auth": auth,
        "made_for": vapid.public_key(),
        "sign_in": signed_in_user(request).sign_in,
    }
    device, _new = me.devices.update_or_create(endpoint=endpoint, defaults=keys)
    browsers = me.devices.filter(channel=Device.Channel.PUSH).order_by("-pk")
    browsers.filter(pk__in=list(browsers.values_list("pk", flat=True)[MOST_A_MEMBER:])).delete()
    welcome.note_answer(me)
    request.session["devices"] = [*_own(request).values_list("pk", flat=True), device.pk]


@transaction.atomic
def renew_this_browser(request: HttpRequest, *, endpoint: str, p256dh: str, auth: str) -> None:
    """Replace this browser's subscription, after its push service has issued a new one."""
    own = list(_own(request).select_related("member__household"))
    for member in {device.member for device in own}:
        subscribe(request, member, endpoint=endpoint, p256dh=p256dh, auth=auth)
    _own(request).exclude(endpoint=endpoint).delete()


@transaction.atomic
def make_topic(me: Member) -> Device:
    """Create an ntfy topic for the member, in place of any that they had.

    On a public server, the topic's name is all that keeps it private.
    """
    assert me.user
    me.household.lock()
    welcome.note_answer(me)
    me.devices.filter(channel=Device.Channel.NTFY).delete()
    return me.devices.create(
        channel=Device.Channel.NTFY,
        endpoint=f"fairchores-{secrets.token_hex(16)}",
        made_for=settings.NTFY_URL,
        sign_in=me.user.sign_in,
    )


def working(device_id: int) -> Device:
    """Return the device that a channel is about to send to.

    If it does not work, drop it and raise `UndeliverableError`.
    """
    device = Device.objects.select_related("member__user").filter(pk=device_id).first()
    if device and device.works:
        return device
    if device:
        drop(device)
    raise UndeliverableError("The device is off or signed out, or was set up before a change.")


@transaction.atomic
def drop(device: Device) -> None:
    """Delete the device and tell its member, who would otherwise go on waiting for reminders."""
    if Device.objects.filter(pk=device.pk).delete()[0]:
        path = reverse("notifications", args=[device.member.household_id])
        telling.tell([News(member=device.member, kind=Kind.DEVICE_OFF, path=path)], by=None)


def remove(me: Member, device_id: int) -> None:
    me.devices.filter(pk=device_id).delete()


def forget_this_browser(request: HttpRequest, **signal: Any) -> None:
    _own(request).delete()


def keep_this_browser(request: HttpRequest, **signal: Any) -> None:
    """Keep this browser's devices working after the user was signed out everywhere else."""
    _own(request).update(sign_in=signed_in_user(request).sign_in)


def _own(request: HttpRequest) -> QuerySet[Device]:
    ids = request.session.get("devices", ())
    return Device.objects.filter(pk__in=ids, member__user=request.user.pk or 0)

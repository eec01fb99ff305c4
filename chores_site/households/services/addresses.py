"""A member's e-mail address: confirming a new one, and stopping the mail."""

from datetime import timedelta

from django.core import signing
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from chores_site.accounts import limits
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Member
from chores_site.outbox import mail
from chores_site.outbox import services as outbox
from chores_site.web.http import absolute

CONFIRM_WITHIN = timedelta(days=7)

_stop_signer = signing.Signer(salt="stop-mail", sep=".")
_confirm_signer = signing.TimestampSigner(salt="confirm-mail", sep=".")


@transaction.atomic
def change(me: Member, address: str, *, wanted: bool, ask_again: bool = False) -> bool:
    """Store the address and whether mail is wanted. Return whether a confirmation was queued."""
    is_new = address != me.email or not me.email_since
    if is_new or not wanted:
        outbox.cancel(me.mail_topic)
    me.email = address
    if not wanted:
        me.email_since = None
    elif not me.email_since:
        me.email_since = timezone.now()
    me.save(update_fields=["email", "email_since"])
    if not wanted or me.gets_mail or not (is_new or ask_again):
        return False
    if any(limits.count("confirm", who) for who in (f"user {me.user_id}", address.lower())):
        raise RefusedError(
            Refusal.TOO_MANY, _("That is too many mails for one day. Try again tomorrow.")
        )
    # The mail holds no word that a user has chosen, so it is of no use for spam.
    body = render_to_string("households/confirm_mail.txt", {"url": absolute(confirm_path(me))})
    subject = _("Confirm your address for Fair Chores")
    expires_at = timezone.now() + timedelta(days=1)
    mail.queue(address, mail.words(subject, body), expires_at=expires_at, topic=me.mail_topic)
    outbox.hurry()
    return True


def confirm_path(member: Member) -> str:
    token = _confirm_signer.sign(f"{member.pk}.{_digest(member.email)}")
    return reverse("confirm_mail", args=[token])


def member_to_confirm(token: str) -> Member | None:
    try:
        pk, digest = _confirm_signer.unsign(token, max_age=CONFIRM_WITHIN).split(".")
    except signing.BadSignature:
        return None
    member = Member.objects.filter(pk=int(pk), removed_at=None).first()
    if member is None or _digest(member.email) != digest:
        return None
    return member


def confirm(member: Member) -> None:
    """Confirm the member's address. The caller has checked the link with `member_to_confirm`."""
    member.confirmed_email = member.email
    member.save(update_fields=["confirmed_email"])


def stop_path(member: Member) -> str:
    return reverse("stop_mail", args=[_stop_signer.sign(str(member.pk))])


def member_to_stop(token: str) -> Member | None:
    try:
        return Member.objects.filter(pk=int(_stop_signer.unsign(token)), removed_at=None).first()
    except signing.BadSignature:
        return None


def stop(member: Member) -> None:
    """Stop the member's mail. The caller has checked the link from `stop_path`."""
    change(member, member.email, wanted=False)


def _digest(address: str) -> str:
    return salted_hmac("confirm-mail", address, algorithm="sha256").hexdigest()[:24]

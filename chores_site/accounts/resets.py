"""Password reset by e-mail.

The request only queues the address, so its timing does not reveal whether an account has it. The
outbox looks the address up later.
"""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from allauth.account.forms import default_token_generator
from allauth.account.utils import filter_users_by_email, user_pk_to_url_str
from django.conf import settings
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from chores_site.outbox import mail
from chores_site.outbox import services as outbox
from chores_site.web.http import absolute

KEPT = timedelta(days=1)


def request_reset(address: str) -> None:
    outbox.queue("reset", {"address": address}, expires_at=timezone.now() + KEPT)
    outbox.hurry()


def send(payload: Mapping[str, Any]) -> None:
    for user in filter_users_by_email(payload["address"], is_active=True):
        key = [user_pk_to_url_str(user), default_token_generator.make_token(user)]
        url = absolute(reverse("account_reset_password_from_key", args=key))
        with translation.override(user.language or settings.LANGUAGE_CODE):
            body = render_to_string(
                "account/reset_mail.txt", {"username": user.username, "url": url}
            )
            subject = _("Reset your Fair Chores password")
        mail.queue(payload["address"], mail.words(subject, body), expires_at=timezone.now() + KEPT)

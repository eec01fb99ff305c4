"""Reading what an admin has pasted. Any admin can enter one, so only known hosts are taken."""

import re
from typing import NamedTuple

from django.conf import settings
from django.utils.translation import gettext as _

from chores_site.chat import formats
from chores_site.chat.formats import Format
from chores_site.outbox.posting import is_listed

DISCORD_HOSTS = ("discord.com", "ptb.discord.com", "canary.discord.com", "discordapp.com")
SLACK_HOST = "hooks.slack.com"
TELEGRAM_HOST = "api.telegram.org"

# Stricter than any URL parser, so that no two of them can disagree on the host.
_WEBHOOK = re.compile(
    r"https://(?P<host>[a-z0-9][a-z0-9.-]*(?::[0-9]{1,5})?)(?P<path>/[\w.~%/?&=:-]*)?", re.A | re.I
)
_DISCORD_PATH = re.compile(r"/api(?:/v\d+)?/webhooks/(\d+/[\w-]+)/?(?:\?(thread_id=\d+))?")
_SLACK_PATH = re.compile(r"/services/\w+/\w+/\w+")
_BOT_TOKEN = re.compile(r"(?:bot)?(\d+:[\w-]{30,})", re.A)
_TELEGRAM_CHAT = re.compile(r"(?:https://web\.telegram\.org/a/#)?(-?\d{1,20}|@\w{4,32})", re.A)


class AddressError(ValueError):
    """The message is for the admin, and repeats no secret."""


class Address(NamedTuple):
    host: str
    path: str
    format: Format

    @property
    def url(self) -> str:
        return f"https://{self.host}{self.path}"

    @property
    def is_telegram(self) -> bool:
        return self.format is formats.TELEGRAM

    @property
    def secret_parts(self) -> list[str]:
        """The parts of the path that are long enough to be a token."""
        return re.findall(r"[\w-]{12,}", self.path)


def read(secret: str) -> Address:
    """Return where a webhook's address or a bot's token leads, or raise `AddressError`."""
    if token := _BOT_TOKEN.fullmatch(secret):
        return Address(TELEGRAM_HOST, f"/bot{token[1]}/sendMessage", formats.TELEGRAM)
    host, path = _split(secret)
    if host in DISCORD_HOSTS:
        return _read_discord(host, path)
    if host == SLACK_HOST:
        if not _SLACK_PATH.fullmatch(path):
            raise _not_a_webhook("Slack", f"https://{SLACK_HOST}/services/")
        return Address(host, path, formats.SLACK)
    if host == TELEGRAM_HOST:
        raise AddressError(_("For Telegram, paste only the bot’s token."))
    if is_listed(host, settings.CHAT_HOSTS):
        return Address(host, path, formats.LIKE_SLACK)
    message = _(
        "This site does not post to “%(host)s”. It knows Discord, Slack and Telegram, and "
        "whoever runs it can add other hosts."
    )
    raise AddressError(message % {"host": host})


def read_telegram_chat(text: str) -> str:
    """Return a chat's id or @name, or raise `AddressError`."""
    if found := _TELEGRAM_CHAT.fullmatch(text):
        return found[1]
    raise AddressError(
        _("Telegram needs the chat’s number, such as -1001234567890, or its public @name.")
    )


def _split(url: str) -> tuple[str, str]:
    """Return the host, with any unusual port, and all that follows it."""
    if found := _WEBHOOK.fullmatch(url):
        return found["host"].lower().removesuffix(":443"), found["path"] or "/"
    if not url.lower().startswith("https://"):
        raise AddressError(
            _("This is neither a webhook address that begins with https:// nor a bot’s token.")
        )
    raise AddressError(
        _(
            "This address has a user name, a space or another sign that a webhook address does "
            "not have. Copy it again."
        )
    )


def _read_discord(host: str, path: str) -> Address:
    found = _DISCORD_PATH.fullmatch(path)
    if not found:
        raise _not_a_webhook("Discord", "https://discord.com/api/webhooks/")
    webhook, thread = found.groups()
    # Without `wait`, Discord reports no error for a message that it then drops.
    path = f"/api/v10/webhooks/{webhook}?wait=true"
    if thread:
        path += f"&{thread}"
    return Address(host, path, formats.DISCORD)


def _not_a_webhook(service: str, start: str) -> AddressError:
    message = _("This is not a whole webhook address. Those of %(service)s begin with %(start)s")
    return AddressError(message % {"service": service, "start": start})

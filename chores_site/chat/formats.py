"""What each service takes: its JSON, its limit, and how a name stays text in it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from typing import Any

# The signs that begin a mention (@ada, <!channel>), an :emoji: or the rest of an address.
_TRIGGER = re.compile(r"[@<]|:(?=[^\s\d])")
_MARKDOWN = re.compile(r"[\\`*_~|<>\[\]#&$]|^[-+]")
_NUMBERED_LINE = re.compile(r"^(\d+)([.)])")
_ZERO_WIDTH_SPACE = "\u200b"
_DISCORD_SUPPRESS_EMBEDS = 1 << 2


@dataclass(frozen=True)
class Format:
    # The most characters in a message.
    limit: int
    # Turns plain lines and a link into the message's text.
    write: Callable[[list[str], str], str]
    # The JSON field for that text, and the other fields.
    text_field: str
    options: dict[str, Any]


def _defuse(line: str) -> str:
    """Break up mentions with an invisible space. Telegram and Mattermost cannot turn them off."""
    return _TRIGGER.sub(rf"\g<0>{_ZERO_WIDTH_SPACE}", line)


def _write_plain(lines: list[str], link: str) -> str:
    return "\n".join([*map(_defuse, lines), link])


def _write_for_slack(lines: list[str], link: str) -> str:
    return escape(_write_plain(lines, link), quote=False)


def _write_markdown(lines: list[str], link: str) -> str:
    # Between angle brackets, the underscores of a link's token are no emphasis.
    return "\n".join([*map(_escape_markdown, lines), f"<{link}>"])


def _escape_markdown(line: str) -> str:
    escaped = _MARKDOWN.sub(r"\\\g<0>", _defuse(line))
    return _NUMBERED_LINE.sub(r"\1\\\2", escaped)


# Each turns off link previews, for which the service would fetch the household's page.
DISCORD = Format(
    limit=2000,
    write=_write_markdown,
    text_field="content",
    options={"allowed_mentions": {"parse": []}, "flags": _DISCORD_SUPPRESS_EMBEDS},
)
SLACK = Format(
    limit=4000,
    write=_write_for_slack,
    text_field="text",
    options={"mrkdwn": False, "unfurl_links": False, "unfurl_media": False},
)
TELEGRAM = Format(
    limit=4096,
    write=_write_plain,
    text_field="text",
    options={"link_preview_options": {"is_disabled": True}},
)
# Mattermost takes Slack's JSON, but ignores `mrkdwn` and always reads the text as Markdown.
LIKE_SLACK = Format(limit=4000, write=_write_markdown, text_field="text", options={})

"""The times and senders in messages that were copied from a chat."""

import re

from allocator.names import tidy

_CLOCK = r"\d{1,2}[:.]\d\d(?::\d\d)?(?: ?[ap]\.?m\.?)?"
_DATE = r"\d{1,4}[-/.]\d{1,2}(?:[-/.]\d{1,4})?"
_WHEN = rf"(?:{_DATE},? {_CLOCK}|{_CLOCK}(?:,? {_DATE})?)"
# WhatsApp and IRC put the time and sender before the message; Telegram, Discord and Slack above it.
SENDER = re.compile(
    rf"\u200e?(?:\[{_WHEN}\]|{_DATE},? {_CLOCK} [-–]) (?:[^:]{{1,40}}:(?: |$)|<[^>]{{1,40}}> )?"
    rf"|.{{1,40}}?(?:,? \[{_WHEN}\]| [—-] (?:(?:today|yesterday) at {_CLOCK}|{_DATE},? {_CLOCK}))$",
    re.I,
)


def is_chat(line: str) -> bool:
    return bool(SENDER.match(tidy(line[:200])))

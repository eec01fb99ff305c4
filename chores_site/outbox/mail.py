"""The outbox's channel for e-mail."""

import re
import smtplib
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from email.header import Header
from email.utils import make_msgid, parseaddr
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.core.mail.message import sanitize_address

from allocator.names import tidy
from chores_site.outbox import services
from chores_site.outbox.errors import TryLaterError, UndeliverableError

# RFC 3463's statuses for a bad destination, and for a mailbox that is disabled or full.
_STATUS = re.compile(r"\b5\.(\d{1,3}\.\d{1,3})\b")
_RECIPIENTS_OWN = {"1.1", "1.2", "1.3", "1.6", "1.10", "2.1", "2.2"}
# Exchange and Postfix give those statuses for the sender's mailbox too, and say so only in words.
_OF_THE_SENDER = re.compile(r"submission|sender", re.I)
# Without such a status, 550 is also what servers say of faults that are the site's.
_SITES_OWN = re.compile(r"relay|auth|sender|from|quota|limit|spam|block|policy|verif|permi", re.I)


def queue(
    to: str,
    content: Mapping[str, str] | services.Writer,
    *,
    expires_at: datetime,
    topic: str = "",
    headers: Mapping[str, str] | None = None,
) -> None:
    """Queue an e-mail. `content` is the result of `words`, or a writer to call when it is sent."""
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2].encode("idna").decode()
    fixed = {
        # The same in every attempt, so that a mail client can tell a repeat.
        "Message-ID": make_msgid(domain=domain),
        # Keeps out-of-office replies away.
        "Auto-Submitted": "auto-generated",
    }
    payload = {"to": to, "headers": {**fixed, **(headers or {})}}
    if isinstance(content, services.Writer):
        services.queue("mail", payload, expires_at=expires_at, topic=topic, writer=content)
    else:
        services.queue("mail", {**payload, **content}, expires_at=expires_at, topic=topic)


def words(subject: str, body: str) -> dict[str, str]:
    return {"subject": tidy(subject), "body": body}


def send(payload: Mapping[str, Any]) -> None:
    """Send an e-mail on its own connection, so that a server that hangs up costs no other mail."""
    connection = get_connection()
    try:
        connection.open()
        subject, to = _as_text(payload["subject"]), [payload["to"]]
        EmailMessage(
            subject, payload["body"], to=to, headers=payload["headers"], connection=connection
        ).send()
    except smtplib.SMTPRecipientsRefused as refusal:
        raise _judge(*next(iter(refusal.recipients.values())), of_recipient=True) from refusal
    except smtplib.SMTPDataError as refusal:
        raise _judge(refusal.smtp_code, refusal.smtp_error, of_recipient=False) from refusal
    except smtplib.SMTPResponseException as refusal:
        raise TryLaterError(
            _quote(refusal.smtp_code, refusal.smtp_error), everyone=True
        ) from refusal
    except OSError as error:
        raise TryLaterError(f"The mail server cannot be reached: {error}", everyone=True) from error
    except ValueError as error:
        if _can_be_written(payload["to"]):
            raise
        raise UndeliverableError("The address cannot be written in a mail.") from error
    finally:
        with suppress(OSError):
            connection.close()


def _judge(code: int, text: bytes | str, *, of_recipient: bool) -> Exception:
    reason = _quote(code, text)
    if status := _STATUS.search(reason):
        own = status[1] in _RECIPIENTS_OWN and not _OF_THE_SENDER.search(reason)
    else:
        own = of_recipient and code in (501, 550, 551, 553) and not _SITES_OWN.search(reason)
    return UndeliverableError(reason) if own and code >= 500 else TryLaterError(reason)


def _quote(code: int, text: bytes | str) -> str:
    """Return the server's reply for the log, without any e-mail address in it."""
    words = text.decode(errors="replace") if isinstance(text, bytes) else text
    return f"The mail server answered {code} " + re.sub(r"\S+@\S+", "…", " ".join(words.split()))


def _can_be_written(address: str) -> bool:
    try:
        sanitize_address(address, "utf-8")
    except ValueError:
        return False
    return True


def _as_text(subject: str) -> str:
    """Encode a subject that looks like an encoded word (RFC 2047), so that it stays text."""
    return Header(subject, "utf-8").encode(linesep="") if "=?" in subject else subject

"""Keeping tokens out of logs.

A token is recognised by its form and not by its route. That also covers a new kind of link, a
mistyped one, one inside ?next= and one in an exception's text.
"""

import logging
import re

HIDDEN = "[hidden]"

# The shortest token has 22 characters; a shorter run than this leaves too much of one to guess.
_RUN = re.compile(r"(?P<escape>%(?:25)*[0-9A-F]{2})|[A-Za-z0-9_-]{16,}")
_WORDS = re.compile(r"(\d{4}_)?[a-z_-]+|[A-Z_]+")
# The name of a backup, such as daily-2027-03-01, which the operator has to be able to read.
_DATED_NAME = re.compile(r"[a-z-]+-\d{4}-\d\d-\d\d(-\d{1,6})?")
_CLASS_NAME = re.compile(r"(?:[A-Z]{1,5}[a-z]{2,})+")
_FRAME = re.compile(r' +File ".*", line \d+, in \S+')


def redact(text: str) -> str:
    return "\n".join(
        line if _FRAME.fullmatch(line) else _RUN.sub(_hide, line) for line in text.split("\n")
    )


def _hide(match: re.Match[str]) -> str:
    run = match[0]
    in_address = match.string.endswith(("/", "=", "%2F"), 0, match.start())
    is_name = _WORDS.fullmatch(run) or _DATED_NAME.fullmatch(run)
    readable = is_name or (not in_address and _CLASS_NAME.fullmatch(run))
    return run if match["escape"] or readable else HIDDEN


class HideTokens(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        record.msg, record.args = redact(record.getMessage()), ()
        if record.exc_info:
            record.exc_text = redact(logging.Formatter().formatException(record.exc_info))
        return True


def cover_gunicorn() -> None:
    """Hide tokens in gunicorn's logs too.

    The filter is added here because the LOGGING setting would remove gunicorn's own handlers.
    """
    for name in ("gunicorn.access", "gunicorn.error"):
        logging.getLogger(name).addFilter(HideTokens())


CONFIG = {
    "version": 1,
    "disable_existing_loggers": False,
    "filters": {"tokens": {"()": HideTokens}},
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {
        "stderr": {"class": "logging.StreamHandler", "filters": ["tokens"], "formatter": "plain"}
    },
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.server": {"handlers": [], "level": "INFO", "propagate": True},
        # waitress warns whenever a request has to wait for a thread.
        "waitress.queue": {"level": "ERROR"},
    },
}

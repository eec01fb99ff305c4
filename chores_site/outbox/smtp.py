"""Django's SMTP backend, with a name that strict servers accept, and passwords in any script."""

import smtplib
from base64 import b64encode
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail.backends import smtp


def _own_name() -> str | None:
    """Return the name to give in EHLO.

    Django gives the machine's name, which in a container is its id.

    With None, smtplib takes that name only if it has a dot, and otherwise the machine's address.
    """
    host = urlsplit(settings.SITE_URL).hostname or ""
    name, _dot, ending = host.rpartition(".")
    return host if name and ending[:1].isalpha() else None


class _Client(smtplib.SMTP):
    def __init__(self, host: str, port: int, **options: Any) -> None:
        options["local_hostname"] = _own_name()
        super().__init__(host, port, **options)

    def login(self, user: str, password: str, **options: Any) -> tuple[int, bytes]:
        """Log in, also with credentials that are not ASCII.

        smtplib encodes them as ASCII, though SASL takes UTF-8 (RFC 4616).
        """
        if f"{user}{password}".isascii():
            return super().login(user, password, **options)
        self.ehlo_or_helo_if_needed()
        if "PLAIN" in self.esmtp_features.get("auth", "").upper().split():
            mechanism, answers = "PLAIN", [f"\0{user}\0{password}"]
        else:
            mechanism, answers = "LOGIN", [user, password]
        code, text = self.docmd("AUTH", mechanism)
        while code == 334 and answers:
            code, text = self.docmd(b64encode(answers.pop(0).encode()).decode())
        if code != 235:
            raise smtplib.SMTPAuthenticationError(code, text)
        return code, text


class _ClientOverTls(_Client, smtplib.SMTP_SSL):
    pass


class EmailBackend(smtp.EmailBackend):
    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _ClientOverTls if self.use_ssl else _Client

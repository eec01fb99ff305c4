"""Django's SMTP backend, with user names and passwords in any script."""

import smtplib
from base64 import b64encode
from typing import Any

from django.core.mail.backends import smtp


class _Utf8Login(smtplib.SMTP):
    def login(self, user: str, password: str, **options: Any) -> tuple[int, bytes]:
        """smtplib encodes them as ASCII, though SASL takes UTF-8 (RFC 4616)."""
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


class _Utf8LoginOverTls(_Utf8Login, smtplib.SMTP_SSL):
    pass


class EmailBackend(smtp.EmailBackend):
    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _Utf8LoginOverTls if self.use_ssl else _Utf8Login

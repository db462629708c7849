"""Django's SMTP backend, but a user name or password may hold any character. `smtplib` sends only ASCII ones."""

import smtplib
from base64 import b64encode

from django.core.mail.backends import smtp

_GO_ON, _SIGNED_IN = 334, 235


class _SMTP(smtplib.SMTP):
    def login(self, user: str, password: str, *, initial_response_ok: bool = True) -> tuple[int, bytes]:
        """As UTF-8, which RFC 4616 prescribes for PLAIN. Some servers offer only LOGIN."""
        if (user + password).isascii():
            return super().login(user, password, initial_response_ok=initial_response_ok)
        self.ehlo_or_helo_if_needed()
        offered = self.esmtp_features.get("auth", "").upper().split()
        if "PLAIN" in offered:
            mechanism, answers = "PLAIN", [f"\0{user}\0{password}"]
        elif "LOGIN" in offered:
            mechanism, answers = "LOGIN", [user, password]
        else:
            raise smtplib.SMTPNotSupportedError("The mail server offers neither AUTH PLAIN nor AUTH LOGIN.")
        code, reply = self.docmd("AUTH", mechanism)
        for answer in answers:
            if code == _GO_ON:
                code, reply = self.docmd(b64encode(answer.encode()).decode())
        if code != _SIGNED_IN:
            raise smtplib.SMTPAuthenticationError(code, reply)
        return code, reply


class _SMTPOverTLS(_SMTP, smtplib.SMTP_SSL):
    pass


class EmailBackend(smtp.EmailBackend):
    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _SMTPOverTLS if self.use_ssl else _SMTP

"""Turning the environment's variables into settings, or into an error with a hint.

No message repeats a URL, as it may hold a password.
"""

import os
import re
from dataclasses import dataclass, field
from email.utils import parseaddr
from importlib.util import find_spec
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import SplitResult, parse_qsl, urlsplit

import environ

from chores_site.hosting.errors import HostingError

SQLITE = "django.db.backends.sqlite3"
POSTGRESQL = "django.db.backends.postgresql"
LOOPBACK = "127.0.0.1,::1"

_HOST = re.compile(r"[a-z0-9]([a-z0-9.-]*[a-z0-9])?|\[[0-9a-f:]+\]")
_ESCAPES = "In a password, write @ as %40, / as %2F, ? as %3F and # as %23."
_NTFY_HINT = "Give only the server, such as https://ntfy.sh or http://192.168.1.20:8080."
_OIDC_HINT = "Give the provider's issuer, such as https://id.example.org/realms/home."
# The longest issuer that fits allauth's table of connections.
_LONGEST_ISSUER = 200
# Scheme: (default port, STARTTLS, TLS from the first byte).
_SMTP = {
    "smtp": (25, False, False),
    "smtp+tls": (587, True, False),
    "smtp+ssl": (465, False, True),
    "smtps": (465, False, True),
}


def variable(name: str) -> str:
    """Return the environment variable's stripped value, or an empty string if it is unset."""
    return os.environ.get(name, "").strip()


@dataclass(frozen=True)
class Site:
    # The origin and host are spelt as in a browser's Origin header. Both are empty with no URL.
    url: str = ""
    host: str = ""

    @property
    def https(self) -> bool:
        return self.url.startswith("https:")


def site(value: str) -> Site:
    if not value:
        return Site()
    hint = (
        "Give the address that people type, such as https://chores.example.org or "
        "http://192.168.1.20:8000."
    )
    url = _split("FAIRCHORES_URL", value, hint)
    if url.scheme not in ("http", "https"):
        raise HostingError("FAIRCHORES_URL must begin with http:// or https://.", hint)
    if url.path.strip("/") or url.query or url.fragment or "@" in url.netloc:
        raise HostingError(
            "FAIRCHORES_URL must have only a host and a port: the site cannot live under a path.",
            hint,
        )
    host = _ascii_host(url.hostname or "")
    if not _HOST.fullmatch(host) or host in ("0.0.0.0", "[::]") or url.port == 0:
        raise HostingError("FAIRCHORES_URL does not name a host that a browser can open.", hint)
    usual_port = url.port in (None, 443 if url.scheme == "https" else 80)
    return Site(f"{url.scheme}://{host}" + ("" if usual_port else f":{url.port}"), host)


def proxies(value: str, site: Site) -> list[IPv4Network | IPv6Network]:
    """Return the networks whose forwarded headers are trusted.

    An HTTPS address implies a proxy, by default one on this machine.
    """
    listed = (value or (LOOPBACK if site.https else "")).replace(",", " ").split()
    try:
        return [ip_network(entry, strict=False) for entry in listed]
    except ValueError as error:
        raise HostingError(
            f"FAIRCHORES_PROXY cannot be read: {error}.",
            "List the proxy's addresses or networks, such as 10.0.0.2,172.18.0.0/16.",
        ) from error


def signup_is_open(value: str) -> bool:
    if value.lower() not in ("", "open", "closed"):
        raise HostingError("FAIRCHORES_SIGNUP cannot be read.", "Set it to open or to closed.")
    return value.lower() != "closed"


def push_hosts(value: str) -> list[str]:
    """Return the hosts of the main browsers' push services, and those that the operator adds."""
    known = [
        "fcm.googleapis.com",
        # Chromium, and Chrome outside the stable channel.
        "jmt17.google.com",
        "*.push.services.mozilla.com",
        "*.push.apple.com",
        "*.notify.windows.com",
    ]
    return known + listed_hosts("FAIRCHORES_PUSH_HOSTS", value)


def listed_hosts(name: str, value: str) -> list[str]:
    """Read the variable `name` as hosts, each of which may have a port and begin with `*.`."""
    hosts = value.lower().replace(",", " ").split()
    if not all(re.fullmatch(r"(\*\.)?[a-z0-9][a-z0-9.-]*(:[0-9]{1,5})?", host) for host in hosts):
        raise HostingError(
            f"{name} cannot be read.",
            "List hosts with no https:// and no path, such as one.example.org,*.example.net.",
        )
    return hosts


class Ntfy(NamedTuple):
    """An ntfy server. Its URLs have no trailing slash. All fields are empty if there is none."""

    # The address at which phones subscribe.
    url: str = ""
    # The address to which the site sends, if that is a different one.
    inner_url: str = ""
    token: str = ""


def ntfy(value: str, token: str, public_value: str = "") -> Ntfy:
    if not value:
        for name, given in (("TOKEN", token), ("PUBLIC_URL", public_value)):
            if given:
                problem = f"FAIRCHORES_NTFY_{name} is set and FAIRCHORES_NTFY_URL is not."
                raise HostingError(problem, _NTFY_HINT)
        return Ntfy()
    url = _ntfy_server("FAIRCHORES_NTFY_URL", value)
    if not re.fullmatch(r"[!-~]*", token):
        raise HostingError("FAIRCHORES_NTFY_TOKEN is not a token.", "`ntfy token add` makes one.")
    if not public_value:
        return Ntfy(url, token=token)
    public_url = _ntfy_server("FAIRCHORES_NTFY_PUBLIC_URL", public_value)
    return Ntfy(public_url, inner_url=url, token=token)


def _ntfy_server(name: str, value: str) -> str:
    url = _split(name, value, _NTFY_HINT)
    if url.scheme not in ("http", "https") or not _HOST.fullmatch(_ascii_host(url.hostname or "")):
        raise HostingError(f"{name} must be http:// or https:// and a host.", _NTFY_HINT)
    if url.path.strip("/") or url.query or url.fragment or "@" in url.netloc:
        raise HostingError(f"{name} must have no topic, path or password.", _NTFY_HINT)
    return f"{url.scheme}://{url.netloc.lower()}"


@dataclass(frozen=True)
class Oidc:
    """An OpenID Connect provider. Its issuer has no slash at the end."""

    issuer: str
    client_id: str
    client_secret: str = field(repr=False)
    name: str


def oidc(url: str, client_id: str, client_secret: str, name: str) -> Oidc | None:
    if not any((url, client_id, client_secret, name)):
        return None
    needed = {"URL": url, "CLIENT_ID": client_id, "CLIENT_SECRET": client_secret}
    missing = [f"FAIRCHORES_OIDC_{suffix}" for suffix, value in needed.items() if not value]
    if missing:
        raise HostingError(
            f"OpenID Connect is only partly set up: it lacks {' and '.join(missing)}.",
            "Set the URL, the id and the secret, or unset every FAIRCHORES_OIDC_ variable.",
        )
    issuer = _issuer(url)
    return Oidc(issuer, client_id, client_secret, name or urlsplit(issuer).netloc)


def _issuer(value: str) -> str:
    """Read an issuer, or the address of its discovery document, into one spelling."""
    name = "FAIRCHORES_OIDC_URL"
    url = _split(name, value, _OIDC_HINT)
    if url.scheme not in ("http", "https") or not _HOST.fullmatch(_ascii_host(url.hostname or "")):
        raise HostingError(f"{name} must be http:// or https:// and a host.", _OIDC_HINT)
    if url.query or url.fragment or "@" in url.netloc:
        raise HostingError(f"{name} must have no query or password.", _OIDC_HINT)
    path = url.path.rstrip("/").removesuffix("/.well-known/openid-configuration")
    issuer = f"{url.scheme}://{url.netloc.lower()}{path}"
    if len(issuer) > _LONGEST_ISSUER:
        raise HostingError(f"{name} has over {_LONGEST_ISSUER} characters.", _OIDC_HINT)
    return issuer


def database(value: str, default_file: Path) -> dict[str, Any]:
    hint = f"Use postgres://USER:PASSWORD@HOST/NAME, or leave it unset for SQLite. {_ESCAPES}"
    config: dict[str, Any] = {"ENGINE": SQLITE, "NAME": default_file}
    if value:
        if _split("DATABASE_URL", value, hint).scheme not in ("postgres", "postgresql", "sqlite"):
            raise HostingError("DATABASE_URL must name PostgreSQL or SQLite.", hint)
        config = environ.Env.db_url_config(value)
    if config["NAME"] in ("", ":memory:"):
        raise HostingError("DATABASE_URL does not name a database.", hint)
    options: dict[str, Any]
    if config["ENGINE"] == SQLITE:
        config["NAME"] = str(Path(config["NAME"]).resolve())
        options = {
            # A deferred transaction that starts to write fails at once, whatever the timeout.
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
            # A commit waits for the disk, and so outlives a power cut.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        }
    elif find_spec("psycopg"):
        options = {"connect_timeout": 10}
    else:
        raise HostingError(
            "DATABASE_URL names PostgreSQL, but its driver is not installed.",
            'Install the postgres extra: pip install ".[postgres]" in the project\'s folder.',
        )
    config["OPTIONS"] = options | config.get("OPTIONS", {})
    return {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True} | config


def email(value: str, site: Site) -> dict[str, Any]:
    """Return Django's e-mail settings for an `EMAIL_URL`, by setting name."""
    if not value:
        return {"EMAIL_BACKEND": "django.core.mail.backends.dummy.EmailBackend"}
    hint = f"Use smtp+tls://USER:PASSWORD@HOST:587?from=chores@example.org. {_ESCAPES}"
    url = _split("EMAIL_URL", value, hint)
    if url.scheme not in (*_SMTP, "consolemail", "filemail"):
        raise HostingError("EMAIL_URL must begin with smtp://, smtp+tls:// or smtp+ssl://.", hint)
    # A plus sign belongs to an address here, and is not a space.
    options = dict(parse_qsl(url.query.replace("+", "%2B"), keep_blank_values=True))
    if options.keys() - {"from", "timeout"}:
        raise HostingError("EMAIL_URL takes only the options from and timeout.", hint)
    seconds = options.get("timeout", "10")
    if not re.fullmatch(r"[1-9][0-9]{0,3}", seconds):
        raise HostingError("EMAIL_URL's timeout is not a number of seconds.", "Try timeout=10.")
    parsed = environ.Env.email_url_config(url._replace(query="").geturl())
    user = str(parsed["EMAIL_HOST_USER"] or "")
    sender = options.get("from", user if "@" in user else f"fairchores@{site.host or 'localhost'}")
    if not sender.isprintable() or not re.fullmatch(r"[^@\s]+@[^@\s]+", parseaddr(sender)[1]):
        raise HostingError("EMAIL_URL's sender is not an e-mail address.", hint)
    config = {"EMAIL_BACKEND": parsed["EMAIL_BACKEND"], "DEFAULT_FROM_EMAIL": sender}
    if url.scheme == "filemail" and (url.netloc or not url.path):
        raise HostingError("EMAIL_URL does not name a folder.", "Use filemail:///path/to/folder.")
    if url.scheme not in _SMTP:
        return config | {"EMAIL_FILE_PATH": url.path}
    if not url.hostname:
        raise HostingError("EMAIL_URL does not name a mail server.", hint)
    port, starttls, ssl = _SMTP[url.scheme]
    if url.scheme == "smtps" and url.port == 587:
        # Other programs write STARTTLS as `smtps` on port 587.
        starttls, ssl = True, False
    return config | {
        "EMAIL_BACKEND": "chores_site.outbox.smtp.EmailBackend",
        "EMAIL_HOST": url.hostname,
        "EMAIL_PORT": url.port or port,
        "EMAIL_HOST_USER": user,
        "EMAIL_HOST_PASSWORD": str(parsed["EMAIL_HOST_PASSWORD"] or ""),
        "EMAIL_USE_TLS": starttls,
        "EMAIL_USE_SSL": ssl,
        "EMAIL_TIMEOUT": int(seconds),
    }


def _split(name: str, value: str, hint: str) -> SplitResult:
    try:
        url = urlsplit(value)
        _ = url.port
    except ValueError:
        raise HostingError(f"{name} has a host or a port that cannot be read.", hint) from None
    return url


def _ascii_host(host: str) -> str:
    if ":" in host:
        return f"[{host}]"
    try:
        return host.removesuffix(".").encode("idna").decode()
    except UnicodeError:
        return ""

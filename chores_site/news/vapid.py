"""How the site names itself to a push service (RFC 8292)."""

from email.utils import parseaddr
from urllib.parse import urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import ec
from django.conf import settings
from django.core.cache import cache
from django.utils import timezone
from django.utils.crypto import salted_hmac
from webpush.vapid import VAPID

# Apple asks for no more than one new token an hour. One may last a day.
SECONDS_USED, SECONDS_VALID = 6 * 3600, 12 * 3600
_PRIVATE_ENDINGS = {"local", "localhost", "localdomain", "lan", "home", "arpa", "internal"}


def private_key() -> ec.EllipticCurvePrivateKey:
    """Derive the VAPID key from the secret key, so that every backup and process has the same."""
    digest = salted_hmac("push", "VAPID", algorithm="sha256").digest()
    # Halving keeps the number below the order of the curve.
    return ec.derive_private_key(int.from_bytes(digest) // 2 + 1, ec.SECP256R1())


def public_key() -> str:
    """Return the public key in the form that a browser needs to subscribe."""
    return str(VAPID.get_application_server_key(private_key().public_key()))


def contact() -> str:
    """Return the site's contact address. Apple refuses one whose domain cannot be public."""
    of_site = f"fairchores@{urlsplit(settings.SITE_URL).hostname}"
    for address in (of_site, parseaddr(settings.DEFAULT_FROM_EMAIL)[1]):
        name, _dot, ending = address.rpartition("@")[2].lower().rpartition(".")
        if name and ending[:1].isalpha() and ending not in _PRIVATE_ENDINGS:
            return address
    return "fairchores@example.org"


def authorization(origin: str) -> str:
    """Return the Authorization header for a push service.

    Its token is cached in the database, for every process to use.
    """
    now, claims = int(timezone.now().timestamp()), {"aud": origin, "sub": f"mailto:{contact()}"}
    name = salted_hmac("vapid", str(claims), algorithm="sha256").hexdigest()
    made_at, token = cache.get(name, (0, ""))
    if not made_at <= now < made_at + SECONDS_USED:
        token = jwt.encode({**claims, "exp": now + SECONDS_VALID}, private_key(), "ES256")
        cache.set(name, (now, token), SECONDS_USED)
    return f"vapid t={token}, k={public_key()}"

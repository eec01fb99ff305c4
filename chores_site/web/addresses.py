"""Whole addresses, for links that leave the site."""

from django.conf import settings
from django.http import HttpRequest


def absolute(path: str, request: HttpRequest | None = None) -> str:
    if request is not None and not settings.SITE_URL:
        return request.build_absolute_uri(path)
    return f"{settings.SITE_URL or settings.LOCAL_URL}{path}"

"""Whole addresses, for links that leave the site."""

from django.conf import settings
from django.http import HttpRequest

LOCAL_URL = "http://127.0.0.1:8000"


def absolute(path: str, request: HttpRequest | None = None) -> str:
    if request is not None and not settings.SITE_URL:
        return request.build_absolute_uri(path)
    return (settings.SITE_URL or LOCAL_URL) + path

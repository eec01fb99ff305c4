"""Template tags and filters that every page has."""

from collections.abc import Sequence

import segno
from django import template
from django.conf import settings
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from allocator.explanation import words
from allocator.names import isolated
from chores_site.addresses import absolute

register = template.Library()
register.filter("isolated", isolated)
register.filter("absolute", absolute)


@register.filter
def listed(names: Sequence[object]) -> str:
    return words.listed(names, most=50)


@register.filter
def initial(name: str) -> str:
    return next((c for c in name if c.isalnum()), name[:1]).upper()[:1]


@register.simple_tag
def email_enabled() -> bool:
    return settings.EMAIL_ENABLED


@register.simple_tag
def qr_code(url: str) -> SafeString:
    code = segno.make_qr(url)
    svg = code.svg_inline(omitsize=True, light="#fff", svgclass="qr", title=_("QR code"))
    return mark_safe(svg.replace("<svg", '<svg role="img"', 1))

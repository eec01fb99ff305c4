"""Reading replies as a user would."""

from html import unescape

from django.urls import reverse
from django.utils.html import strip_tags

HTMX = {"HX-Request": "true"}


def text(response):
    return " ".join(unescape(strip_tags(response.text)).split())


def at(member, name, *args):
    """The address of a page of this member's household."""
    return reverse(name, args=[member.household_id, *args])

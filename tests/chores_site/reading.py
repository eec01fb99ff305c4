"""Reading replies as a user would."""

import re
from html import unescape

from django.urls import reverse
from django.utils.html import strip_tags

HTMX = {"HX-Request": "true"}


def text(response):
    return " ".join(unescape(strip_tags(response.text)).split())


def at(member, name, *args):
    """The address of a page of this member's household."""
    return reverse(name, args=[member.household_id, *args])


def as_rendered(form):
    """What a browser posts for a form in which nothing was changed."""
    values = {field.name: field.value() for field in form if field.value() not in (None, False)}
    return values | {f"initial-{name}": value for name, value in values.items()}


def unfolded(client, url):
    """The text of a split's page, and of each person's part that it loads when that is opened."""
    page = client.get(url)
    parts = re.findall(r'hx-get="(\?person=\d+)"', page.text)
    return " ".join(map(text, [page, *(client.get(url + part, headers=HTMX) for part in parts)]))

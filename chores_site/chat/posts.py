"""A post in plain text, and fitting it into one message."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import ngettext


@dataclass(frozen=True, kw_only=True)
class Post:
    """Each text is one line, and may have members' and chores' names in it."""

    heading: str
    items: Sequence[str] = ()
    # A shorter line for each item, for when the items do not fit.
    brief_items: Sequence[str] = ()
    closing: Sequence[str] = ()
    link: str


def fit(post: Post, write: Callable[[list[str], str], str], limit: int) -> str:
    """Return the fullest text of the post that is within the limit.

    `write` turns lines and a link into a service's text.
    """
    for lines in _ever_shorter(post):
        text = write(lines, post.link)
        if _length(text) <= limit:
            return text
    return write([post.heading], post.link)


def _ever_shorter(post: Post) -> Iterator[list[str]]:
    def lines(items: Sequence[str]) -> list[str]:
        return [post.heading, *(f"• {item}" for item in items), *post.closing]

    yield lines(post.items)
    items = post.brief_items or post.items
    yield lines(items)
    for left_out in range(1, len(items) + 1):
        rest = ngettext("%d other", "%d others", left_out) % left_out
        yield lines([*items[:-left_out], rest])


def _length(text: str) -> int:
    """Count in UTF-16 units, which is the strictest way: an emoji is two."""
    return len(text.encode("utf-16-le")) // 2

"""Names stay text, and a post fits its service."""

import re
from html import unescape

import pytest
from markdown_it import MarkdownIt

from chores_site.chat import formats
from chores_site.chat.posts import Post, fit

LINK = "https://chores.example.org/now/_a_b_/"
ALL = [formats.DISCORD, formats.SLACK, formats.TELEGRAM, formats.LIKE_SLACK]
NAMES = [
    "@everyone @here @channel @ada_lovelace",
    "<!channel> <@42> <https://other.invalid|Bins>",
    "**Mop** _up_ ~~now~~ `x` ||y|| \\*z\\* &amp; :fire:",
    "[Bins](https://other.invalid) <b>Dust</b>",
    "# Ada",
    "> Ada",
    "- Ada",
    "1. Ada",
]


def visible(text):
    return text.replace("\u200b", "")


@pytest.mark.parametrize("format", ALL)
def test_no_service_finds_a_mention_or_an_address_in_a_name(format):
    text = format.write(NAMES, LINK).replace("\\", "").removesuffix(f"<{LINK}>").removesuffix(LINK)
    assert not re.findall(r"@\w|<[!@#\w]|://|:fire:", text)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("format", [formats.DISCORD, formats.LIKE_SLACK])
def test_markdown_shows_a_name_as_it_was_typed(format, name):
    markdown = MarkdownIt("commonmark").enable("strikethrough")
    opening, inline, _closing = markdown.parse(format.write([name], LINK))
    shown, _break, link, *_rest = inline.children
    assert (opening.tag, shown.type, visible(shown.content)) == ("p", "text", name)
    assert link.attrs["href"] == LINK


def test_slack_gets_its_three_control_signs_as_entities():
    text = formats.SLACK.write(NAMES, LINK)
    assert not re.findall("[<>]|&(?!amp;|lt;|gt;)", text)
    assert visible(unescape(text)).splitlines() == [*NAMES, LINK]


def test_a_post_that_is_too_long_gets_brief_and_then_loses_items_but_never_its_end():
    post = Post(
        heading="Lists",
        items=[f"{name}: {'🧹' * 20}" for name in ("Ada", "Ben", "Sam")],
        brief_items=["Ada: 20 turns", "Ben: 20 turns", "Sam: 20 turns"],
        closing=["Fair."],
        link="link",
    )

    def within(limit):
        return fit(post, formats.TELEGRAM.write, limit).splitlines()

    assert within(160)[1:4] == [f"• {item}" for item in post.items]
    assert within(159)[1:4] == [f"• {item}" for item in post.brief_items]
    assert within(50) == ["Lists", "• Ada: 20 turns", "• 2 others", "Fair.", "link"]
    assert within(20) == ["Lists", "link"]


@pytest.mark.parametrize("format", ALL)
def test_fifty_members_with_the_longest_names_fit(format):
    items = [f"{'*@🧹' * 13}: 99 turns"] * 50
    text = fit(Post(heading="Lists", items=items, link=LINK), format.write, format.limit)
    assert format.limit - 200 < len(text.encode("utf-16-le")) // 2 <= format.limit
    assert LINK in text

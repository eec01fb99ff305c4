"""Template tags and filters that every page has."""

from collections.abc import Mapping, Sequence
from datetime import datetime

import segno
from django import template
from django.conf import settings
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from allocator.explanation import words
from allocator.explanation.dates import write_day
from allocator.explanation.frequencies import describe_frequency
from allocator.names import isolated
from allocator.problem import Person
from chores_site.front.navigation import tabs
from chores_site.households.days import name_weekdays
from chores_site.households.models import Household, Member
from chores_site.households.wording import MOST_NAMES, about_chore
from chores_site.rounds import life
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.daily import wording
from chores_site.rounds.daily.board import about_column
from chores_site.rounds.models import Round
from chores_site.rounds.progress import late
from chores_site.rounds.progress.wording import about_late, about_work
from chores_site.rounds.queries import Rounds
from chores_site.rounds.state import habits
from chores_site.web.http import absolute

register = template.Library()
register.filter("isolated", isolated)
register.filter("absolute", absolute)
register.filter("points", words.points)
register.filter("duration", words.duration)
register.filter("how_often", describe_frequency)
register.filter("day", write_day)
register.filter("work", balance.describe)
register.filter("tabs", tabs)
register.filter("about_turn", wording.about_turn)
register.filter("tick_announcement", wording.tick_announcement)
register.simple_tag(wording.turn_details)
register.simple_tag(about_chore)
register.filter("weekdays", name_weekdays)
register.simple_tag(habits.last_done)
register.simple_tag(late.never_done)
register.simple_tag(about_work)
register.filter("about_late", about_late)
register.filter("about_column", about_column)
register.filter("state", life.state)


@register.filter
def past_first_day(rounds: Rounds) -> bool:
    """Return whether the household has lived by a plan for a day, and so has progress to show."""
    if rounds.previous:
        return True
    return bool(rounds.current and rounds.current.starts_on < rounds.current.household.today())


@register.filter
def name_among(round: Round, rounds: Rounds) -> str:
    """Return what one of the rounds around today is called, such as "Last week"."""
    if round == rounds.previous:
        as_week, as_round = _("Last week"), _("Last round")
    elif round == rounds.current:
        as_week, as_round = _("This week"), _("This round")
    else:
        as_week, as_round = _("Next week"), _("Next round")
    return as_week if round.is_a_week else as_round


@register.filter
def listed(names: Sequence[object]) -> str:
    return words.listed(names, most=MOST_NAMES)


@register.filter
def rate(rate: int, timed: bool) -> str:
    """Return a rate in words: with minutes, as the easy work worth ten difficult minutes."""
    return words.duration(10 * rate) if timed else str(rate)


@register.filter
def keys_of(mapping: Mapping[str, str], value: str) -> list[str]:
    return [isolated(key) for key in mapping if mapping[key] == value]


@register.filter
def of(mapping: Mapping[int, object], key: int) -> object:
    return mapping.get(key)


@register.filter
def this_page(request: HttpRequest) -> str:
    """Return a URL to come back to.

    After a POST that is the referrer, as the form's own URL may accept nothing but forms.
    """
    return (
        request.get_full_path() if request.method == "GET" else request.headers.get("Referer", "/")
    )


@register.filter
def moment(instant: datetime, household: Household) -> str:
    return write_day(household.local(instant), "moment")


@register.simple_tag
def who(person: Member | Person) -> SafeString:
    """Render a name behind its initial, in the member's colour."""
    name = person.name
    return format_html(
        '<span class="who c{}"><span class="avatar" data-initial="{}" aria-hidden="true"></span>'
        "<bdi>{}</bdi></span>",
        person.colour,
        next((c for c in name if c.isalnum()), name[:1]).upper()[:1],
        name,
    )


@register.simple_tag
def effect(added: int | None, timed: bool, member: Member | None = None) -> str:
    """Return a sentence on how a swap changes the reader's list, or `member`'s, by their marks."""
    if added is None:
        return ""
    if added > 0:
        you, they = (
            _("Your list would feel %(size)s heavier."),
            # Translators: that member's list, in a sentence after the one about your own.
            _("%(name)s’s would feel %(size)s heavier."),
        )
    elif added:
        you, they = (
            _("Your list would feel %(size)s lighter."),
            _("%(name)s’s would feel %(size)s lighter."),
        )
    else:
        you, they = _("Your list would feel the same."), _("%(name)s’s would feel the same.")
    size = (words.duration if timed else words.points)(abs(added))
    return (they if member else you) % {"name": member, "size": size}


@register.simple_tag
def email_enabled() -> bool:
    return settings.EMAIL_ENABLED


@register.simple_tag
def signup_open() -> bool:
    return settings.SIGNUP_OPEN


@register.simple_tag
def qr_code(url: str) -> SafeString:
    code = segno.make_qr(url)
    svg = code.svg_inline(omitsize=True, light="#fff", svgclass="qr", title=_("QR code"))
    return mark_safe(svg.replace("<svg", '<svg role="img"', 1))

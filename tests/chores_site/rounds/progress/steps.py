from django.utils import timezone

from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import MONDAY, day, live_until, set_done


def live(clock, last, *tickers):
    """Live until day `last`, while these members tick each of their turns on its day."""
    for number in range((timezone.now().date() - MONDAY).days, last):
        for member in tickers:
            for turn in member.turns.filter(day=day(number)):
                set_done(turn, True, by=member)
        live_until(clock, number + 1)


def read(as_member, member, name="progress", **query):
    """Return the text of a page, without the marks that isolate names."""
    page = text(as_member(member).get(at(member, name), query))
    return page.replace("\u2068", "").replace("\u2069", "")

"""A member's turns as an iCalendar feed."""

from datetime import date, datetime, timedelta

from django.utils.translation import gettext as _
from icalendar import Alarm, Calendar, Event, Timezone, TimezoneStandard, vText

from allocator.explanation.dates import write_day
from allocator.explanation.words import duration
from chores_site.households.days import with_time
from chores_site.households.models import Household, Member
from chores_site.rounds.daily.timed import REMINDED_BEFORE
from chores_site.rounds.models import Turn

PAST_SHOWN = timedelta(days=90)
# The margin around the events for which the feed describes the household's time zone.
A_YEAR = timedelta(days=366)


def feed(member: Member, url: str) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//Fair Chores//Turns//EN")
    calendar.add("version", "2.0")
    name = _text(_("Chores: %s") % member.household.name)
    calendar.add("name", name)
    calendar.add("x-wr-calname", name)
    calendar.add("refresh-interval", timedelta(hours=6), parameters={"VALUE": "DURATION"})
    calendar.add("x-published-ttl", "PT6H")
    today = member.household.today()
    turns = member.turns.in_the_plan().filter(day__gte=today - PAST_SHOWN)
    for turn in turns.select_related("chore"):
        event = _event(turn, member.household, url)
        # An app may ring for every alarm that it has missed, so past turns have none.
        if turn.day >= today and not turn.done_at:
            event.add_component(_alarm(turn, member))
        calendar.add_component(event)
    calendar.add_missing_timezones(today - PAST_SHOWN - A_YEAR, today + A_YEAR)
    if not calendar.subcomponents:
        # RFC 5545 asks for at least one component, and a time zone shows nothing.
        calendar.add_component(_utc())
    return bytes(calendar.to_ical())


def _event(turn: Turn, household: Household, url: str) -> Event:
    event = Event()
    event.add("uid", str(turn.uid))
    changed_at = max(turn.changed_at, turn.chore.changed_at)
    event.add("dtstamp", changed_at)
    event.add("last-modified", changed_at)
    event.add("sequence", turn.sequence)
    start, end = _start_and_end(turn, household)
    event.add("dtstart", start)
    event.add("dtend", end)
    event.add("summary", _summary(turn))
    event.add("transp", "TRANSPARENT")
    event.add("url", url)
    if description := _description(turn):
        event.add("description", _text(description))
    return event


def _description(turn: Turn) -> str:
    lines = []
    if turn.chore.note:
        lines.append(turn.chore.note)
    if turn.minutes:
        lines.append(_("Takes about %s.") % duration(turn.minutes))
    if turn.last_day > turn.day:
        lines.append(_("Due by %s.") % write_day(turn.last_day, "long"))
    return "\n".join(lines)


def _start_and_end(turn: Turn, household: Household) -> tuple[date, date]:
    """Return the bounds of the turn's event. One with no clock time lasts all day."""
    if turn.time is None:
        return turn.day, turn.day + timedelta(1)
    start = household.moment(turn.day, turn.time)
    return start, start + timedelta(minutes=turn.minutes or turn.chore.minutes)


def _summary(turn: Turn) -> vText:
    # An event shows its own clock time.
    title = turn.chore.name if turn.time else with_time(turn.chore.name, turn.when)
    return _text(f"✓ {title}" if turn.done_at else title)


def _alarm(turn: Turn, member: Member) -> Alarm:
    alarm = Alarm()
    alarm.add("action", "DISPLAY")
    alarm.add("description", _summary(turn))
    if turn.time:
        alarm.add("trigger", -REMINDED_BEFORE)
    else:
        # A trigger counts from the event's start, which is midnight for an all-day event.
        alarm.add("trigger", timedelta(hours=member.reminder_hour))
    return alarm


def _utc() -> Timezone:
    zone = Timezone()
    standard = TimezoneStandard()
    zone.add("tzid", "UTC")
    standard.add("dtstart", datetime.fromisoformat("1970-01-01"))
    standard.add("tzoffsetfrom", timedelta())
    standard.add("tzoffsetto", timedelta())
    zone.add_component(standard)
    return zone


def _text(text: str) -> vText:
    """Return text for a calendar, with a word joiner between a backslash and a capital N.

    icalendar would otherwise take the two for a line break.
    """
    return vText(text.replace("\\N", "\\\u2060N"))

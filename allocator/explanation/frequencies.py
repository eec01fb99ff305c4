"""A frequency or a chore's details in words. The sheet reader reads them back."""

from collections.abc import Collection, Sequence

from django.utils.dates import MONTHS, WEEKDAYS, WEEKDAYS_ABBR
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from allocator.day_times import as_clock
from allocator.details import Details
from allocator.explanation.dates import write_day
from allocator.frequency import LAST, Frequency


def describe_frequency(frequency: Frequency) -> str:
    if frequency.unit == "once":
        return _("one-off")
    if frequency.weekdays:
        days = _name_weekdays(frequency.weekdays)
        if frequency.every == 1:
            return days
        # Translators: "Mon, Thu every 2 weeks"
        text = ngettext("%(days)s every %(n)d week", "%(days)s every %(n)d weeks", frequency.every)
        return text % {"days": days, "n": frequency.every}
    period = _describe_period(frequency)
    if frequency.nth_weekday:
        nth, weekday = frequency.nth_weekday
        # Translators: %(period)s is "monthly", "yearly" or "every 3 months".
        text = {
            1: _("%(period)s on the 1st %(weekday)s"),
            2: _("%(period)s on the 2nd %(weekday)s"),
            3: _("%(period)s on the 3rd %(weekday)s"),
            4: _("%(period)s on the 4th %(weekday)s"),
            LAST: _("%(period)s on the last %(weekday)s"),
        }[nth]
        return text % {"period": period, "weekday": WEEKDAYS[weekday]}
    if frequency.day_of_month is None:
        return period
    # Translators: "monthly on the 15th"
    text = _("%(period)s on the %(day)s")
    return text % {"period": period, "day": _name_day_of_month(frequency.day_of_month)}


def describe_details(details: Details) -> str:
    """Return the details in words, or "" for a plain chore."""
    parts = []
    if details.paused:
        parts.append(_("paused"))
    if details.season:
        first, last = (MONTHS[month] for month in details.season)
        parts.append(pgettext("months", "%(first)s to %(last)s") % {"first": first, "last": last})
    if details.people > 1:
        parts.append(ngettext("%d person", "%d people", details.people) % details.people)
    if details.times_of_day:
        parts.append(_describe_times(details.times_of_day))
    if details.in_turns:
        parts.append(_("taken in turns"))
    if details.by_calendar:
        parts.append(_("by the calendar"))
    if details.usual_days:
        days = " + ".join(str(WEEKDAYS[day]) for day in details.usual_days)
        parts.append(_("usually %s") % days)
    if details.own_for:
        parts.append(_("each does their own (%s)") % " + ".join(details.own_for))
    elif details.kind != "shared":
        kinds = {
            "kept": _("one person keeps it"),
            "own": _("everyone does their own"),
            "anyone": _("whoever gets to it"),
        }
        parts.append(kinds[details.kind])
    return _(", ").join(parts)


def describe_standing(standing: Sequence[tuple[int, str]]) -> str:
    """Return standing turns, each a weekday with a name, as in "Mon: Ada; Wed: Ben"."""
    text = pgettext("a standing turn", "%(weekday)s: %(name)s")
    return "; ".join(text % {"weekday": WEEKDAYS_ABBR[day], "name": name} for day, name in standing)


def _describe_times(times: Sequence[str]) -> str:
    named = " + ".join(map(name_time_of_day, times))
    if as_clock(times[0]):
        return pgettext("a clock time", "at %s") % named
    return named


def name_time_of_day(time: str) -> str:
    if clock := as_clock(time):
        return write_day(clock, "clock")
    return {"morning": _("morning"), "afternoon": _("afternoon"), "evening": _("evening")}[time]


def _name_weekdays(weekdays: Collection[int]) -> str:
    # Translators: how to write a chore's only weekday: "D" for "Tue", or "l" for "Tuesday". Take
    # the second where a short one by itself could be another word, as "mar" or "So" can.
    in_full = len(weekdays) == 1 and pgettext("date format of an only weekday", "D") == "l"
    names = WEEKDAYS if in_full else WEEKDAYS_ABBR
    return ", ".join(str(names[day]) for day in sorted(weekdays))


def _describe_period(frequency: Frequency) -> str:
    """Return the period in words.

    Each is a whole message, as languages order the parts differently.
    """
    times = frequency.times
    n = frequency.every
    unit = str(frequency.unit)
    if unit == "month" and n % 12 == 0:
        n //= 12
        unit = "year"
    if (times, n, unit) == (1, 2, "week"):
        return _("fortnightly")
    if n == 1 and times == 1:
        texts = (_("daily"), _("weekly"), _("monthly"), _("yearly"))
    elif n == 1 and times == 2:
        texts = (_("twice a day"), _("twice a week"), _("twice a month"), _("twice a year"))
    elif n == 1:
        texts = (
            ngettext("%(times)d time a day", "%(times)d times a day", times),
            ngettext("%(times)d time a week", "%(times)d times a week", times),
            ngettext("%(times)d time a month", "%(times)d times a month", times),
            ngettext("%(times)d time a year", "%(times)d times a year", times),
        )
    elif times == 1:
        texts = (
            ngettext("every %(n)d day", "every %(n)d days", n),
            ngettext("every %(n)d week", "every %(n)d weeks", n),
            ngettext("every %(n)d month", "every %(n)d months", n),
            ngettext("every %(n)d year", "every %(n)d years", n),
        )
    elif times == 2:
        texts = (
            ngettext("twice every %(n)d day", "twice every %(n)d days", n),
            ngettext("twice every %(n)d week", "twice every %(n)d weeks", n),
            ngettext("twice every %(n)d month", "twice every %(n)d months", n),
            ngettext("twice every %(n)d year", "twice every %(n)d years", n),
        )
    else:
        texts = (
            ngettext("%(times)d times every %(n)d day", "%(times)d times every %(n)d days", n),
            ngettext("%(times)d times every %(n)d week", "%(times)d times every %(n)d weeks", n),
            ngettext("%(times)d times every %(n)d month", "%(times)d times every %(n)d months", n),
            ngettext("%(times)d times every %(n)d year", "%(times)d times every %(n)d years", n),
        )
    text = texts[("day", "week", "month", "year").index(unit)] % {"times": times, "n": n}
    if (n, unit) == (15, "day"):
        # Translators: add "exactly" if "every 15 days" would otherwise mean a fortnight.
        return pgettext("15 days, and not 14", "%(period)s") % {"period": text}
    return text


def _name_day_of_month(day: int) -> str:
    if day == 1:
        return pgettext("day of the month", "1st")
    endings = {
        1: pgettext("day of the month", "%dst"),
        2: pgettext("day of the month", "%dnd"),
        3: pgettext("day of the month", "%drd"),
    }
    usual = pgettext("day of the month", "%dth")
    if day in (11, 12, 13):
        return usual % day
    return endings.get(day % 10, usual) % day

"""A frequency or a chore's details in words. The sheet reader reads the English ones back."""

from django.contrib.humanize.templatetags.humanize import ordinal
from django.utils.dates import MONTHS, WEEKDAYS, WEEKDAYS_ABBR
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.details import Details
from allocator.frequency import LAST, Frequency


def describe_frequency(frequency: Frequency) -> str:
    if frequency.unit == "once":
        return _("one-off")
    if frequency.weekdays:
        days = ", ".join(str(WEEKDAYS_ABBR[day]) for day in sorted(frequency.weekdays))
        if frequency.every == 1:
            return days
        return _("%(days)s %(period)s") % {"days": days, "period": _every(frequency)}
    if frequency.times > 1:
        return _several(frequency)
    period = {
        (1, "day"): _("daily"),
        (1, "week"): _("weekly"),
        (2, "week"): _("fortnightly"),
        (1, "month"): _("monthly"),
        (12, "month"): _("yearly"),
    }.get((frequency.every, frequency.unit)) or _every(frequency)
    if frequency.nth_weekday:
        nth, weekday = frequency.nth_weekday
        values = {"period": period, "nth": ordinal(nth), "weekday": WEEKDAYS[weekday]}
        if nth == LAST:
            return _("%(period)s on the last %(weekday)s") % values
        return _("%(period)s on the %(nth)s %(weekday)s") % values
    if frequency.day_of_month is None:
        return period
    return _("%(period)s on the %(day)s") % {
        "period": period,
        "day": ordinal(frequency.day_of_month),
    }


def describe_details(details: Details) -> str:
    """Empty for a plain chore."""
    parts = []
    if details.paused:
        parts.append(_("paused"))
    if details.season:
        first, last = (MONTHS[month] for month in details.season)
        parts.append(_("%(first)s to %(last)s") % {"first": first, "last": last})
    if details.people > 1:
        parts.append(ngettext("%d person", "%d people", details.people) % details.people)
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


def _several(frequency: Frequency) -> str:
    n = frequency.times
    times = _("twice") if n == 2 else ngettext("%(n)d time", "%(n)d times", n) % {"n": n}
    sentence = {
        (1, "day"): _("%(times)s a day"),
        (1, "week"): _("%(times)s a week"),
        (1, "month"): _("%(times)s a month"),
        (12, "month"): _("%(times)s a year"),
    }.get((frequency.every, frequency.unit), _("%(times)s %(period)s"))
    return sentence % {"times": times, "period": _every(frequency)}


def _every(frequency: Frequency) -> str:
    n = frequency.every
    if frequency.unit == "month" and n > 12 and n % 12 == 0:
        return ngettext("every %(n)d year", "every %(n)d years", n // 12) % {"n": n // 12}
    return {
        "day": ngettext("every %(n)d day", "every %(n)d days", n),
        "week": ngettext("every %(n)d week", "every %(n)d weeks", n),
        "month": ngettext("every %(n)d month", "every %(n)d months", n),
    }[frequency.unit] % {"n": n}

"""A frequency in words. In English, `parse_frequency` reads every one of them back."""

from django.contrib.humanize.templatetags.humanize import ordinal
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.frequency import Frequency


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
    if frequency.day_of_month is None:
        return period
    return _("%(period)s on the %(day)s") % {
        "period": period,
        "day": ordinal(frequency.day_of_month),
    }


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
    return {
        "day": ngettext("every %(n)d day", "every %(n)d days", n),
        "week": ngettext("every %(n)d week", "every %(n)d weeks", n),
        "month": ngettext("every %(n)d month", "every %(n)d months", n),
    }[frequency.unit] % {"n": n}

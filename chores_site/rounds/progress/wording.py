"""Progress in words. They give facts, with no ranking, praise or blame."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.explanation import words
from allocator.explanation.dates import write_day
from chores_site.households.models import Household
from chores_site.households.wording import last_done_on
from chores_site.rounds.progress.late import LateChore
from chores_site.rounds.progress.paybacks import NextSplit, Prospect
from chores_site.rounds.progress.work import Amount, Work


def about_work(work: Work, household: Household, home_ticks: bool) -> str:
    """Return the work done beside the work planned. A zero is given only where a tick was due."""
    expects_ticks = home_ticks and work.planned != work.without_ticks
    parts = []
    if work.done or expects_ticks:
        parts.append(_("%(work)s done") % {"work": _size(work.done, household)})
    if work.planned:
        parts.append(_("%(work)s planned") % {"work": _size(work.planned, household)})
    if work.without_ticks and work.without_ticks == work.planned:
        parts.append(_("no ticks needed"))
    elif work.without_ticks:
        size = _size(work.without_ticks, household)
        parts.append(_("no ticks needed for %(work)s") % {"work": size})
    return " · ".join(parts) or _("Nothing planned")


def about_late(late: LateChore) -> str:
    parts = [ngettext("due %d day ago", "due %d days ago", late.days_late) % late.days_late]
    if late.never_done:
        parts.append(_("never done"))
    elif late.last_done:
        parts.append(last_done_on(late.last_done))
    return " · ".join(parts)


def when_paid_back(prospect: Prospect, split: NextSplit) -> list[str]:
    """Return sentences that say when the entries will be paid back, or why they wait."""
    sentences = []
    if prospect.neglecting:
        text = ngettext(
            "What %(names)s would pay back waits until they tick off half of a round’s turns.",
            "What %(names)s would pay back waits until they each tick off half of a round’s turns.",
            len(prospect.neglecting),
        )
        sentences.append(text % {"names": words.listed(prospect.neglecting)})
    if prospect.away:
        text = ngettext(
            "Entries with %(names)s wait, as they are away for all of the next split.",
            "Entries with %(names)s wait, as they are each away for all of the next split.",
            len(prospect.away),
        )
        sentences.append(text % {"names": words.listed(prospect.away)})
    if prospect.has_payable:
        sentences += _name_the_split(split, is_the_rest=bool(sentences))
    return sentences


def _name_the_split(split: NextSplit, *, is_the_rest: bool) -> list[str]:
    sentences = []
    if split.split_ahead_from:
        day = write_day(split.split_ahead_from, "in_year")
        sentences.append(_("The turns from %(day)s are split already.") % {"day": day})
    if split.starts_on is None:
        if is_the_rest:
            return [_("The next split pays back the rest, or as much as fits.")]
        return [_("The next split pays back what is owed, or as much as fits.")]
    if is_the_rest:
        text = _("The split from %(day)s pays back the rest, or as much as fits.")
    else:
        text = _("The split from %(day)s pays back what is owed, or as much as fits.")
    return [*sentences, text % {"day": write_day(split.starts_on, "in_year")}]


def _size(amount: Amount, household: Household) -> str:
    if household.counts_minutes:
        return words.duration(amount.minutes)
    return words.turns(amount.turns)

"""Notices as sentences. Those of one kind make one line, however many rows they are about."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.sheets.grid import shorten
from allocator.sheets.results import Sheet, Skipped

# A worksheet's name, which may be empty, and a line.
Place = tuple[str, int]

_QUOTED = 60
_MOST_LISTED = 12


def quoted(*texts: str) -> str:
    """Return the user's own words for a notice, cut short so that it stays readable."""
    return some([_("“%(text)s”") % {"text": shorten(text, _QUOTED)} for text in texts])


def some(entries: Sequence[str]) -> str:
    listed, more = ", ".join(entries[:_MOST_LISTED]), len(entries) - _MOST_LISTED
    if more <= 0:
        return listed
    message = ngettext("%(list)s and %(count)d more", "%(list)s and %(count)d more", more)
    return message % {"list": listed, "count": more}


def located(places: Iterable[Place], sentence: str) -> str:
    lines: dict[str, list[str]] = defaultdict(list)
    for worksheet, line in sorted(set(places)):
        lines[worksheet].append(str(line))
    labels = []
    for worksheet, own in lines.items():
        if worksheet:
            label = ngettext("Line %(lines)s of %(name)s", "Lines %(lines)s of %(name)s", len(own))
        else:
            label = ngettext("Line %(lines)s", "Lines %(lines)s", len(own))
        labels.append(label % {"lines": some(own), "name": quoted(worksheet)})
    # Translators: where in a file, such as "Line 3", and then a whole sentence.
    return (
        _("%(place)s: %(sentence)s") % {"place": some(labels), "sentence": sentence}
        if lines
        else sentence
    )


def remarks(sheet: Sheet) -> list[str]:
    """Return the notices, and a line for each kind of row that was left out."""
    kinds: dict[str, list[Skipped]] = defaultdict(list)
    for row in sheet.skipped:
        kinds[row.kind or row.reason].append(row)
    found = list(sheet.notices)
    for rows in kinds.values():
        message = ngettext(
            "%(texts)s was left out. %(reason)s",
            "%(texts)s were left out, all for the same reason as the first. %(reason)s",
            len(rows),
        )
        values = {"texts": quoted(*(row.text for row in rows)), "reason": rows[0].reason}
        found.append(located(((row.worksheet, row.line) for row in rows), message % values))
    return found

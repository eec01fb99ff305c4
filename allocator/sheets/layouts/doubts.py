"""Why a row wants checking, where the reader can tell that it may be wrong but not what is right.

Each `about_` function gives a sentence for the row, or "" if it has no doubt.
"""

import re
from collections.abc import Sequence

from django.utils.translation import gettext as _

from allocator.names import name_key
from allocator.sheets.grid import Row, mostly
from allocator.sheets.notices import quoted
from allocator.sheets.words.lexicon import either
from allocator.sheets.words.typed import read_typed
from allocator.sheets.words.vocabulary import could_be_person, is_date, says, sounds_like_chore

_KEY_OF_A_LEGEND = re.compile(r"\d?[a-z]|\W{1,3}|(\S{1,3} ?)?=.*", re.I)


def heads_no_chores(title: str) -> bool:
    """Return whether a title heads no chores, as "Legend", "Completed" and "Things to buy" do."""
    return says("<aside>|(.* )?<no_chores>", title.partition("(")[0])


def names_some_weeks(title: str) -> bool:
    """Return whether a title names only some weeks, as "Week A", "Week 2" and "Odd weeks" do."""
    return says(r"<week> ?([a-d]|\d\d?)( .*)?|[ab] <week>|<alternate> (<week>|<weeks>)\w*", title)


def about_name(name: str) -> str:
    if _KEY_OF_A_LEGEND.fullmatch(name) and name.isascii():
        return _("It looks like part of a legend, not a chore.")
    if is_date(name) and not re.match(r"\d\d?:", name):
        return _("It looks like an entry in a log, not a chore.")
    return ""


def about_assignee(text: str) -> str:
    """Return a doubt if what follows a room could be people, as in "Bathroom - Ben weekly"."""
    name = read_typed(text).name
    if not name or sounds_like_chore(name):
        return ""
    people = re.split(rf" ?[&+/] ?| {either('words', 'and')} ", name)
    if all(person.istitle() and could_be_person(person) for person in people):
        return _("%(text)s may be a person. If so, take that out of the name.") % {
            "text": quoted(name)
        }
    return ""


def about_headings(titles: Sequence[str]) -> str:
    if title := next(filter(heads_no_chores, titles), None):
        return _("What stands under %(text)s may not be chores.") % {"text": quoted(title)}
    return ""


def about_rota(rows: Sequence[Row], names: int, others: Sequence[int]) -> str:
    """Return a doubt if the words of the column of `names` come again in the `others`."""
    elsewhere = {name_key(row.at(column)) for row in rows for column in others} - {""}
    listed = [row.at(names) for row in rows if row.at(names)]
    if len(listed) > 1 and mostly(listed, lambda name: name_key(name) in elsewhere, 0.5):
        return _("This looks like a rota with no dates. Untick people, and add missing chores.")
    return ""


def is_one_sentence(parts: Sequence[str]) -> bool:
    """Return whether the parts are one chore, as "Wipe the sills", "frames and handles" are."""
    if len(parts) < 2 or not says("(.* )?<and> .*", parts[-1]):
        return False
    first, rest = read_typed(parts[0]), [part.split() for part in parts[1:]]
    if first.reading or len(first.name.split()) < 3:
        return False
    return all(len(words) <= 2 for words in rest[:-1]) and len(rest[-1]) <= 4


def about_commas(parts: Sequence[str]) -> str:
    if is_one_sentence(parts):
        return _("It has commas, and may be several chores.")
    if len(parts) > 1 and not all(map(sounds_like_chore, parts)):
        return _("Its line was cut at the commas, and may be one chore.")
    return ""

"""The weekdays that head a table's columns."""

import re
from collections.abc import Sequence

from allocator.sheets.words.lexicon import LANGUAGES, Language, fold

# In English, German, French and Spanish, and Dutch.
_INITIALS = re.compile("smtw[tr]fs|(mtw[tr]f|mdmdf|lm[mx]jv|mdwdv)([sz][sudz]?)?")


def heading_days(headers: Sequence[str]) -> dict[int, int]:
    """Return the weekday of each column headed "Mon", "Monday 2 March" or, in a run, M T W T F."""
    if run := _INITIALS.search("".join(h[0].lower() if 0 < len(h) <= 2 else "?" for h in headers)):
        first = 6 if run[0][0] == "s" else 0
        return {run.start() + step: (first + step) % 7 for step in range(len(run[0]))}
    dated = (re.fullmatch(r"([a-z]+)(?:[ .,(]+(?:\w{3,9} )?\d.*|\.)?", fold(h)) for h in headers)
    names = {column: match[1] for column, match in enumerate(dated) if match}
    return max((_days(names, language) for language in LANGUAGES), key=len)


def _days(names: dict[int, str], language: Language) -> dict[int, int]:
    signs = {column: "".join(language.signs(name) or ()) for column, name in names.items()}
    found = {c: int(sign[-1]) for c, sign in signs.items() if re.fullmatch(r"([~!] )?d\d", sign)}
    # A lone day is likelier a person, and so are "Mo" and "Sun" with no other day.
    could_be_people = {"mo", "sun"} >= {names[c] for c in found} or all(
        "!" in signs[c] for c in found
    )
    fewest = 3 if could_be_people else 2
    return found if len(set(found.values())) >= fewest else {}

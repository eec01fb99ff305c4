"""The words by which headings, rooms and chores are recognised."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

# "name" may head chores or people, "who" an assignee or someone who answered, and "level" a
# chore's own difficulty or a person's mark. The values decide.
HeaderKind = Literal[
    "chore",
    "name",
    "person",
    "who",
    "email",
    "stamp",
    "frequency",
    "day",
    "room",
    "group",
    "note",
    "level",
    "easy",
    "difficult",
    "rate",
    "other",
]

_CHORE = (
    r"(chore|task|job|duty|dutie|activity|activitie|to ?do|housework|aufgabe|tache|tarea|taak)s?"
)
_PERSON = r"(person|people|member|(room|flat|house) ?mate|roomie|resident|tenant|respondent|user)s?"
_HARD = r"(difficult|hard|hardest|dislikes?|hates?)"
_EASY = r"(easy|easiest|likes?)"
_KINDS: tuple[tuple[HeaderKind, str], ...] = (
    ("chore", rf"((household|house|cleaning|the|name of( the)?|list of) )?{_CHORE}"),
    ("chore", rf"{_CHORE} (name|title|description|list|{_CHORE}|{_PERSON})"),
    ("chore", r"what( to do| needs doing| needs to be done)?|(things?|work) to (do|be done)"),
    ("name", r"names?|title|items?|content|summary|subject|card name|nom|nombre|naam"),
    ("person", rf"{_PERSON}( name| {_CHORE})?|(first|full|nick|display) ?name|who are you"),
    ("person", r"(.* )?your (first |full )?name( .*)?"),
    ("who", r"who( .*)?|assign.*|owner|responsib.*|(done|completed) by|whose .*|turn|wer"),
    ("email", r"(your )?e ?mail( address)?"),
    ("stamp", r"time ?stamp|(start|completion|submission) time|submitted( at| on)?|zeitstempel"),
    ("rate", r"((your|my|personal|exchange|swap|trade) )?(rates?|ratio)( optional)?|p( i)?"),
    ("rate", r"how many easy .*|(what is|what s) your rate.*"),
    ("level", r"difficulty( level)?|marks?|rating|verdict|answer|response|preference|level"),
    ("level", rf"effort( level)?|how {_HARD}( is it)?|{_EASY} (or )?{_HARD}|{_HARD} (or )?{_EASY}"),
    ("easy", rf"{_EASY}( for| {_CHORE}| ones)?|(which|what|tick|select|pick) .*\b{_EASY}\b.*"),
    ("difficult", rf"{_HARD}( for| {_CHORE}| ones)?|(which|what|tick|select|pick) .*\b{_HARD}\b.*"),
    ("frequency", r"(repeat|recurrence|cycle|interval) time( .*)?|time between( .*)?"),
    (
        "other",
        r"(.* )?(id|minutes?|mins?|hours?|hrs|duration|points?|pts|score|age|date|last|next|due"
        r"|deadline|done|completed?|status|priority|cost|price|pay|reward|value|weight|totals?"
        r"|supplies|tools|created|updated|modified|since|estimated?|est|time|url|icon)( .*)?",
    ),
    ("other", r"no|nr|num|number|index|row|order|rank|check|tick|active|initials|sum|average|size"),
    ("other", r"week( \d+| of| commencing| no| number)?|month|year|quantity|qty|amount|stars|xp"),
    ("day", r"(which |on |week ?)?days?( s| of( the)? (week|month))?|when|due day|tag|jour"),
    (
        "frequency",
        r"(.* )?(freq\w*|how often|how many times|repeat\w*|recur\w*|interval\w*|cadence|schedule"
        r"|period\w*|cycle|times|occurrences?|regularity|haufigkeit|wie oft|frecuencia)( .*)?",
    ),
    ("frequency", r"every( (n|x|how many))?( (day|week|month)s?( s)?)?|units?|per|often|count"),
    (
        "frequency",
        r"(\w+ )?(per|a|x) (day|week|wk|month|year)|(days|weeks|months) (between|apart).*",
    ),
    (
        "room",
        r"(rooms?|areas?|location|zone|place|space|where|raum|zimmer|piece)( (name|area|room))?",
    ),
    ("group", r"category|type|kind|section|group|tags?|labels?|list|project"),
    (
        "note",
        r"((any|other|extra) )?(notes?|comments?|details?|description|instructions?|remarks?)",
    ),
    ("note", r"how( to)?|tips?|info|steps|notiz(en)?|notes (and )?comments"),
)
_KIND_PATTERNS = [(kind, re.compile(pattern)) for kind, pattern in _KINDS]

_ROOM = (
    r"((main|master|guest|spare|small|big|front|back|upstairs|downstairs|shared|common|communal"
    r"|kids|whole|\w+ s) )?"
    r"(kitchen|bath|(bath|bed|wash|rest|play|living|dining|sitting|family|laundry|utility|shower)"
    r" ?room|(living|dining) area|(?<= )(room|area|space|house|flat)|lounge|hall|hallway|landing"
    r"|entrance|entry|entryway|corridor|garden|yard|backyard|garage|balcony|patio|porch|basement"
    r"|cellar|attic|office|study|pantry|utility|outside|outdoors?|inside|indoors?|upstairs"
    r"|downstairs|general|wc|kuche|bad|cuisine|cocina)s?( \d)?"
)
_ROOMS = re.compile(rf"(the )?{_ROOM}( (and )?{_ROOM})?")
_CHORE_WORDS = re.compile(
    r"\b(wash|clean|hoover|vacuum|mop|sweep|dust|wipe|scrub|tidy|empty|cook|shop|water|feed|walk"
    r"|mow|iron|fold|change|take|sort|clear|buy|descale|defrost|unload|load|make|weed|rake|pay"
    r"|bin|dish|laundry|trash|rubbish|garbage|recycl|compost|grocer(?:y|ie)|toilet|floor|window|oven"
    r"|fridge|plant|lawn|litter|dinner|shower|stair|towel|sheet|dishwasher)(\w?ing|e?s|e|ies)?\b"
)
_TOTAL = re.compile(
    rf"((grand|sub|weekly) ?)?(totals?|sum|average|count)"
    rf"( (of )?({_CHORE}|minutes|time|points|rows|easy|difficult|hard|per week|\d+))*"
)
# "TIMESPERWEEK" has lost the capitals that parted its words.
_PARTS = (
    r"times|per|every|how|often|frequency|freq|interval|repeat|between|in|days|weeks|months"
    r"|day|week|month|year|chore|task|room|name"
)
_RUN_TOGETHER = re.compile(rf"(?!weekdays?$|everyday$)(?:{_PARTS}){{2,4}}")
_BLANKS = frozenset({"", "-", "--", "–", "—", "?", "n/a", "na", "#n/a", "none", "null", "nan", "."})


def words_of(text: str) -> str:
    """Lower-case words without accents or signs: "timesPerWeek" gives "times per week"."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:200]).casefold()
    if _RUN_TOGETHER.fullmatch(text.strip()):
        return " ".join(re.findall(_PARTS, text))
    if not text.isascii():
        text = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return " ".join(re.findall(r"[^\W_]+", text))


def header_kind(header: str) -> HeaderKind | None:
    return _header_kind(header[:200])


@lru_cache(maxsize=4096)
def _header_kind(header: str) -> HeaderKind | None:
    if header == "#":
        return "other"
    header = re.sub(r"^\W*/\s*(?=week|wk|month|day)", "per ", header, flags=re.I)
    # "Frequency (days since last time)" is told by what stands before the brackets.
    for words in (words_of(header.partition("(")[0]), words_of(header)):
        for kind, pattern in _KIND_PATTERNS:
            if pattern.fullmatch(words):
                return kind
    return None


def is_room(text: str) -> bool:
    return bool(_ROOMS.fullmatch(words_of(text)))


def sounds_like_chore(text: str) -> bool:
    return bool(_CHORE_WORDS.search(words_of(text)))


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(words_of(text)))


def is_blank(text: str) -> bool:
    """Whether a cell only stands in for an empty one."""
    return text.casefold() in _BLANKS


def is_date(text: str) -> bool:
    return bool(
        re.match(
            r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}:\d\d|(\d{1,2}\w{0,2}[ -])?"
            r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?(?(1)\b|[ -]\d)",
            text,
            re.I,
        )
    )

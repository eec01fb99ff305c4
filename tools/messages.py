"""`make messages`: bring the catalogues up to date with the code, and compile them.

It uses Babel, so nobody needs gettext. The compiled files are committed, so that the site works
from a checkout, a wheel or a git URL with no build step.
"""

import io
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

ROOT = Path(__file__).parents[1]
LOCALE = ROOT / "chores_site/locale"
# The commands are in English whatever the language.
_SKIPPED = {"migrations", "management"}
_KEYWORDS = DEFAULT_KEYWORDS | {
    f"{name}_lazy": DEFAULT_KEYWORDS[name] for name in ("gettext", "ngettext", "pgettext")
}
_KEYWORDS |= {"gettext_noop": None}
_UNUSED_HEADERS = (
    rb'(?m)^"(Report-Msgid|PO-Revision|Last-Translator|Language-Team|Generated-By).*\n'
)
PLACEHOLDER = re.compile(r"%(?:\(\w+\))?[0-9]*[a-z%]?|\{\w+\}|</?\w+[^>]*>")


def _sources() -> Iterator[tuple[Path, str]]:
    for package in ("allocator", "chores_site"):
        for path in sorted((ROOT / package).rglob("*.py")):
            if not _SKIPPED & set(path.relative_to(ROOT).parts):
                yield path, path.read_text(encoding="utf-8")
    for path in sorted(path for path in (ROOT / "templates").rglob("*") if path.is_file()):
        # Django turns a template into calls of gettext, indented in a way that Python's is not.
        yield path, re.sub(r"(?m)^ +", "", templatize(path.read_text(encoding="utf-8")))


def template() -> Catalog:
    """Every message in the code, with its comments and the files that it is in."""
    found = Catalog()
    for path, source in _sources():
        calls = extract(
            "python", io.BytesIO(source.encode()), _KEYWORDS, ["Translators:"], {}, True
        )
        for _line, message, comments, context in calls:
            place = (path.relative_to(ROOT).as_posix(), 0)
            found.add(message, locations=[place], auto_comments=comments, context=context)
    return found


def catalogues() -> dict[str, Catalog]:
    return {path.parts[-3]: _read(path) for path in sorted(LOCALE.glob("*/LC_MESSAGES/django.po"))}


def compiled(catalogue: Catalog) -> bytes:
    file = io.BytesIO()
    write_mo(file, catalogue)
    return file.getvalue()


def faults(code: str, catalogue: Catalog, wanted: Catalog) -> Iterator[str]:
    """A variant of English need only have the messages that differ."""
    for source in filter(lambda message: message.id, wanted):
        own = catalogue.get(_forms(source.id)[0], source.context)
        if not own or own.fuzzy or not all(_forms(own.string)):
            yield from [] if code.startswith("en") else [f"{code}: missing: {source.id!r}"]
        elif not _fits(source, own):
            yield f"{code}: other placeholders: {own.string!r} for {source.id!r}"
    for own in filter(lambda message: message.id, catalogue):
        if not wanted.get(_forms(own.id)[0], own.context):
            yield f"{code}: no longer used: {own.id!r}"


def _fits(source: Message, own: Message) -> bool:
    wanted = sorted(PLACEHOLDER.findall(_forms(source.id)[-1]))
    first = sorted(PLACEHOLDER.findall(_forms(source.id)[0]))
    found = [sorted(PLACEHOLDER.findall(form)) for form in _forms(own.string)]
    same_kind = source.pluralizable == own.pluralizable
    return same_kind and found[0] in (first, wanted) and all(one == wanted for one in found[1:])


def _forms(text: str | tuple[str, ...] | list[str] | None) -> list[str]:
    return [text] if isinstance(text, str) else list(text or [""])


def _read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file, path.parts[-3])


def _new_catalogue(code: str) -> Catalog:
    return Catalog(
        code,
        header_comment="# docs/languages.md has the glossary, and says how to work on this file.",
        project="Fair Chores",
        version="",
        fuzzy=False,
    )


def update(new_codes: list[str]) -> list[str]:
    """Gives what is left for a translator to do."""
    wanted, left = template(), list[str]()
    new = {code: _new_catalogue(code) for code in new_codes}
    for code, catalogue in (new | catalogues()).items():
        catalogue.update(wanted, no_fuzzy_matching=True, update_creation_date=False)
        for message in [m for m in catalogue if m.id and not any(_forms(m.string))]:
            if code.startswith("en"):
                catalogue.delete(_forms(message.id)[0], message.context)
        path = LOCALE / code / "LC_MESSAGES/django.po"
        path.parent.mkdir(parents=True, exist_ok=True)
        file = io.BytesIO()
        write_po(file, catalogue, width=0, ignore_obsolete=True, include_lineno=False)
        path.write_bytes(re.sub(_UNUSED_HEADERS, b"", file.getvalue()))
        path.with_suffix(".mo").write_bytes(compiled(_read(path)))
        left += faults(code, catalogue, wanted)
    return left


if __name__ == "__main__":
    sys.exit("\n".join(update(sys.argv[1:])) or None)

"""Bytes to text, and a plain refusal of the formats that are not read."""

import codecs
import re
import unicodedata

from charset_normalizer import from_bytes
from django.utils.translation import gettext as _

from allocator.sheets.results import SheetError

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What spreadsheets save as CSV in Latin scripts, each with the accented letters of a language that
# is written in it. The likeliest come first.
_WESTERN = (
    "äöüßé",
    "àâçéèêëîïôùûüœ",
    "áéíóúñüºª",
    "àèéìòù",
    "áàâãçéêíóôõúºª",
    "åäöé",
    "æøåé",
    "àçèéíïòóúü",
)
_LATIN = (
    *(("cp1252", letters) for letters in _WESTERN),
    ("cp1257", "äöõüšž"),
    *(("cp1250", letters) for letters in ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž")),
    *(("cp1250", letters) for letters in ("áéíóöőúüű", "ăâîşţ")),
    ("cp1254", "çğıöşüâî"),
    *(("cp1257", letters) for letters in ("ąčęėįšųūž", "āčēģīķļņšūž")),
    ("cp1250", "čćđšž"),
    ("cp1252", "áæðéíóöúýþ"),
    *((page, letters) for page in ("mac_roman", "cp850") for letters in _WESTERN),
)
# The code pages of other scripts.
_OTHER = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950")
# Two kana in a row, in Shift JIS. Their second bytes may be ASCII, so they form no long runs.
_KANA = re.compile(rb"(?:\x82[\x9f-\xf1]|\x83[\x40-\x7e]){2}")
_CONSONANTS = re.compile(r"[bcdfghjkmnpqstvwxz][bcdfghkmnpqsvwxz]")
_SAMPLE = 20_000
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_MARKUP = re.compile(
    r"""\s*(<(\?xml|!doctype|html|table|meta)\b|\{\\rtf|\{\s*"|\[\s*[{\["]|BEGIN:VCALENDAR)""", re.I
)


def decode(data: bytes) -> tuple[str, list[str]]:
    """Return the text, and a notice if its encoding had to be guessed."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise SheetError(
            _(
                "This is an old Excel or Word file, or a workbook with a password. "
                "Save it as XLSX or CSV, without a password, and try again."
            )
        )
    if data.startswith((b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"\x1f\x8b")):
        raise unknown_format()
    encoding = _wide_encoding(data) or "utf-8-sig"
    try:
        return data.decode(encoding), []
    except UnicodeDecodeError:
        pass
    text = data.decode(encoding, "replace")
    damaged = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - damaged
    if encoding != "utf-8-sig" or data.startswith(codecs.BOM_UTF8) or sound > damaged:
        return text, [_("Some letters in the file are damaged. They are shown as “\ufffd”.")]
    encoding = _code_page(data[:_SAMPLE])
    notice = _(
        "The file does not say how its letters are stored, so it was read as %(encoding)s. "
        "If any look wrong, save it as “CSV UTF-8” and try again."
    )
    return data.decode(encoding, "replace"), [notice % {"encoding": encoding}]


def check_is_text(text: str) -> None:
    sample = text[:_SAMPLE].rstrip("\x00")
    if _MARKUP.match(sample) or len(_CONTROLS.findall(sample)) > 2 + len(sample) / 50:
        raise unknown_format()


def unknown_format() -> SheetError:
    return SheetError(
        _(
            "This is not a list or a spreadsheet that can be read. "
            "Save it as CSV, XLSX or ODS, or copy the chores and paste them as text."
        )
    )


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each space, digit and Latin letter.
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(1, len(sample) / 20, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(sample: bytes) -> str:
    """Guess the sample's code page.

    A chore list has too few accents for statistics, which only tell whole scripts apart.
    """
    if _KANA.search(sample):
        return "cp932"
    high = sum(byte > 127 for byte in sample)
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    if 2 * in_runs > high:
        # Almost any bytes pass for Korean, but real Korean lists have no Chinese characters.
        korean = not re.search(r"[\u4e00-\u9fff\uf900-\ufaff]", sample.decode("cp949", "ignore"))
        pages = [page for page in _OTHER if korean or page != "cp949"]
        best = from_bytes(sample, cp_isolation=pages).best()
        if best is not None:
            return best.encoding
    texts = {page: sample.decode(page, "replace") for page in dict(_LATIN)}
    odd = {page: _oddities(text) for page, text in texts.items()}
    # A name or two may be from another language, so each foreign letter counts once, and half.
    used = {
        page: {c for c in text.lower() if c.isalpha() and not c.isascii()}
        for page, text in texts.items()
    }
    return min(_LATIN, key=lambda pair: odd[pair[0]] + len(used[pair[0]] - set(pair[1])) / 2)[0]


def _oddities(text: str) -> int:
    """Return how many characters stand where no writer would put them."""
    count = 0
    for match in re.finditer(r"[^\x00-\x7f]", text):
        char, at = match[0], match.start()
        before, after = text[max(at - 1, 0) : at], text[at + 1 : at + 2]
        if char == "\ufffd":
            count += 2
        elif char.isalpha():
            count += char.isupper() and before.islower()
            # To Windows in the West, a Mac's ö is š and a Turkish ş is þ.
            count += char == "š" and bool(_CONSONANTS.fullmatch(before.lower() + after))
            count += char == "þ" and before.isalpha()
        elif char in "¹³":
            count += before.isalpha() or after.isalpha()
        elif char in "‘‚„“†‡‰":
            count += before.isalpha() and (char != "“" or after.isalpha())
        elif char not in "’´–—…×·" and unicodedata.category(char) != "Zs":
            count += after.isalpha() and (before.isalpha() or char in "£¥¯")
    return count

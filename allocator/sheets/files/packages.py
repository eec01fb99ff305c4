"""Checks an XLSX or ODS package before calamine sees it.

calamine allocates the whole rectangle around a sheet's cells and expands every repeat, and a failed
allocation aborts the process (tafia/calamine#693). So the XML is measured here first, as a stream.
"""

import io
import re
import zipfile
from collections import Counter
from dataclasses import dataclass, field
from xml.parsers import expat

from allocator.sheets import limits
from allocator.sheets.files.decoding import unknown_format

# The top row, bottom row and column of cells that are merged downwards, counted from 0.
Merge = tuple[int, int, int]

_MAX_PARTS = 2000
_REFERENCE = re.compile(r"([A-Za-z]{1,7})([0-9]{1,10})")
_ODS_CELLS = ("table:table-cell", "table:covered-table-cell")


@dataclass
class _Usage:
    """What loading the whole workbook would take."""

    cells: int = 0
    text: int = 0
    string_lengths: list[int] = field(default_factory=list)
    string_uses: Counter[int] = field(default_factory=Counter)
    merges: dict[str, list[Merge]] = field(default_factory=dict)


@dataclass(frozen=True)
class Package:
    data: bytes
    is_ods: bool
    # By worksheet. calamine reads merged cells only from XLSX.
    ods_merges: dict[str, list[Merge]]


def checked_package(data: bytes) -> Package:
    """Return a copy of a workbook with only the parts that were measured.

    The copy is what makes the check hold: another zip reader might see other parts or sizes.
    Raises SheetError past a limit, and whatever zipfile or expat raise for a damaged file.
    """
    usage, copy = _Usage(), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(copy, "w") as target:
        parts = {part.filename: part for part in source.infolist()}
        names = {name.lower().replace("\\", "/") for name in parts}
        is_ods = "content.xml" in names
        if len(parts) > _MAX_PARTS or not (is_ods or "xl/workbook.xml" in names):
            raise unknown_format()
        limits.check_unpacked(sum(part.file_size for part in parts.values()))
        for name, part in parts.items():
            if name != "mimetype" and not name.lower().endswith((".xml", ".rels")):
                continue
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise unknown_format()
            with source.open(part) as stream:
                content = stream.read(part.file_size)
            if name == "mimetype":
                if b"spreadsheet" not in content:
                    raise unknown_format()
            elif content:
                (_OdsScan if is_ods else _XlsxScan)(usage).run(content)
            # An ODS copy keeps nothing that would make calamine take it for XLSX.
            if not is_ods or name in ("mimetype", "content.xml", "META-INF/manifest.xml"):
                target.writestr(name, content)
    shared = sum(size * usage.string_uses[i] for i, size in enumerate(usage.string_lengths))
    limits.check_unpacked(usage.text + shared)
    return Package(copy.getvalue(), is_ods, usage.merges)


class _Scan:
    def __init__(self, usage: _Usage) -> None:
        self.usage = usage
        self.row = self.column = self.height = self.width = 0

    def run(self, content: bytes) -> None:
        parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self.start
        parser.EndElementHandler = self.end
        parser.CharacterDataHandler = self.text
        parser.EntityDeclHandler = self.refuse
        parser.AttlistDeclHandler = self.refuse
        parser.Parse(content, True)

    def refuse(self, *_: object) -> None:
        raise ValueError("not something that a spreadsheet program writes")

    def reach(self, row: int, column: int) -> None:
        """Grow the worksheet's range to take in this cell, counted from 1."""
        if row > self.height or column > self.width:
            self.usage.cells -= self.height * self.width
            self.height, self.width = max(row, self.height), max(column, self.width)
            self.usage.cells += self.height * self.width
            limits.check_range(self.width, self.usage.cells)

    def count(self, text: str) -> int:
        if int(text) < 0:
            self.refuse()
        return int(text)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError

    def text(self, text: str) -> None:
        raise NotImplementedError


class _XlsxScan(_Scan):
    """Measures an XLSX part.

    Formatting often runs to the sheet's edge, so only cells with a value count.
    """

    cell_row = 0
    shared = in_string = in_value = False
    value = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self.shared = attributes.get("t") == "s"
            self.cell_row, self.column = self.row + 1, self.column + 1
            if match := _REFERENCE.fullmatch(attributes.get("r", "")):
                self.cell_row, self.column = int(match[2]), 0
                for letter in match[1].upper():
                    self.column = 26 * self.column + ord(letter) - 64
            if "r" in attributes and not (match and self.cell_row):
                self.refuse()
        elif tag in ("v", "is"):
            self.in_value, self.value = self.shared, ""
            self.reach(self.cell_row, self.column)
        elif tag == "row" and "r" in attributes:
            self.row = self.count(attributes["r"]) - 1
        elif tag == "si":
            if self.in_string:
                self.refuse()
            self.in_string = True
            self.usage.string_lengths.append(0)
        elif tag in ("sst", "mergeCells"):
            # calamine may reserve room for as many as these announce.
            for key in ("count", "uniqueCount"):
                limits.check_unpacked(self.count(attributes.get(key) or "0"))

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "row":
            self.row, self.column = self.row + 1, 0
        elif tag == "si":
            self.in_string = False
        elif tag == "v" and self.in_value:
            self.in_value = False
            self.usage.string_uses[self.count(self.value or "0")] += 1

    def text(self, text: str) -> None:
        if self.in_string:
            self.usage.string_lengths[-1] += len(text)
        elif self.in_value:
            self.value += text


class _OdsScan(_Scan):
    """Measures an ODS part.

    Empty rows and cells are repeated to the sheet's edge, so only cells with a value count.
    """

    name = ""
    rows = columns = size = 0
    within = 0  # 1 in a table, 2 in one of its rows, 3 in a cell

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.enter(1)
            self.name = attributes.get("table:name", "")
            self.row = self.height = self.width = 0
        elif tag == "table:table-row":
            self.enter(2)
            self.rows = self.count(attributes.get("table:number-rows-repeated", "1")) or 1
            self.column = 0
        elif tag in _ODS_CELLS:
            self.enter(3)
            self.columns = self.count(attributes.get("table:number-columns-repeated", "1")) or 1
            self.size = sum(
                1 + len(value)
                for key, value in attributes.items()
                if key.startswith("office:") or key == "table:formula"
            )
            if (span := self.count(attributes.get("table:number-rows-spanned", "1"))) > 1:
                merge = (self.row, self.row + span - 1, self.column)
                self.usage.merges.setdefault(self.name, []).append(merge)
        elif self.within == 3:
            self.size += self.count(attributes.get("text:c", "1"))

    def enter(self, level: int) -> None:
        if self.within != level - 1:
            self.refuse()
        self.within = level

    def end(self, tag: str) -> None:
        if tag == "table:table":
            self.within = 0
        elif tag == "table:table-row":
            self.within = 1
            self.row += self.rows
        elif tag in _ODS_CELLS:
            self.within = 2
            self.column += self.columns
            if self.size:
                self.reach(self.row + self.rows, self.column)
                self.usage.text += self.size * self.rows * self.columns

    def text(self, text: str) -> None:
        self.size += len(text)

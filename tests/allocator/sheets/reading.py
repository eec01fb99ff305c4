"""Short views of a Sheet, and workbooks to read."""

import io
import zipfile
from pathlib import Path

from openpyxl import Workbook

from allocator.sheets import describe_frequency

EXAMPLES = Path(__file__).parent / "examples"


def turns(sheet):
    return {chore.name: float(chore.frequency.turns_per_week) for chore in sheet.chores}


def summary(sheet):
    """As in "Mop = weekly @ Kitchen; Bins = Tue"."""
    return "; ".join(
        f"{c.name} = {describe_frequency(c.frequency)}" + (f" @ {c.room}" if c.room else "")
        for c in sheet.chores
    )


def difficult(sheet):
    return {
        person.name: [c.name for c in sheet.chores if person.marks.get(c.name) != "easy"]
        for person in sheet.people
    }


def told(sheet, *words):
    """Whether one notice has all these words."""
    return any(all(word in notice for word in words) for notice in sheet.notices)


def xlsx(worksheets, edit=None):
    book = Workbook()
    book.remove(book.active)
    for name, rows in worksheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def package(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def parts_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def ods_cell(text, attributes=""):
    if text == "":
        return f"<table:table-cell {attributes}/>"
    kind = '"string"' if isinstance(text, str) else f'"float" office:value="{text}"'
    return (
        f"<table:table-cell office:value-type={kind} {attributes}>"
        f"<text:p>{text}</text:p></table:table-cell>"
    )


def ods_row(*cells, repeat=1):
    content = "".join(c if str(c).startswith("<table:") else ods_cell(c) for c in cells)
    return f'<table:table-row table:number-rows-repeated="{repeat}">{content}</table:table-row>'


def ods(*rows):
    urn = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{name}="{urn}:{name}:1.0"' for name in ("office", "table", "text"))
    return package(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f'<manifest:manifest xmlns:manifest="{urn}:manifest:1.0"/>',
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet1">{"".join(rows)}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )

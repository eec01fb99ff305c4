import pytest

from allocator.sheets import MAX_BYTES, MAX_ROWS, SheetError, read_file, read_sheet
from tests.allocator.sheets.reading import package, told, xlsx


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Küche aufräumen", "Spülen – groß"]),
        ("cp1252", ["Niño’s room", "Pay £5 “kitty”"]),
        ("cp1252", ["Lavar a louça", "Limpar o fogão"]),
        ("cp1250", ["Umyć podłogę", "Wynieść śmieci"]),
        ("cp1251", ["Мыть посуду", "Вынести мусор", "Пылесосить комнату"]),
        ("cp1253", ["Πλύσιμο πιάτων", "Σκούπισμα στο σαλόνι", "Καθάρισμα μπάνιου"]),
        ("cp1250", ["Mycie naczyń", "Śmieci, łazienka"]),
        ("cp1254", ["Bulaşık yıka", "Çöpü çıkar"]),
        ("cp1254", ["Yatağı topla"]),
        ("cp1257", ["Išnešti šiukšles", "Siurbti kambarį"]),
        ("cp1257", ["Mazgāt traukus", "Slaucīt putekļus", "Izņemt veļu"]),
        ("cp1257", ["Nõude pesu", "Köögi koristus"]),
        ("cp1250", ["Umýt nádobí", "Vynést koš"]),
        ("cp1252", ["Þvo þvott", "Ryksuga eldhúsið"]),
        ("cp1252", ["Zoë’s room", "Åsa’s bins", "Café"]),
        ("mac_roman", ["Küche aufräumen", "Müll rausbringen"]),
        ("mac_roman", ["Böden wischen", "Wäsche"]),
        ("mac_roman", ["Möbel abstauben"]),
        ("cp850", ["Küche aufräumen", "Böden"]),
        ("gb18030", ["洗碗", "倒垃圾", "扫地"]),
        ("cp949", ["설거지", "청소"]),
        ("cp932", ["皿洗い", "ゴミ出し"]),
        ("cp932", ["お皿を洗う", "ゴミを出す", "お風呂の掃除"]),
    ],
)
def test_a_code_page_is_worked_out_and_told(encoding, names):
    text = "Chore;How often\n" + "".join(f"{name};daily\n" for name in names)
    sheet = read_sheet(text.encode(encoding))
    assert [chore.name for chore in sheet.chores] == names
    assert told(sheet, encoding, "UTF-8")


def test_one_damaged_byte_does_not_spoil_the_rest():
    sheet = read_sheet("Café\nZoë\n".encode() + b"Mop\xff")
    assert [chore.name for chore in sheet.chores] == ["Café", "Zoë", "Mop\ufffd"]
    assert told(sheet, "damaged")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"%PDF-1.7\nMop", "CSV, XLSX or ODS"),
        (b"\x89PNG\r\n", "CSV, XLSX or ODS"),
        (bytes(range(256)) * 4, "CSV, XLSX or ODS"),
        (b"<!DOCTYPE html><p>Mop", "CSV, XLSX or ODS"),
        (b'{"chores": ["Mop"]}', "CSV, XLSX or ODS"),
        (package({"word/document.xml": "<a/>"}), "CSV, XLSX or ODS"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old Excel"),
        (xlsx({"Sheet": [["Mop"]]})[:900], "damaged"),
    ],
    ids=["pdf", "png", "binary", "html", "json", "docx", "xls", "cut short"],
)
def test_another_format_is_refused_with_what_to_do(data, message):
    with pytest.raises(SheetError, match=message):
        read_sheet(data)


@pytest.mark.parametrize(("header", "row"), [("", "Job no{}\n"), ("Chore,Repeat\n", "c{},daily\n")])
def test_the_row_limit_is_exact(header, row):
    text = header + "".join(map(row.format, range(MAX_ROWS)))
    assert len(read_sheet(text).chores) == MAX_ROWS
    with pytest.raises(SheetError, match="5,000 rows"):
        read_sheet(text + row.format("x"))


def test_the_size_limit_counts_bytes():
    with pytest.raises(SheetError, match="2 MB"):
        read_sheet("é" * (MAX_BYTES // 2 + 1))


def test_a_very_wide_table_is_refused():
    with pytest.raises(SheetError, match="500 columns"):
        read_sheet("Chore" + ",Ada" * 500 + "\nMop" + ",easy" * 500)


def test_a_file_that_cannot_be_had_is_a_sheet_error(tmp_path):
    (tmp_path / "large.csv").write_bytes(b"a" * (MAX_BYTES + 1))
    for name, message in [("large.csv", "2 MB"), ("gone.csv", "gone.csv"), (".", "not be opened")]:
        with pytest.raises(SheetError, match=message):
            read_file(tmp_path / name)

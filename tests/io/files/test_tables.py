import csv
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearlife.errors import InputError
from gearlife.io.files.tables import TableOptions, open_table, parse_number, table_from

FLEET = TableOptions(header_has="id")


def read(data, options=None):
    with table_from(io.BytesIO(data if isinstance(data, bytes) else data.encode()), options) as table:
        return table, list(table.rows())


def workbook(formats=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell, shown in (formats or {}).items():
            sheet[cell].number_format = shown
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
def test_cells_stay_text_and_rows_keep_their_numbers(separator):
    text = 'Fleet 2024,,\n\nID,site,hours\n007,"North\nfield",\n# sold\n,,\n#12,,5\n'.replace(",", separator)
    table, rows = read(text, FLEET)
    assert table.header == ("ID", "site", "hours")
    assert rows == [(4, ("007", "North\nfield", ""), ""), (8, ("#12", "", "5"), "")]


def test_no_name_or_cell_is_lost_as_a_comment():
    _, rows = read("id,site,hours\n#T-12,North // South,5\n#sold: T-13\nT-14,East,7 // checked\n", FLEET)
    assert [row.cells for row in rows] == [("#T-12", "North // South", "5"), ("T-14", "East", "7")]


@pytest.mark.parametrize(
    "text",
    ["```csv\nid,hours\nA,5\n```\n", "id\n~~~\nA\n~~~\n", "| id | hours |\n|:---|---:|\n| A | 5 |\n"],
)
def test_markdown_fences_and_rules_are_no_rows(text):
    table, (row,) = read(text, FLEET)
    assert row.cells[table.header.index("id")] == "A"


@pytest.mark.parametrize(
    ("codec", "sites"),
    [("gbk", "上海"), ("gbk", "一号 二号机组 内蒙古"), ("cp949", "서울 부산"), ("cp932", "東京 大阪")],
)
def test_east_asian_text_is_not_read_as_cyrillic(codec, sites):
    table, (row,) = read(f"id,site\nA,{sites}\n".encode(codec), FLEET)
    assert row.cells == ("A", sites)
    assert sites[:2] in table.notes[0].message


@pytest.mark.parametrize(
    ("codec", "site"),
    [("cp1251", "Урал"), ("cp1251", "КрАЗ"), ("cp1251", "Момент кН·м"), ("cp1251", "«Київ»"), ("cp1252", "Größe")],
)
def test_words_that_would_also_pass_as_east_asian_are_read(codec, site):
    assert read(f"id,site\nA,{site}\n".encode(codec), FLEET)[1][0].cells == ("A", site)


def test_a_table_of_text_alone():
    table, rows = read("name;site\nA;North, upper\nB;South\n")
    assert (table.header, [row.cells for row in rows]) == (("name", "site"), [("A", "North, upper"), ("B", "South")])


def test_a_long_row_is_marked_and_the_rest_are_read():
    _, rows = read("id,hours\nA,1,5\nB,2\nC\n", FLEET)
    assert "has 3 cells" in rows[0].fault
    assert rows[1:] == [(3, ("B", "2"), ""), (4, ("C", ""), "")]


def test_a_traverse_with_a_row_of_units():
    table, rows = read("Lab report 17\nDepth;Hardness\n[mm];[HV]\n0,1;712\n1,250;480\n".encode("utf-16"))
    assert (table.header, table.units) == (("Depth", "Hardness"), ("[mm]", "[HV]"))
    assert [parse_number(row.cells[0], table.decimal) for row in rows] == [0.1, 1.25]


@given(st.lists(st.lists(st.text('ab ,;"\n1é', max_size=5), min_size=2, max_size=2), min_size=1, max_size=5))
def test_what_the_csv_module_writes_comes_back(rows):
    rows = [[f"T{number}", *row] for number, row in enumerate(rows)]
    csv.writer(text := io.StringIO()).writerows([["id", "a", "b"], *rows])
    assert [list(row.cells) for row in read(text.getvalue(), FLEET)[1]] == [[c.strip() for c in row] for row in rows]


@pytest.mark.parametrize("line", ["{0},{0}.5\n", '"{0}","{0}.5",\n', "  {0}   {0}.5\n", '{0},"{0}.5\n"\n'])
def test_rows_far_into_a_file_are_read_like_the_first(line, monkeypatch):
    monkeypatch.setattr("gearlife.io.files.text_table._HEAD_CHARACTERS", 500)
    monkeypatch.setattr("gearlife.io.files.text_table._BLOCK_BYTES", 201)
    monkeypatch.setattr("gearlife.io.files.text_table._SMALLEST_BLOCK", 30)
    lines = [line.format(number) + "# note\n\n" * (number % 97 == 96) for number in range(300)]
    text = ("a,b\n" if "," in line else "a b\n") + "".join(lines)
    _, rows = read(text.replace("\n", "\r\n"))
    assert [row.cells for row in rows] == [(f"{number}", f"{number}.5") for number in range(300)]
    assert rows[-1].number == text.count("\n") - line.count("\n") + 1


def test_a_code_page_that_first_shows_late(monkeypatch):
    monkeypatch.setattr("gearlife.io.files.text_table._HEAD_CHARACTERS", 50)
    assert read(("id,site\n" + "A,x\n" * 50 + "B,Север\n").encode("cp1251"), FLEET)[1][-1].cells == ("B", "Север")


def test_a_workbook():
    rows = [["Fleet"], [], ["id", "hours", "severity"], [7, 1.234, 1.1], ["008", None, "=B4*2"]]
    data = workbook({"A4": "000", "C4": "0%"}, Notes=[["Read me", 1]], Fleet=rows)
    table, found = read(data, FLEET)
    assert table.sheet == "Fleet"
    assert found == [(4, ("007", "1.234", "110%"), ""), (5, ("008", "", "=B4*2"), "")]
    assert [parse_number(cell, "comma") for cell in found[0].cells] == [7, 1.234, 1.1]
    with pytest.raises(InputError, match="formula with no saved value"):
        parse_number(found[1].cells[2])


def test_several_sheets_need_a_name():
    data = workbook(One=[["a"], [1]], Two=[["a"], [2]])
    with pytest.raises(InputError, match="name one of 'One', 'Two'"):
        read(data)
    assert read(data, TableOptions(sheet="two"))[1][0].cells == ("2",)
    with pytest.raises(InputError, match="no sheet 'Three'"):
        read(data, TableOptions(sheet="Three"))


def repacked(change):
    source = zipfile.ZipFile(io.BytesIO(workbook(One=[["a"], [1], [2]])))
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, change(source.read(name)) if "sheet1" in name else source.read(name))
    return saved.getvalue()


def test_a_wrong_declared_size_loses_no_row():
    assert len(read(repacked(lambda xml: xml.replace(b'ref="A1:A3"', b'ref="A1:A2"')))[1]) == 2


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda xml: xml + b" " * 2**23, "200 times its size"),
        (lambda xml: xml[:-40], "not a readable xlsx"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "not a readable xlsx"),
    ],
)
def test_bad_workbooks(change, words):
    with pytest.raises(InputError, match=words):
        read(repacked(change))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "is empty"),
        (b'a,b\n1,2\n3,"4\n5,6\n', "row 3 opens a quote"),
        (b"1," * 2**20, "line of over"),
        (b"1," * 30_000, "20,000 columns"),
        (b"\xd0\xcf\x11\xe0\0\0", "not a readable xls"),
        (b"PK\x03\x04 cut off", "not a readable xlsx"),
        (b"<html><table>", "HTML"),
    ],
    ids=lambda value: repr(value[:12]),
)
def test_refusals_name_the_file(tmp_path, data, words):
    (path := tmp_path / "table.csv").write_bytes(data)
    with pytest.raises(InputError, match=words) as caught, open_table(path) as table:
        list(table.rows())
    assert caught.value.source == str(path)

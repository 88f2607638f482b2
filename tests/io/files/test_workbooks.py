import datetime
import io
import zipfile

import openpyxl
import pytest
import xlwt

from gearlife.errors import InputError
from gearlife.io.files.tables import TableOptions, parse_number, table_from
from gearlife.io.files.workbooks.cells import cell_text

# Each cell is its value and number format. B1:C1, A1:A2, D1:D2 and C3:C4 are merged, and row 4 is hidden.
CELLS = [
    [("Load", ""), ("Motor", ""), None, ("Duration", "")],
    [None, ("Torque", ""), ("Speed [rpm]", ""), None],
    [(0.25, "0%_);\\(0%\\)"), (1.234, '0.0" kNm"'), (1450, "0"), (1.25, "[h]:mm")],
    [(1.5, "0%"), (2500, '0.0," kNm"'), None, (1.5, "h:mm")],
]
MERGED = [(0, 0, 1, 2), (0, 1, 0, 0), (0, 1, 3, 3), (2, 3, 2, 2)]
ODS = """<office:document-content xmlns:office="o" xmlns:table="t" xmlns:text="x" xmlns:number="n" xmlns:style="s">
<number:number-style style:name="N1"><number:number number:decimal-places="1"/><number:text> kNm</number:text>
</number:number-style><number:number-style style:name="N2"><number:number number:display-factor="1000"/>
<number:text> kNm</number:text></number:number-style>
<style:style style:name="a" style:data-style-name="N1"/><style:style style:name="b" style:data-style-name="N2"/>
<table:table table:name="Loads"><table:table-row>
<table:table-cell table:number-rows-spanned="2"><text:p>Load</text:p></table:table-cell>
<table:table-cell table:number-columns-spanned="2"><text:p>Motor</text:p></table:table-cell><table:covered-table-cell/>
<table:table-cell table:number-rows-spanned="2"><text:p>Duration</text:p></table:table-cell>
</table:table-row><table:table-row><table:covered-table-cell/>
<table:table-cell><text:p>Torque</text:p></table:table-cell>
<table:table-cell><text:p>Speed<text:s/>[rpm]</text:p></table:table-cell></table:table-row><table:table-row>
<table:table-cell office:value-type="percentage" office:value="0.25"/>
<table:table-cell office:value-type="float" office:value="1.234" table:style-name="a"/>
<table:table-cell office:value-type="float" office:value="1450" table:number-rows-spanned="2"/>
<table:table-cell office:value-type="time" office:time-value="PT30H00M00S"/>
</table:table-row><table:table-row table:visibility="collapse">
<table:table-cell office:value-type="percentage" office:value="1.5"/>
<table:table-cell office:value-type="float" office:value="2500" table:style-name="b"/><table:covered-table-cell/>
<table:table-cell office:value-type="time" office:time-value="PT36H00M00S"/></table:table-row>
<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="1024"/>
</table:table-row></table:table></office:document-content>"""


def read(data, **options):
    with table_from(io.BytesIO(data), TableOptions(**options)) as table:
        return table, [row.cells for row in table.rows()]


def saved(book):
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def xlsx():
    sheet = openpyxl.Workbook().active
    for row, cells in enumerate(CELLS, start=1):
        for column, cell in enumerate(cells, start=1):
            if cell:
                sheet.cell(row, column, cell[0]).number_format = cell[1] or "General"
    for top, bottom, left, right in MERGED:
        sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    sheet.row_dimensions[4].hidden = True
    return saved(sheet.parent)


def xls():
    sheet = (book := xlwt.Workbook()).add_sheet("Loads")
    for row, cells in enumerate(CELLS):
        for column, cell in enumerate(cells):
            if cell:
                sheet.write(row, column, cell[0], xlwt.easyxf(num_format_str=cell[1] or "General"))
    for merged in MERGED:
        sheet.merge(*merged)
    sheet.row(3).hidden = True
    return saved(book)


def ods(content=ODS):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", content)
    return stream.getvalue()


def sheet_of(rows, *merged):
    sheet = openpyxl.Workbook().active
    for row in rows:
        sheet.append(row)
    for cells in merged:
        sheet.merge_cells(cells)
    return sheet


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_sheet_reads_as_it_is_shown(write):
    table, rows = read(write())
    assert table.format == write.__name__
    assert table.header == ("Load", "Motor Torque", "Motor Speed", "Duration")
    assert table.units == ("", "kNm", "rpm", "")
    assert [[*map(parse_number, row[:3]), row[3]] for row in rows] == [
        [0.25, 1.234, 1450, "30:00:00"],
        [1.5, 2.5, 1450, "36:00:00"],
    ]
    (note,) = table.notes
    assert "hidden rows, which were read like the others: 4" in note.message


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (0.1, "0.0%;[Red]-0.0%", "10%"),
        (-0.1, "0.0% ;\\(0.0%\\)", "-10%"),
        (25, '0" %"', "25%"),
        (25, "0\\%", "25%"),
        (41_000, "#,##0", "41000"),
        (41_000, '#,##0,"k"', "41000"),
        (41_000, "#,##0,", "41"),
        (41_000, "#,##0\\ \\h", "41000 h"),
        (1450, 'General" 1/min"', "1450 1/min"),
        (900, '[>=1000]0.0," kN m";0" N m"', "900 N m"),
        (1900, '[>=1000]0.0," kN m";0" N m"', "1.9 kN m"),
        (5, '_-* #,##0.00\\ [$€-407]_-;\\-* #,##0.00\\ [$€-407]_-;_-* "-"??_-', "5"),
        (1.5e6, "0.00E+00", "1500000"),
        (datetime.timedelta(hours=41_000, minutes=30), "[h]:mm", "41000:30:00"),
    ],
)
def test_number_formats(value, number_format, text):
    assert cell_text(value, number_format) == text


def test_what_is_passed_over_is_named():
    sheet = sheet_of([["Torque", "Hours", "Check"], [1000, 5, "=A2", None, 7], [2000, None, 1]], "B2:B3")
    sheet["A3"].number_format = "0,"
    sheet.column_dimensions["C"].hidden = True
    old = sheet.parent.create_sheet("Old")
    old.append([1])
    old.sheet_state = "hidden"
    said = " ".join(note.message for note in read(saved(sheet.parent))[0].notes)
    for words in (
        "not 'Old'",
        "no saved value, in C2",
        "as shown, in A3",
        "all of it, in B2",
        "read, in E2",
        "others: C",
    ):
        assert words in said


def test_merged_cells_make_no_rows_and_no_values_of_their_own():
    rows = [["id", "site", "hours"], ["North"], ["A1", "Quarry", 5], [], ["A2", None, 6]]
    table, found = read(saved(sheet_of(rows, "A2:C2", "A3:A4", "C3:C4", "B3:B5").parent), header_has="id")
    assert found == [("North", "", ""), ("A1", "Quarry", "5"), ("A2", "Quarry", "6")]
    assert not table.notes


def test_a_merged_title_is_no_part_of_the_header():
    rows = [["Torque test [kNm]"], ["M", "n"], [1, 2]]
    assert read(saved(sheet_of(rows, "A1:B1").parent))[0].header == ("M", "n")


def test_repeated_rows_count_towards_the_limit():
    content = ODS.replace('table:visibility="collapse"', 'table:number-rows-repeated="999999999"')
    with pytest.raises(InputError, match="more than 5,000,000 cells"):
        read(ods(content))

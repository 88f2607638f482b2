"""OpenDocument spreadsheets, as LibreOffice saves them."""

import datetime
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from gearlife.io.files.layout import TableOptions
from gearlife.io.files.numbers import UnsavedFormula
from gearlife.io.files.opening import check_expansion, damage_explained
from gearlife.io.files.table import MAX_COLUMNS, Table
from gearlife.io.files.timestamps import duration_s
from gearlife.io.files.workbooks.cells import cell_text
from gearlife.io.files.workbooks.sheets import MAX_HELD_CELLS, Merged, Sheet, table_in, too_many_cells

MAX_ODS_TEXT_BYTES = 256 * 2**20


@contextmanager
def open_table(stream: IO[bytes], options: TableOptions) -> Iterator[Table]:
    book = _Book()
    with damage_explained("ods workbook"), zipfile.ZipFile(stream) as archive:
        for part in (archive.getinfo(name) for name in ("styles.xml", "content.xml") if name in archive.namelist()):
            check_expansion(part.file_size, part.compress_size, MAX_ODS_TEXT_BYTES)
            with archive.open(part) as xml:
                book.read(xml)
    yield table_in(book.sheets, options, "ods")


def _local(name: str) -> str:
    return name.rpartition("}")[2]


class _Book:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._formats: dict[str, str] = {}
        """Number formats as Excel writes them, by the name of a number style or of a cell style."""
        self._hidden_styles: set[str] = set()
        self._cells = 0
        self._start_sheet()

    def _start_sheet(self) -> None:
        self._rows: list[tuple[int, list[str]]] = []
        self._sheet = Sheet("", True, self._rows)
        self._column_styles: list[str] = []
        self._number = 1

    def read(self, xml: IO[bytes]) -> None:
        for _, element in iterparse(xml):
            element.tag = tag = _local(element.tag)
            element.attrib = given = {_local(name): value for name, value in element.attrib.items()}
            if tag == "number-style":
                self._formats[given.get("name", "")] = self._number_format(element)
            elif tag == "style":
                inherited = given.get("data-style-name") or given.get("parent-style-name", "")
                self._formats[given.get("name", "")] = self._formats.get(inherited, "")
                if any(child.get("display") == "false" for child in element):
                    self._hidden_styles.add(given.get("name", ""))
            elif tag == "table-column":
                first, count = len(self._column_styles), int(given.get("number-columns-repeated", 1))
                self._column_styles += [given.get("default-cell-style-name", "")] * min(count, MAX_COLUMNS - first)
                if given.get("visibility", "visible") != "visible":
                    self._sheet.hidden_columns.append(range(first, first + count))
            elif tag == "table-row":
                self._add_row(element)
                element.clear()
            elif tag == "table":
                self._sheet.title = given.get("name", "")
                self._sheet.visible = given.get("style-name") not in self._hidden_styles
                self.sheets.append(self._sheet)
                self._start_sheet()
                element.clear()

    def _number_format(self, style: Element) -> str:
        sections = [""]
        for part in style:
            if part.tag == "text":
                sections[-1] += f'"{part.text or ""}"'
            elif part.tag == "map":
                condition = part.get("condition", "").removeprefix("value()")
                sections.insert(-1, f"[{condition}]{self._formats.get(part.get('apply-style-name', ''), '')}"[:100])
            elif part.tag.endswith("number"):
                digits = (
                    "0.0"
                    if part.get("decimal-places") != "0"
                    else "0" * min(int(part.get("min-integer-digits", 1)), 30)
                )
                sections[-1] += (digits or "#") + "," * (part.get("display-factor", "").count("0") // 3)
        return ";".join(sections)

    def _add_row(self, row: Element) -> None:
        cells: list[str] = []
        column = 0
        for cell in row:
            count = int(cell.get("number-columns-repeated", 1))
            default = self._column_styles[column] if column < len(self._column_styles) else ""
            if cell.tag == "table-cell" and (text := self._text(cell, cell.get("style-name", default))):
                if column + count > MAX_COLUMNS:
                    raise too_many_cells()
                cells += [""] * (column - len(cells)) + [text] * count
                down, across = (max(1, int(cell.get(f"number-{way}-spanned", 1))) for way in ("rows", "columns"))
                if down * across > 1:
                    self._sheet.merged.append(
                        Merged(range(self._number, self._number + down), range(column, column + across))
                    )
            column += count
        numbers = range(self._number, self._number + max(1, int(row.get("number-rows-repeated", 1))))
        self._number, self._cells = numbers.stop, self._cells + max(1, len(cells) * len(numbers))
        if self._cells > MAX_HELD_CELLS:
            raise too_many_cells()
        if cells:
            self._rows += [(number, list(cells)) for number in numbers]
            self._sheet.hidden_rows.update(numbers if row.get("visibility", "visible") != "visible" else ())

    def _text(self, cell: Element, style: str) -> str:
        kind = cell.get("value-type")
        if kind in ("float", "currency", "percentage") and "value" in cell.attrib:
            return cell_text(
                float(cell.attrib["value"]), "0%" if kind == "percentage" else self._formats.get(style, "")
            )
        if kind == "date":
            return cell_text(datetime.datetime.fromisoformat(cell.attrib["date-value"]))
        if kind == "time" and (seconds := duration_s(cell.attrib["time-value"])) is not None:
            return cell_text(datetime.timedelta(seconds=seconds))
        if kind == "boolean":
            return cell.get("boolean-value", "")
        for space in cell.iter("s"):
            space.text = " "
        paragraphs = ["".join(paragraph.itertext()) for paragraph in cell.findall("p")]
        if not (kind or paragraphs) and "formula" in cell.attrib:
            return UnsavedFormula(re.sub(r"^\w+:", "", cell.attrib["formula"]))
        return "\n".join(paragraphs).strip()

"""What reading a load file gives."""

from pydantic import Field

from gearlife.case.load import SpectrumRow
from gearlife.io.loads.headings import Role
from gearlife.result.columns import ColumnUse
from gearlife.result.parts import Note, Record


class Extent(Record):
    """Over the rows that were read, each row counting once."""

    min: float
    mean: float
    max: float


class SkippedRows(Record):
    reason: str
    rows: int
    first_row: int = Field(description="The line of a text file, or the row of a sheet")


class TakenColumn(Record):
    name: str = Field(description="Empty in a file with no header")
    number: int = Field(description="Counted from 1")
    unit: str | None
    guessed: bool = Field(description="True where the column was not named, and was the only one that fits")


class FileSummary(Record):
    name: str
    format: str
    sheet: str | None
    columns: dict[Role, TakenColumn]
    rows_read: int
    skipped: tuple[SkippedRows, ...]
    hours: float | None = Field(description="The time that the rows cover; null where the file has no unit of time")
    share: float = Field(description="This file's part of the spectrum's time, from 0 to 1")
    column_uses: tuple[ColumnUse, ...] = Field((), description="What became of each column of the file")
    idle_rpm: float | None = Field(None, description="Below this speed, power gave no torque; null for a torque")


class Summary(Record):
    description: str = Field(description="The files, columns and units that were taken, in words")
    rows_read: int = Field(description="Rows that went into the spectrum")
    rows_skipped: int = Field(description="Rows left out; blank lines, comments and repeated headers do not count")
    skipped: tuple[SkippedRows, ...]
    torque_nm: Extent
    speed_rpm: Extent = Field(description="Without its sign")
    hours: float | None = Field(description="Recorded in all files; null where one has no unit of time")
    revolutions: float | None = Field(description="Recorded in all files; null where one has no unit of time")
    files: tuple[FileSummary, ...]
    warnings: tuple[Note, ...]
    mean_torque_nm: float | None = Field(None, description="Weighted by time")
    mean_speed_rpm: float | None = Field(None, description="Weighted by time, without its sign")
    columns_in_words: tuple[str, ...] = Field(
        (), description="What became of each column, for each file of which `description` does not say it all"
    )


class Spectrum(Record):
    """Rows for `load.spectrum`, and how they were got."""

    spectrum: tuple[SpectrumRow, ...]
    summary: Summary


class FileColumn(Record):
    name: str
    number: int = Field(description="Counted from 1")
    unit: str | None = Field(description="As understood; null where the file gives none, or an unknown one")
    unit_as_written: str
    holds: str = Field(description="number, timestamp, text or empty")


class FileColumns(Record):
    """What a load file holds, for choosing its columns."""

    name: str
    format: str
    sheet: str | None
    columns: tuple[FileColumn, ...]
    candidates: dict[Role, tuple[int, ...]] = Field(description="For each role, the numbers of the columns that fit")

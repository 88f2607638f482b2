"""From load files to one spectrum."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import IO, Any

import numpy as np

from gearlife.case.load import SpectrumRow
from gearlife.case.load_file import MAX_FILES, FileOptions, LoadFile
from gearlife.case.problems import validated
from gearlife.case.schema import LARGEST_NUMBER
from gearlife.errors import InputError
from gearlife.io.files.opening import naming, open_file
from gearlife.io.loads.binning import STANDSTILL_RPM, TimeAtLevels, bin_levels
from gearlife.io.loads.columns import Chosen, candidates
from gearlife.io.loads.formats import open_source
from gearlife.io.loads.reader import Progress, read_record, read_records
from gearlife.io.loads.record import Extremes, LoadRecord
from gearlife.io.loads.summary import (
    Extent,
    FileColumn,
    FileColumns,
    FileSummary,
    SkippedRows,
    Spectrum,
    Summary,
    TakenColumn,
)
from gearlife.result.columns import UNUSED, uses_in_words
from gearlife.result.parts import Note

AnyPath = str | PathLike[str]


def _no_progress(fraction: float) -> None:
    """Nobody is watching."""


def read_spectrum(
    path: AnyPath | Sequence[AnyPath],
    *,
    weights: Sequence[float] | None = None,
    on_progress: Progress | None = None,
    **options: Any,
) -> Spectrum:
    """The spectrum of a load file, or of several whose shares of the time are `weights`.

    `options` are the keys of `load.file` in a case: `torque_column`, `torque_unit`, `speed_rpm` and so on.
    Memory does not grow with the length of a record.
    """
    paths = [path] if isinstance(path, str | PathLike) else list(path)
    check_file_count(len(paths), "path")
    if weights is not None and len(weights) != len(paths):
        raise InputError(f"there are {len(weights)} for {len(paths)} files; give one for each", "weight")
    files = [
        validated(LoadFile, options | {"path": str(Path(path)), "weight": weight})
        for path, weight in zip(paths, [None] * len(paths) if weights is None else weights, strict=True)
    ]
    report, records = on_progress or _no_progress, list[LoadRecord]()
    for file in files:
        records.append(read_file(Path(file.path), file, lambda part: report((len(records) + part) / len(files))))
    with naming(files[0].path if len(files) == 1 else ""):
        return spectrum_of(records, [file.weight for file in files])


def read_spectrum_stream(stream: IO[bytes], name: str, options: FileOptions) -> Spectrum:
    """The spectrum of a file that is open and seekable, such as an upload. `name` is only a label."""
    name = _printable(name)
    with naming(name):
        return spectrum_of([read_record(stream, name, options, _no_progress)], [None])


def list_columns(stream: IO[bytes], name: str, options: FileOptions) -> FileColumns:
    """The columns of a load file and what each could be. Only the start of the file is read."""
    name = _printable(name)
    with naming(name), open_source(stream, name, options) as source:
        columns = tuple(
            FileColumn(
                name=column.title,
                number=column.index + 1,
                unit=column.heading.unit.name if column.heading.unit else None,
                unit_as_written=column.heading.unit_text,
                holds=column.kind,
            )
            for column in source.columns
        )
        fitting = candidates(source.columns).items()
        numbers = {role: tuple(column.index + 1 for column in found) for role, found in fitting}
        return FileColumns(name=name, format=source.format, sheet=source.sheet, columns=columns, candidates=numbers)


def check_file_count(count: int, key: str) -> None:
    if not 1 <= count <= MAX_FILES:
        raise InputError(f"names {count} files; give from 1 to {MAX_FILES}", key)


def read_file(path: Path, options: FileOptions, progress: Progress = _no_progress) -> LoadRecord:
    with open_file(path) as stream, naming(str(path)):
        return read_record(stream, _printable(path.name), options, progress)


def read_selections(path: Path, each: Sequence[FileOptions]) -> list[LoadRecord | InputError]:
    """One reading of a file, for options that differ in `where`."""
    try:
        with open_file(path) as stream, naming(str(path)):
            found = read_records(stream, _printable(path.name), each, _no_progress)
    except InputError as error:
        return [error] * len(each)
    return [one.in_file(str(path)) if isinstance(one, InputError) else one for one in found]


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else "?" for character in text[:100])


def spectrum_of(records: Sequence[LoadRecord], weights: Sequence[float | None]) -> Spectrum:
    """Without weights, each file counts for the time that it covers."""
    parts = [_weighted(record, weight, weights) for record, weight in zip(records, weights, strict=True)]
    levels = TimeAtLevels.joined(parts)
    if not np.any((levels.time > 0) & (levels.speed_rpm >= STANDSTILL_RPM)):
        raise InputError("the gears never turn; at least one row needs a speed and some time")
    spectrum = bin_levels(*levels)
    shares = spectrum.time / spectrum.time.sum() if spectrum.time.max() > LARGEST_NUMBER else spectrum.time
    rows = zip(spectrum.torque_nm.tolist(), spectrum.speed_rpm.tolist(), shares.tolist(), strict=True)
    return Spectrum(
        spectrum=tuple(SpectrumRow(torque_nm=torque, speed_rpm=speed, share=share) for torque, speed, share in rows),
        summary=_summary(records, [float(part.time.sum() / levels.time.sum()) for part in parts]),
    )


def _weighted(record: LoadRecord, weight: float | None, weights: Sequence[float | None]) -> TimeAtLevels:
    levels = record.levels
    is_series = record.is_series
    if is_series and len(levels.time) < 1000:
        pairs, place = np.unique(np.array([-levels.torque_nm, levels.speed_rpm]), axis=1, return_inverse=True)
        levels = TimeAtLevels(0.0 - pairs[0], pairs[1], np.bincount(place.ravel(), levels.time).astype(float))
    if len(weights) == 1:
        scale = (record.hours_per_unit or 1.0) if is_series else 1.0
    elif weight is not None:
        scale = weight / (levels.time.sum() or 1.0)
    elif any(other is not None for other in weights):
        raise InputError(f"is missing for {record.name}; give every file a weight, or none", "weight")
    elif record.hours_per_unit is None:
        raise InputError(f"is missing, and {record.name} does not say how long it lasts; give each file one", "weight")
    else:
        scale = record.hours_per_unit
    return levels._replace(time=levels.time * scale)


def _summary(records: Sequence[LoadRecord], shares: Sequence[float]) -> Summary:
    files = tuple(_file_summary(record, share) for record, share in zip(records, shares, strict=True))
    skipped = tuple(
        rows if len(files) == 1 else rows.model_copy(update={"reason": f"{file.name}: {rows.reason}"})
        for file in files
        for rows in file.skipped
    )
    rows_read = sum(record.rows for record in records)
    timed = all(file.hours is not None for file in files)
    revolutions = sum(
        60 * (record.hours_per_unit or 0) * float(np.sum(part.speed_rpm * part.time))
        for record in records
        for part in record.parts
    )
    return Summary(
        description="; ".join(
            _in_words(record, share, len(files) > 1) for record, share in zip(records, shares, strict=True)
        ),
        rows_read=rows_read,
        rows_skipped=sum(rows.rows for rows in skipped),
        skipped=skipped,
        torque_nm=_extent([record.torques for record in records], rows_read),
        speed_rpm=_extent([record.speeds for record in records], rows_read),
        hours=sum(file.hours or 0 for file in files) if timed else None,
        revolutions=revolutions if timed else None,
        files=files,
        warnings=tuple(
            Note(code=note.code, message=f"{record.name}: {note.message}")
            for record in records
            for note in record.choice.warnings
        ),
        mean_torque_nm=_timed_mean([record.torques for record in records], records, shares),
        mean_speed_rpm=_timed_mean([record.speeds for record in records], records, shares),
        columns_in_words=tuple(
            f"Columns of {record.name}: {uses_in_words(record.uses)}"
            for record in records
            if any(column.use == UNUSED or column.reason for column in record.uses)
        ),
    )


def _timed_mean(seen: Sequence[Extremes], records: Sequence[LoadRecord], shares: Sequence[float]) -> float:
    parts = zip(seen, records, shares, strict=True)
    return sum(share * one.timed_total / float(record.levels.time.sum()) for one, record, share in parts if share)


def _extent(ranges: Sequence[Extremes], rows: int) -> Extent:
    low, high = min(seen.low for seen in ranges), max(seen.high for seen in ranges)
    return Extent(min=low, mean=min(max(sum(seen.total for seen in ranges) / rows, low), high), max=high)


def _file_summary(record: LoadRecord, share: float) -> FileSummary:
    return FileSummary(
        name=record.name,
        format=record.format,
        sheet=record.sheet,
        columns={
            chosen.role: TakenColumn(
                name=chosen.column.title, number=chosen.column.index + 1, unit=chosen.unit, guessed=chosen.guessed
            )
            for chosen in record.choice.chosen
        },
        rows_read=record.rows,
        skipped=tuple(
            SkippedRows(reason=reason, rows=rows, first_row=first)
            for reason, (rows, first) in record.skips.by_reason.items()
        ),
        hours=record.hours_per_unit and record.hours_per_unit * float(record.levels.time.sum()),
        share=share,
        column_uses=record.uses,
        idle_rpm=record.idle_rpm,
    )


def _in_words(record: LoadRecord, share: float, among_several: bool) -> str:
    def taken(chosen: Chosen) -> str:
        return f"{chosen.role} from {chosen.column.label}" + (f" in {chosen.unit}" if chosen.unit else "")

    skipped = sum(rows for rows, _ in record.skips.by_reason.values())
    choice = record.choice
    facts = [
        *([f"rows where {record.where}"] if record.where else []),
        taken(choice.load) + (f" at {record.idle_rpm:g} rpm or more" if record.idle_rpm else ""),
        taken(choice.speed) if choice.speed else f"speed {record.speed_rpm:g} rpm",
        taken(choice.weight) if choice.weight else "rows of equal length",
        f"{record.rows:,} {'row' if record.rows == 1 else 'rows'} read" + (f", {skipped:,} skipped" if skipped else ""),
    ]
    where = record.name + (f", sheet {record.sheet!r}" if record.sheet else "")
    return f"{where}{f' ({share:.1%} of the time)' if among_several else ''}: {', '.join(facts)}"

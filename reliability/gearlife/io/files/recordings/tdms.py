"""National Instruments TDMS, through npTDMS."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO, Any

import numpy as np

from gearlife.io.files.layout import TableOptions
from gearlife.io.files.opening import check_expansion, choose_part, damage_explained, size_of
from gearlife.io.files.recordings.channels import Channel, Values, library, table_of
from gearlife.io.files.table import Table
from gearlife.io.files.vocabulary import parse_unit, says_only, split_unit
from gearlife.result.codes import Code
from gearlife.result.parts import Note

MAX_TDMS_BYTES = 16 * 2**30


@contextmanager
def open_table(stream: IO[bytes], options: TableOptions) -> Iterator[Table]:
    nptdms, size = library("nptdms", "TDMS"), size_of(stream)
    library("nptdms.log", "TDMS").log_manager.set_level(logging.CRITICAL)
    with damage_explained("TDMS file"):
        file = nptdms.TdmsFile.open(stream)
        groups = {
            group.name: used for group in file.groups() if (used := [each for each in group.channels() if len(each)])
        }
        sources = [source for used in groups.values() for source in used]
        check_expansion(sum(map(len, sources)), size, MAX_TDMS_BYTES)
        # Groups are either the devices of one recording, or its separate runs.
        is_one = len({source.name for source in sources}) == len(sources) and all(map(_step_s, sources))
        part = None if options.sheet is None and is_one else choose_part(groups, options.sheet, "group")
        channels = _channels(sources if part is None else groups[part])
        doubts = [
            "the recording breaks off, and was read as far as it goes"
        ] * file.file_status.incomplete_final_segment
    if any(channel.clock is None and channel.count != channels[0].count for channel in channels):
        doubts.append("the channels differ in length and have no times, so they were paired sample by sample")
    yield table_of(channels, options, "TDMS", [Note(code=Code.FILE_PARTS, message=doubt) for doubt in doubts], part)


def _step_s(source: Any) -> float:
    """0 for a channel that is no waveform over time."""
    unit = parse_unit(source.properties.get("wf_xunit_string") or "s", ["time"])
    return float(source.properties.get("wf_increment", 0)) * unit.factor if unit else 0


def _channels(sources: list[Any]) -> list[Channel]:
    # LabVIEW gives plain arrays a step of 1 too, and then the true time is a channel.
    has_time = any(source.dtype.kind == "M" or says_only(split_unit(source.name)[0], "time") for source in sources)
    timed = all(map(_step_s, sources)) and not (has_time and len({(len(each), _step_s(each)) for each in sources}) == 1)
    starts = [source.properties.get("wf_start_time") for source in sources]
    dated = all(isinstance(start, np.datetime64) and start > np.datetime64("1980") for start in starts)
    clocks: dict[tuple[float, float, int], Channel] = {}
    channels = []
    for source, start in zip(sources, starts, strict=True):
        first_s = float(source.properties.get("wf_start_offset", 0))
        first_s += (start - starts[0]) / np.timedelta64(1, "s") if dated else 0
        timing = first_s, _step_s(source), len(source)
        clock = clocks.setdefault(timing, Channel("", "s", len(source), partial(_times, *timing[:2])))
        given = (source.properties.get(key) for key in ("unit_string", "NI_UnitDescription", "unit", "Unit"))
        unit = str(next(filter(None, given), ""))
        channels.append(Channel(source.name, unit, len(source), partial(_samples, source), clock if timed else None))
    return channels


def _times(first_s: float, step_s: float, start: int, stop: int) -> Values:
    return first_s + step_s * np.arange(start, stop)


def _samples(source: Any, start: int, stop: int) -> Values:
    return np.asarray(source.read_data(start, stop - start)) if start < len(source) else np.empty(0)

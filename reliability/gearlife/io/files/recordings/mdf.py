"""ASAM MDF 3 and 4, through asammdf."""

import io
import logging
import traceback
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial
from typing import IO, Any

import numpy as np

from gearlife.errors import InputError
from gearlife.io.files.archives import MAX_UNPACKED_FILE_BYTES
from gearlife.io.files.layout import TableOptions
from gearlife.io.files.opening import check_expansion, damage_explained, refuse_sheet, size_of
from gearlife.io.files.recordings.channels import Channel, Values, library, not_read, table_of
from gearlife.io.files.table import Table

_SYNCHRONISED_BY_TIME = 1


@contextmanager
def open_table(stream: IO[bytes], options: TableOptions) -> Iterator[Table]:
    refuse_sheet(options.sheet)
    if stream.read(7) == b"UnFinMF":
        raise InputError("is an MDF file that the logger did not finish; finalize it with the logger's software")
    asammdf, size = library("asammdf", "ASAM MDF"), size_of(stream)
    logging.getLogger("asammdf").setLevel(logging.CRITICAL)
    with ExitStack() as stack:
        # asammdf takes only buffered streams, and an upload is none.
        buffered = io.BufferedReader(stream)  # type: ignore[type-var]
        stack.callback(buffered.detach)
        with damage_explained("MDF file"):
            file = stack.enter_context(_opened(asammdf, buffered))
            records = [group.channel_group for group in file.groups]
            unpacked = sum(each.cycles_nr * max(each.samples_byte_nr, 1) for each in records)
            check_expansion(unpacked, size, 4 * MAX_UNPACKED_FILE_BYTES)
            channels, left = _channels(file)
        notes = not_read(left, "as they are arrays, bus frames or not recorded against time")
        yield table_of(channels, options, f"ASAM MDF {file.version}", notes)


def _opened(asammdf: Any, stream: IO[bytes]) -> Any:
    try:
        return asammdf.MDF(stream, process_bus_logging=False, use_display_names=False)
    except Exception as error:
        # Else the half-built reader would close itself a second time, and print a traceback.
        for frame, _ in traceback.walk_tb(error.__traceback__):
            if (reader := frame.f_locals.get("self")) is not None and hasattr(reader, "groups"):
                reader.close = lambda: None
        raise


def _channels(file: Any) -> tuple[list[Channel], list[str]]:
    found: list[tuple[int, Channel]] = []
    left: list[str] = []
    for number, group in enumerate(file.groups):
        count, master = group.channel_group.cycles_nr, file.masters_db.get(number)
        timed = master is not None and getattr(group.channels[master], "sync_type", 1) == _SYNCHRONISED_BY_TIME
        clock = Channel("", "s", count, partial(_times, file, number))
        for index, channel in enumerate(group.channels):
            if index == master or not count:
                continue
            read = partial(_samples, file, number, index)
            if timed and (first := read(0, 1)).ndim == 1 and not first.dtype.names:
                found.append(
                    (
                        number,
                        Channel(channel.name, file.get_channel_unit(group=number, index=index), count, read, clock),
                    )
                )
            else:
                left.append(channel.name)
    uses = Counter(channel.name for _, channel in found)
    return [replace(each, name=f"{each.name} {at + 1}") if uses[each.name] > 1 else each for at, each in found], left


def _times(file: Any, group: int, start: int, stop: int) -> Values:
    return np.array(file.get_master(group, record_offset=start, record_count=stop - start), dtype=float)


def _samples(file: Any, group: int, index: int, start: int, stop: int) -> Values:
    samples, invalid = file.get(
        group=group,
        index=index,
        record_offset=start,
        record_count=stop - start,
        samples_only=True,
        ignore_invalidation_bits=True,
    )
    if invalid is None or samples.ndim > 1 or samples.dtype.names or not invalid.any():
        return np.asarray(samples)
    return np.where(invalid, np.nan, samples if samples.dtype.kind in "fiu" else samples.astype(object))

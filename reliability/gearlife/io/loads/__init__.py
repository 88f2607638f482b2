"""Load files: from a record or a binned table to the rows of `load.spectrum`."""

from gearlife.io.loads.case_block import resolve_load, resolve_loads
from gearlife.io.loads.spectrum import read_spectrum
from gearlife.io.loads.summary import Spectrum

__all__ = ["Spectrum", "read_spectrum", "resolve_load", "resolve_loads"]

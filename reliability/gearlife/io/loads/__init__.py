"""Load files: from a record or a binned table to the rows of `load.spectrum`."""

from gearlife.loads.case_block import resolve_load
from gearlife.loads.spectrum import read_spectrum
from gearlife.loads.summary import Spectrum

__all__ = ["Spectrum", "read_spectrum", "resolve_load"]

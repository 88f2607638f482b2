"""Probabilistic life of case-hardened gears.

The names in `__all__`, which `__init__.pyi` lists, are the public interface; modules below this one may change in any
release. The names load on first use, so that a command that computes nothing does not wait for scipy.
"""

import lazy_loader

# `gearlife.errors.InputError` and `gearlife.version.__version__` need no import but that of `gearlife`.
from gearlife import errors as errors
from gearlife import moved
from gearlife import version as version

moved.install()

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

"""Results for people: HTML reports, plots, and curves for a spreadsheet.

The names in `__init__.pyi` load on first use, so that only a report waits for matplotlib.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

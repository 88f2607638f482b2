"""Fleet screening: table -> fleet -> `plan`, `evaluate` and `combine`, as for one case -> ranking, counts, groups."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

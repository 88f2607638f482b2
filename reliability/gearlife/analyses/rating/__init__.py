"""The standard's own check: stress, strength and safety factor, with no sampling."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

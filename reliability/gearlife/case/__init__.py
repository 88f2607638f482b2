"""The case: one gearbox, its load and how to analyse it, as the user wrote them."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

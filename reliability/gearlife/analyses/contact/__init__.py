"""One line contact by every deep contact method: safety factors, the life, and the case depth that it needs."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

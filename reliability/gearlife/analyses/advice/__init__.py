"""Design advice: what drives the risk, and the smallest change that reaches the target."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

# The one list of public names. Type checkers read it, and `lazy_loader` imports each name on first use.

from .settings import Settings as Settings

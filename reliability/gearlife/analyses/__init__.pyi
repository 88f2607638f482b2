# What the command line and the service import from here. Each name loads on first use.

from .procedure import Procedure as Procedure

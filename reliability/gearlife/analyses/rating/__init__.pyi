# What the command line and the service import from here. Each name loads on first use.

from .rating import rate as rate

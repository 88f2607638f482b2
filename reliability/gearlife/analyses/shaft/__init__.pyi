# What the command line and the service import from here. Each name loads on first use.

from .check import check_shaft as check_shaft

# What the command line and the service import from here. Each name loads on first use.

from .heat_treatment import THINNEST_CASE_MM as THINNEST_CASE_MM

# What the command line and the service import from here. Each name loads on first use.

from .counts import by_label as by_label
from .partial import FleetChunk as FleetChunk
from .partial import FleetPartial as FleetPartial
from .screening import SCREENING as SCREENING
from .screening import screen as screen

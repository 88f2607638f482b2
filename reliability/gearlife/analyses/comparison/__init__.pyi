# What the command line and the service import from here. Each name loads on first use.

from .causes import RATED_MODES as RATED_MODES
from .causes import percent_change as percent_change
from .side_by_side import compare as compare
from .side_by_side import sampling_work as sampling_work
from .sweeps import USUAL_POINTS as USUAL_POINTS

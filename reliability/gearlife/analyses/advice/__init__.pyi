# What the command line and the service import from here. Each name loads on first use.

from .steps import ADVISING as ADVISING
from .steps import AdviceTask as AdviceTask
from .steps import Finding as Finding
from .steps import advise as advise
from .sweeping import sweep as sweep
from .sweeping import takes_whole_numbers as takes_whole_numbers

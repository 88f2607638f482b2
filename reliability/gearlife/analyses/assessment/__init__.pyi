# What the command line and the service import from here. Each name loads on first use.

from .assessing import ASSESSING as ASSESSING
from .assessing import Outline as Outline
from .assessing import assess as assess
from .assessing import outline as outline
from .partial import Partial as Partial
from .plan import Chunk as Chunk
from .plan import work as work

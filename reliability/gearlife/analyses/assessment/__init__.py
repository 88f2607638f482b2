"""How likely one gearbox is to survive, for how long, and what fails first."""

from gearlife.analyses.assessment.assessing import ASSESSING, Outline, assess, outline
from gearlife.analyses.assessment.partial import Partial
from gearlife.analyses.assessment.plan import Chunk, work

__all__ = ["ASSESSING", "Chunk", "Outline", "Partial", "assess", "outline", "work"]

"""An assessment in three pure steps, which `assess` runs in a loop and the workers run in parallel.

`plan(case, partials)` gives the next round of chunks, or none. `evaluate(case, chunk)` gives a chunk's partial sums.
`combine(case, partials)` gives the result. Partials are passed in the order of their chunks; the numbers then depend
on the case alone.
"""

from gearlife.analyses.assessment.combine import combine
from gearlife.analyses.assessment.evaluate import evaluate
from gearlife.analyses.assessment.partial import Partial
from gearlife.analyses.assessment.plan import Chunk, plan, work

__all__ = ["Chunk", "Partial", "combine", "evaluate", "plan", "work"]

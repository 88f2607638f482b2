"""An assessment in three pure steps, which `assess` runs in a loop and the workers run in parallel.

`plan(case, partials)` gives the next round of chunks, or none. `evaluate(case, chunk)` gives a chunk's partial sums.
`combine(case, partials)` gives the result. Partials are passed in the order of their chunks; the numbers then depend
on the case alone.
"""

from gearlife.engine.combine import combine
from gearlife.engine.evaluate import evaluate
from gearlife.engine.partial import Partial
from gearlife.engine.plan import Chunk, plan, work

__all__ = ["Chunk", "Partial", "combine", "evaluate", "plan", "work"]

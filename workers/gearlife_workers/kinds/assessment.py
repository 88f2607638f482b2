"""The job of assessing one gearbox."""

from gearlife import Case, Result, parse_case
from gearlife.analyses.assessment import ASSESSING, Chunk, Partial
from gearlife_workers.kinds.kind import JobKind

ASSESSMENT = JobKind(
    name="assessment",
    parse=parse_case,
    input_model=Case,
    chunk_model=Chunk,
    result_model=Result,
    procedure=ASSESSING,
    dump_partial=Partial.to_bytes,
    load_partial=Partial.from_bytes,
    work_key="analysis.samples",
    label=lambda case: case.name,
    seed=lambda case: case.analysis.seed,
)

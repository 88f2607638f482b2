"""The job of assessing one gearbox."""

from gearlife import Case, Result, parse_case
from gearlife.analyses import assessment as engine
from gearlife_workers.kinds.kind import JobKind

ASSESSMENT = JobKind(
    name="assessment",
    parse=parse_case,
    input_model=Case,
    chunk_model=engine.Chunk,
    result_model=Result,
    plan=engine.plan,
    evaluate=engine.evaluate,
    combine=engine.combine,
    dump_partial=engine.Partial.to_bytes,
    load_partial=engine.Partial.from_bytes,
    progress=lambda chunk: chunk.progress,
    work=engine.work,
    work_key="analysis.samples",
    label=lambda case: case.name,
    seed=lambda case: case.analysis.seed,
)

"""The job of advising on one gearbox."""

from gearlife import Case, parse_case
from gearlife.analyses.advice import ADVISING, AdviceTask, Finding
from gearlife.result import Advice
from gearlife_workers.kinds.kind import JobKind

ADVICE = JobKind(
    name="advice",
    parse=parse_case,
    input_model=Case,
    chunk_model=AdviceTask,
    result_model=Advice,
    procedure=ADVISING,
    dump_partial=lambda finding: finding.model_dump_json().encode(),
    load_partial=Finding.model_validate_json,
    work_key="analysis.samples",
    label=lambda case: case.name,
    seed=lambda case: case.analysis.seed,
)

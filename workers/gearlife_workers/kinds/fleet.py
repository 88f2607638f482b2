"""The job of screening a fleet."""

from gearlife.analyses.fleet import SCREENING, FleetChunk, FleetPartial
from gearlife.case import Fleet
from gearlife.io import parse_fleet
from gearlife.result import FleetResult
from gearlife_workers.kinds.kind import JobKind

FLEET = JobKind(
    name="fleet",
    parse=parse_fleet,
    input_model=Fleet,
    chunk_model=FleetChunk,
    result_model=FleetResult,
    procedure=SCREENING,
    dump_partial=FleetPartial.to_bytes,
    load_partial=FleetPartial.model_validate_json,
    work_key="gearboxes",
    label=lambda fleet: fleet.name,
    seed=lambda fleet: next((case.analysis.seed for case in fleet.templates.values()), None),
)

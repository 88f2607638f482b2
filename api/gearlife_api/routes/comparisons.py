"""The route that compares standards."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Response

from gearlife.analyses.comparison import USUAL_POINTS, compare, sampling_work
from gearlife.case import Case
from gearlife.errors import InputError
from gearlife.examples import example_case
from gearlife.io import parse_unrated_case
from gearlife.result import Comparison, SweptQuantity
from gearlife_api.bodies import decoded_body
from gearlife_api.openapi import json_answer, json_body

# The caller waits for the answer, so these keep it to a few seconds.
MAX_SAMPLING_WORK = 50
MAX_SWEPT_STAGES = 128

_CASE_BODY = json_body(Case, example_case("conveyor").model_dump(mode="json", exclude_defaults=True))

router = APIRouter(prefix="/v1", tags=["Cases"])


@router.post("/comparisons", responses=json_answer("The comparison", Comparison), openapi_extra=_CASE_BODY)
def compare_standards(
    body: Annotated[Any, decoded_body()],
    standard: Annotated[list[str] | None, Query(description="Only these standards; repeat it for each")] = None,
    probabilities: Annotated[bool, Query(description="Also sample the case by GOST and ISO")] = True,
    sweep: Annotated[SweptQuantity | None, Query(description="Also rate against this, in N m, rpm or mm")] = None,
    first: Annotated[float | None, Query(description="The sweep's first value; else half the case's")] = None,
    last: Annotated[float | None, Query(description="The sweep's last value; else twice the case's")] = None,
    points: Annotated[int, Query(description="How many values to sweep")] = USUAL_POINTS,
    stage: Annotated[int, Query(description="The stage to sweep")] = 1,
) -> Response:
    """The rating by GOST, ISO and AGMA side by side, with what makes them differ, answered at once."""
    case = parse_unrated_case(body)
    if sweep and points * len(case.stages) > MAX_SWEPT_STAGES:
        raise InputError(f"may be at most {MAX_SWEPT_STAGES // len(case.stages)} for this case", "points")
    if probabilities and sampling_work(case, standard) > MAX_SAMPLING_WORK:
        raise InputError(
            "makes the probabilities too much work to answer at once; ask for fewer samples and no tolerance, or add "
            "?probabilities=false and submit the case as a job for each standard",
            "analysis.samples",
        )
    comparison = compare(
        case,
        standards=standard,
        probabilities=probabilities,
        sweep=sweep,
        first=first,
        last=last,
        points=points,
        stage=stage,
    )
    return Response(comparison.model_dump_json(), media_type="application/json")

"""What measured hardness traverses show."""

from typing import Literal

from pydantic import Field

from gearlife.result.columns import ColumnUse, uses_in_words
from gearlife.result.parts import Note, Record

_ROWS_NAMED = 8


class MeasuredPart(Record):
    """One traverse. The surface hardness is the fitted profile's; the core and the case depth are read off."""

    name: str
    surface_hardness_hv: float
    core_hardness_hv: float
    case_depth_mm: float
    case_depth_hardness_hv: float
    rms_error_hv: float
    depth_mm: list[float]
    hardness_hv: list[float]


class Spread(Record):
    """A quantity over the measured parts."""

    mean: float
    sd: float | None = Field(description="Between parts; null for one part")


class ProfileFit(Record):
    """One profile, fitted to all the readings. Its depths are those of the mean case depth."""

    profile: str
    rms_error_hv: float
    largest_error_hv: float
    total_case_depth_mm: float
    peak_depth_mm: float | None
    peak_hardness_hv: float | None


class TraverseFile(Record):
    """How a laboratory's file was read."""

    name: str
    columns: list[ColumnUse]
    rows_left_out: list[str] = Field(description="The number and first cell of each row that gave no reading")

    def in_words(self) -> str:
        rows = self.rows_left_out
        more = f" and {len(rows) - _ROWS_NAMED} more" if len(rows) > _ROWS_NAMED else ""
        left_out = f". Rows left out: {', '.join(rows[:_ROWS_NAMED])}{more}" if rows else ""
        return f"{self.name}: {uses_in_words(self.columns)}{left_out}"


class TraverseSurvey(Record):
    """The case depth, the profile and the scatter that traverses give."""

    schema_version: Literal[1] = 1
    case_depth_mm: Spread
    surface_hardness_hv: Spread
    core_hardness_hv: Spread
    profile: str = Field(description="The best of the fits, unless hardness_profile names another")
    rms_error_hv: float
    fits: list[ProfileFit] = Field(description="The best first")
    parts: list[MeasuredPart]
    files: list[TraverseFile] = Field([], description="In a case or a contact, an assumption gives this account")
    warnings: list[Note]

"""What a user can say about a fleet table."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from gearlife.case.fleet import MAX_COLUMNS
from gearlife.case.schema import Label, Section
from gearlife.errors import InputError
from gearlife.io.files.tables import TableOptions

LOAD_FILE_OPTIONS = ("where", "no_data", "idle_rpm")


def _as_mapping(given: Any) -> Any:
    entries = [given] if isinstance(given, str) else given
    if not isinstance(entries, list | tuple):
        return given or {}
    mapping: dict[str, str] = {}
    for entry in entries:
        heading, _, key = (part.strip() for part in str(entry).rpartition("="))
        if not heading or not key:
            raise InputError(f"is {str(entry)[:100]!r}; write it as HEADING=KEY, such as 'Asset No=id'")
        if mapping.setdefault(heading, key) != key:
            raise InputError(f"names {heading[:100]!r} twice; keep one")
    return mapping


class FleetOptions(Section):
    """The last three hold for every load file of the fleet, and are checked with it."""

    column: Annotated[dict[Label, Label], BeforeValidator(_as_mapping)] = Field(
        default_factory=dict,
        max_length=MAX_COLUMNS,
        description="HEADING=KEY: the table's own heading stands for id, hours, template, label or a case key",
    )
    sheet: Label | None = None
    decimal: Literal["point", "comma"] | None = None
    encoding: Label | None = Field(None, description="Of the table and its templates, such as gbk or cp1250")
    where: Any = Field(None, description="COLUMN=VALUE: only those rows of every load file")
    no_data: Any = Field(None, description="A code for a missing value in the load files")
    idle_rpm: Any = Field(None, description="Below this speed, a load file's power gives no torque")

    def of_table(self) -> TableOptions:
        id_heading = next((heading for heading, key in self.column.items() if key.lower() == "id"), "id")
        # Only the fleet's reader can tell a row of units from a gearbox.
        return TableOptions(
            sheet=self.sheet,
            decimal=self.decimal,
            encoding=self.encoding,
            header_has=id_heading.lower(),
            is_unit=lambda cell: False,
        )

    def of_load_files(self) -> dict[str, Any]:
        return {key: value for key in LOAD_FILE_OPTIONS if (value := getattr(self, key)) not in (None, [], ())}

"""What became of each column of a table that was read."""

from collections.abc import Sequence

from pydantic import Field

from gearlife.result.parts import Record

UNUSED = "unused"

_MOST_NAMED = 12


class ColumnUse(Record):
    number: int = Field(description="Counted from 1")
    name: str = Field(description="Empty in a file with no header")
    use: str = Field(description="What it was read as, such as `torque`, `depth`, `label` or a case key; or `unused`")
    unit: str | None = Field(None, description="The unit in which it was read")
    reason: str = Field("", description="Why it has this use, or none")

    @property
    def label(self) -> str:
        return repr(self.name[:60]) if self.name else f"column {self.number}"

    def in_words(self) -> str:
        use = "not used" if self.use == UNUSED else self.use + (f" in {self.unit}" if self.unit else "")
        return f"{use} ({self.reason})" if self.reason else use


def uses_in_words(columns: Sequence[ColumnUse]) -> str:
    """One line for all columns. Those that fared alike stand together, and a long list of them is cut."""
    groups: dict[str, list[str]] = {}
    for column in columns:
        groups.setdefault(column.in_words(), []).append(column.label)
    return "; ".join(
        ", ".join(labels[:_MOST_NAMED])
        + (f" and {len(labels) - _MOST_NAMED:,} more" if len(labels) > _MOST_NAMED else "")
        + f": {words}"
        for words, labels in groups.items()
    )

"""Picks the columns of a load file. A column is guessed only when exactly one fits, and a unit never."""

import difflib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import get_args

from gearlife.case.load_file import FileOptions, is_named
from gearlife.errors import InputError
from gearlife.io.files.vocabulary import Quantity, normalised, parse_unit
from gearlife.io.loads.headings import Hint, Role
from gearlife.io.loads.source import Column
from gearlife.result.codes import Code
from gearlife.result.parts import Note

_LISTED = 20
_HINTS: dict[Role, tuple[Hint, ...]] = {
    "torque": ("torque",),
    "power": ("power",),
    "speed": ("speed",),
    "time": ("time", "hours"),
    "share": ("share", "hours", "frequency", "count"),
    "cycles": ("cycles", "count"),
}
_NOMINALS: dict[str, tuple[str, str, float]] = {
    "torque": ("nominal_torque_nm", "N m", 1),
    "power": ("nominal_power_kw", "kW", 1000),
    "speed": ("nominal_speed_rpm", "rpm", 1),
}
_EXAMPLES: dict[Quantity, str] = {
    "torque": "N m, kN m, MN m, lbf ft or lbf in",
    "power": "W, kW, MW or hp",
    "speed": "rpm, rad/s or rev/s",
    "time": "ms, s, min, h or d",
}


@dataclass(frozen=True)
class Chosen:
    role: Role
    column: Column
    guessed: bool
    unit: str | None = None
    factor: float = 1.0
    """To N m, W, rpm or s; 1 where there is no unit."""
    cumulative: bool = False
    """Each row holds the sum of the shares up to it."""


@dataclass
class Choice:
    """What is read from a file, and what was noticed of the rest."""

    columns: Sequence[Column]
    load: Chosen
    speed: Chosen | None = None
    weight: Chosen | None = None
    reasons: dict[int, str] = field(default_factory=dict)
    """Why a column has its use or none, by its index."""
    warnings: list[Note] = field(default_factory=list)

    @property
    def chosen(self) -> list[Chosen]:
        return [chosen for chosen in (self.load, self.speed, self.weight) if chosen]

    def warn(self, code: Code, message: str) -> None:
        self.warnings.append(Note(code=code, message=message))


def listed(columns: Sequence[Column]) -> str:
    labels = [
        column.label + (f" in {column.heading.unit_text[:20]}" if column.unit_below and column.heading.unit else "")
        for column in columns[:_LISTED]
    ]
    return ", ".join(labels) + (f" and {len(columns) - _LISTED} more" if len(columns) > _LISTED else "")


def candidates(columns: Sequence[Column]) -> dict[Role, list[Column]]:
    """For each role, the columns whose name fits it, then those that fit by their unit alone."""
    ordered = sorted(columns, key=lambda column: column.heading.hint is None)
    fitting = {role: [column for column in ordered if _fits(column, role)] for role in get_args(Role)}
    # A channel's standard deviation is no rival to the channel, nor is a power in kvar to one in kW.
    lesser = {
        one for its in fitting.values() for one in its if one.heading.mentions("spread") or one.heading.is_foreign
    }
    return {role: [one for one in its if one not in lesser] or its for role, its in fitting.items()}


def _fits(column: Column, role: Role) -> bool:
    if column.kind == "timestamp":
        return role == "time" or (role == "share" and column.heading.hint in ("share", "hours"))
    heading = column.heading
    if column.kind == "text" and heading.quantity != role:
        return False
    if heading.quantity in ("torque", "power", "speed"):
        return heading.quantity == role
    if heading.is_foreign and role not in ("torque", "power"):
        return False
    if heading.quantity == "time" and heading.hint is None:
        return role in ("time", "share")
    return heading.hint in _HINTS[role] or (role == "time" and heading.hint == "date" and column.kind == "number")


def named_column(columns: Sequence[Column], options: FileOptions, role: Role) -> Column | None:
    """The column that the user gave for `role`."""
    wanted = getattr(options, f"{role}_column")
    return column_called(columns, wanted, f"{role}_column") if is_named(wanted) else None


def column_called(columns: Sequence[Column], wanted: str, key: str) -> Column:
    """By name, by name without unit, in any letter case, or by number."""
    wanted = " ".join(wanted.split())
    plain = normalised(wanted).lower()
    for matching in (
        [column for column in columns if column.title == wanted],
        [column for column in columns if normalised(column.title).lower() == plain],
        [column for column in columns if column.heading.name.lower() == plain],
        [column for column in columns if str(column.index + 1) == wanted],
    ):
        if len(matching) == 1:
            return matching[0]
        if matching:
            numbers = ", ".join(str(column.index + 1) for column in matching[:_LISTED])
            raise InputError(f"columns {numbers} are all called {wanted!r}; give the number of one", key)
    if not any(column.title for column in columns):
        raise InputError(f"the file has no header; give the column's number, from 1 to {len(columns)}", key)
    by_name = {column.title.lower()[:100]: column for column in columns}
    nearest = difflib.get_close_matches(wanted.lower(), by_name, n=1)
    mend = f"did you mean {by_name[nearest[0]].label}?" if nearest else "use a name or number."
    raise InputError(f"there is no column {wanted!r}; {mend} The file has {listed(columns)}", key)


def choose_load(columns: Sequence[Column], options: FileOptions, taken: Sequence[Column]) -> Chosen:
    """The column of torque, or failing that of power."""
    roles: list[Role] = ["torque", "power"]
    for role in roles:
        if column := named_column(columns, options, role):
            return with_unit(role, column, options, guessed=False)
    if options.power_unit or options.nominal_power_kw or options.torque_column:
        roles = ["power"]
    elif options.torque_unit or options.nominal_torque_nm or options.power_column:
        roles = ["torque"]
    free = [column for column in columns if column not in taken]
    fitting = candidates(free)
    claimed = {column for found in fitting.values() for column in found}
    unclaimed = [column for column in free if column.kind == "number" and column not in claimed]
    loads = [column for column in unclaimed if column.heading.hint == "load"]
    unclaimed = [column for column in unclaimed if not column.heading.unit_text or column.heading.quantity == "ratio"]
    for role, found in (*((role, fitting[role]) for role in roles), (roles[0], loads), (roles[0], unclaimed)):
        if len(found) > 1 and any(column.title for column in found):
            raise InputError(f"several columns could be the {role}; name one of {listed(found)}", f"{role}_column")
        if len(found) == 1:
            return with_unit(role, found[0], options, guessed=True)
    if not any(column.title for column in columns):
        message = f"the file has no header; give the number of the {roles[0]}'s column, from 1 to {len(columns)}"
        raise InputError(message, f"{roles[0]}_column")
    raise InputError(f"no column looks like {' or '.join(roles)}; name one of {listed(columns)}", f"{roles[0]}_column")


def choose_speed(choice: Choice, options: FileOptions, taken: Sequence[Column]) -> Chosen | None:
    """The column of speed, or None where `speed_rpm` holds for every row."""
    columns = choice.columns
    if column := named_column(columns, options, "speed"):
        return with_unit("speed", column, options, guessed=False)
    free = [column for column in columns if column not in taken and column.kind != "empty"]
    found = candidates(free)["speed"] if options.speed_column is None else []
    if not found and options.speed_column is None and options.speed_rpm is None:
        # A slow channel's first value may come late.
        found = [column for column in columns if column.kind == "empty" and column.heading.quantity == "speed"]
    expected = options.speed_unit is not None or options.nominal_speed_rpm is not None
    if len(found) == 1 and (options.speed_rpm is None or expected or found[0].heading.quantity == "speed"):
        if options.speed_rpm is not None:
            choice.warn(
                Code.LOAD_SPEED_CHOICE,
                f"speed_rpm is not used, as {found[0].label} gives the speed; to use it, set speed_column to none",
            )
        return with_unit("speed", found[0], options, guessed=True)
    if options.speed_rpm is not None and not expected:
        if found:
            message = f"every row runs at speed_rpm; to use one of {listed(found[:5])}, set speed_column"
            choice.warn(Code.LOAD_SPEED_CHOICE, message)
        return None
    if found:
        raise InputError(f"several columns could be the speed; name one of {listed(found)}", "speed_column")
    if expected:
        raise InputError(f"no column looks like the speed; name one of {listed(free or columns)}", "speed_column")
    raise InputError("is missing, and no column looks like the speed; give it, or set speed_column", "speed_rpm")


def with_unit(role: Role, column: Column, options: FileOptions, *, guessed: bool) -> Chosen:
    """The column with its unit, from the file or the options. Only time may go without one."""
    if column.kind == "timestamp":
        if role not in ("time", "share"):
            raise InputError(f"{column.label} holds dates or times; name another column", f"{role}_column")
        return Chosen(role, replace(column, durations=role == "share"), guessed, "s")
    # Where a column of words is asked for its numbers, the cells that have none are named.
    column = replace(column, kind="number") if column.kind == "text" else column
    if role == "cycles":
        return Chosen(role, column, guessed)
    quantity: Quantity = "time" if role == "time" or role == "share" else role
    key = f"{quantity}_unit"
    stated = getattr(options, key)
    in_file = column.heading.unit
    unit = in_file if stated is None else parse_unit(stated)
    if stated is not None and (unit is None or unit.quantity not in (quantity, "ratio")):
        raise InputError(f"{stated!r} is not a unit of {quantity}; use {_EXAMPLES[quantity]}", key)
    if unit and in_file and unit != in_file:
        raise InputError(f"is {unit.name}, but the file gives {column.label} in {in_file.name}; correct one", key)
    if quantity == "time":
        timed = unit is not None and unit.quantity == "time" and not column.percentages
        return (
            Chosen(role, column, guessed, unit.name, unit.factor) if unit and timed else Chosen(role, column, guessed)
        )
    nominal_key, nominal_unit, nominal_factor = _NOMINALS[quantity]
    nominal = getattr(options, nominal_key)
    if unit and unit.quantity not in (quantity, "ratio"):
        raise InputError(f"{column.label} is in {unit.name}, a unit of {unit.quantity}; name another", f"{role}_column")
    if nominal is not None:
        if unit and unit.quantity == quantity:
            raise InputError(f"is for factors, but {column.label} is in {unit.name}; remove it", nominal_key)
        percent = unit is not None and unit.name == "%" and not column.percentages
        name = f"{'%' if percent else 'factors'} of {nominal:g} {nominal_unit}"
        return Chosen(role, column, guessed, name, nominal * nominal_factor / (100 if percent else 1))
    if column.percentages or (unit and unit.quantity == "ratio"):
        raise InputError(
            f"is missing; {column.label} is relative, so give the value that 100 % stands for", nominal_key
        )
    if unit is None:
        written = column.heading.unit_text
        finding = f"has the unit {written[:60]!r}, which is unknown or ambiguous" if written else "has no unit"
        raise InputError(f"is missing, and {column.label} {finding}; give one, such as {_EXAMPLES[quantity]}", key)
    return Chosen(role, column, guessed, unit.name, unit.factor)

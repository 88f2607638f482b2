"""Chooses all the columns of a load file, checks that they belong together, and accounts for the rest."""

import math
import re
from collections.abc import Sequence
from typing import get_args

import numpy as np

from gearlife.case.load_file import FileOptions
from gearlife.errors import InputError
from gearlife.io.files.vocabulary import mentions, parse_unit, says_only
from gearlife.io.loads.binning import UNCHANGED_UP_TO_ROWS
from gearlife.io.loads.columns import Choice, Chosen, candidates, choose_load, choose_speed, listed, named_column
from gearlife.io.loads.head import Head
from gearlife.io.loads.headings import Heading, Role
from gearlife.io.loads.source import Column
from gearlife.io.loads.weighting import choose_weight
from gearlife.result.codes import Code
from gearlife.result.columns import UNUSED, ColumnUse

_LARGEST_USUAL_FACTOR = 10
_LEAST_USUAL_PERCENT = 5
_MOST_QUALIFIERS = 10
_POWER_AGREES_WITHIN = 2.0
"""Losses explain a power that is this many times torque times speed; a gear ratio is seldom less."""


def choose_columns(columns: Sequence[Column], head: Head, options: FileOptions, taken: Sequence[Column]) -> Choice:
    """`taken` are the columns that select the rows; one with a unit may have a second use."""
    if not any(column.kind == "number" for column in columns):
        raise InputError(
            "has no column of numbers near its start; check that it holds data, and remove a long text above it"
        )
    named: list[Column] = []
    for role in get_args(Role):
        if column := named_column(columns, options, role):
            if column in named:
                raise InputError(f"{column.label} is named twice; give each column one use", f"{role}_column")
            named.append(column)
    taken = [*(column for column in taken if not column.heading.unit), *named]
    choice = Choice(columns, choose_load(columns, options, taken))
    choice.speed = choose_speed(choice, options, [*taken, columns[choice.load.column.index]])
    used = {column.index for column in (*taken, *(chosen.column for chosen in choice.chosen))}
    free = [column for column in columns if column.index not in used]
    for chosen in choice.chosen:
        if chosen.column.heading.unit is None and (written := chosen.column.heading.unit_text.strip("-")):
            message = f"{chosen.column.label} is read in {chosen.unit}, though the file says {written[:60]!r}"
            choice.warn(Code.LOAD_UNIT_OVERRIDDEN, message)
        _check_factors(choice, chosen, head, options)
    _doubt_the_load(choice, free)
    if choice.load.role == "torque" and choice.speed:
        _check_one_shaft(choice, choice.speed, head, free)
    choice.weight = choose_weight(choice, head, options, free)
    _doubt_qualifiers(choice, head, free)
    return choice


def _check_factors(choice: Choice, chosen: Chosen, head: Head, options: FileOptions) -> None:
    """Percentages of a nominal value may lack their `%`, and a spreadsheet may save 25 % as 0.25."""
    key, column = f"{chosen.role}_unit", chosen.column
    unit = column.heading.unit
    if getattr(options, key) or column.percentages or (unit and unit.name != "%"):
        return
    sizes = np.abs(head.numbers(column)[0])
    if unit is None and len(sizes) and np.median(sizes) > _LARGEST_USUAL_FACTOR:
        finding = f"{column.label} is large for factors, up to {sizes.max():g}"
        raise InputError(f"is missing, and {finding}; give % or factor", key)
    if unit and 0 < sizes.max(initial=0) < _LEAST_USUAL_PERCENT and len(sizes) <= UNCHANGED_UP_TO_ROWS:
        message = f"{column.label} reaches only {sizes.max():g} %; if it holds factors, take the % out of its heading"
        choice.warn(Code.LOAD_UNIT_OVERRIDDEN, message)


def _doubt_qualifiers(choice: Choice, head: Head, free: Sequence[Column]) -> None:
    """Asks or warns where an unused column changes what the rows mean: their unit, sign, validity or repeats."""
    lasts = choice.weight is not None and choice.weight.role == "share" and choice.weight.unit is not None
    for column in (column for column in free if column.index not in choice.reasons):
        advice = ""
        if column.kind == "text" and len(head.numbers(column)[0]) and 1 < len(column.texts) <= _MOST_QUALIFIERS:
            units = {parse_unit(text, ("torque", "power", "speed", "time")) for text in column.texts}
            if len(units) > 1 and None not in units and len({unit.quantity for unit in units if unit}) == 1:
                raise InputError(f"{column.label} gives the rows different units; put each unit in its number's cell")
            if bad := next((text for text in column.texts if says_only(text, "invalid")), None):
                advice = f"rows marked {bad!r} are read like the others; to leave them out, set where"
            elif any(says_only(text, "reverse") for text in column.texts):
                is_signed = (head.numbers(choice.load.column) < 0).any()
                advice = "" if is_signed else "if some rows load the other flank, give their load a minus sign"
        elif (
            lasts
            and column.kind == "number"
            and mentions(column.title, "repeats")
            and column is not choice.chosen[-1].column
        ):
            advice = "if it says how often each row occurs, multiply the durations by it"
        if advice:
            choice.warn(Code.LOAD_COLUMN_UNUSED, f"{column.label} is not used; {advice}")


def _check_one_shaft(choice: Choice, speed: Chosen, head: Head, free: Sequence[Column]) -> None:
    """Torque and speed of different shafts are wrong by the gear ratio. A power in the file tells, or the names."""
    torque, pair = choice.load, f"{choice.load.column.label} and {speed.column.label}"
    powers = [column for column in free if column.heading.quantity == "power"]
    powers = [column for column in powers if not column.heading.mentions("spread", "limit")]
    ratios = {column: ratio for column in powers if (ratio := _power_ratio(torque, speed, column, head))}
    if any(abs(math.log(ratio)) < math.log(_POWER_AGREES_WITHIN) for ratio in ratios.values()):
        return
    by_name = _name_two_shafts(torque.column.heading, speed.column.heading)
    if by_name:
        finding = f"{pair} seem to be of different shafts"
    elif ratios:
        column, ratio = next(iter(ratios.items()))
        finding = f"{pair} give {ratio:.3g} times the power in {column.label}, as if of different shafts"
    else:
        return
    other = f", or set power_column to {listed(powers[:3])}" if powers else ""
    if (torque.guessed or speed.guessed) if by_name else (torque.guessed and torque.column.heading.hint != "torque"):
        message = f"{finding}; if they are of one, set torque_column and speed_column. If not, give the torque's own"
        raise InputError(f"{message} speed (set speed_column to none, and speed_rpm){other}", "speed_column")
    choice.warn(Code.LOAD_SHAFTS_DIFFER, f"{finding}; check that they are of one shaft{other}")


def _power_ratio(torque: Chosen, speed: Chosen, power: Column, head: Head) -> float | None:
    """Torque times speed over the stated power, in the rows of higher power."""
    torques, speeds, powers = np.abs(head.numbers(torque.column, speed.column, power))
    rows = (powers > 0) & (torques > 0) & (speeds > 0)
    if not rows.any() or power.heading.unit is None:
        return None
    rows &= powers >= np.median(powers[rows])
    factor = torque.factor * speed.factor * math.pi / 30 / power.heading.unit.factor
    return factor * float(np.median(torques[rows] * speeds[rows] / powers[rows]))


def _name_two_shafts(torque: Heading, speed: Heading) -> bool:
    for sides in (("fast_shaft", "slow_shaft"), ("input_shaft", "output_shaft")):
        if {tuple(map(heading.mentions, sides)) for heading in (torque, speed)} == {(True, False), (False, True)}:
            return True
    # T1 and n2
    numbered = [re.fullmatch(r"(\D+?)[ _]?([12])", heading.name) for heading in (torque, speed)]
    digits = {
        found[2] for found in numbered if found and (len(found[1]) == 1 or says_only(found[1], "torque", "speed"))
    }
    return len(digits) == 2


def _doubt_the_load(choice: Choice, free: Sequence[Column]) -> None:
    """Asks or warns where a load that nobody named may not be the one that the gears carry."""
    load, heading = choice.load, choice.load.column.heading
    if not load.guessed:
        return
    other: Role = "power" if load.role == "torque" else "torque"
    rivals = candidates([column for column in free if column.kind == "number"])[other]
    is_bending = load.role == "torque" and heading.mentions("bending") and not heading.mentions("torque")
    if is_bending or heading.mentions("spread"):
        finding = f"{load.column.label} looks like {'a bending moment' if is_bending else 'a measure of scatter'}"
        mend = f"set {other}_column to {listed(rivals)}" if rivals else "name another column"
        raise InputError(f"{finding}; name it if the gears carry it, or {mend}", f"{load.role}_column")
    if load.role == "torque" and heading.mentions("limit"):
        # Beside a set point, any column that is not understood may be the measured torque.
        bare = [one for one in free if one.kind == "number" and not (one.heading.hint or one.heading.unit_text)]
        rivals, other = (rivals, other) if rivals else (bare, "torque")
    if rivals and (load.role == "power" or heading.mentions("limit", "bending", "extreme")):
        message = f"the load is from {load.column.label}; if the gears carry {listed(rivals[:5])}, set {other}_column"
        choice.warn(Code.LOAD_COLUMN_UNUSED, message)


def column_uses(choice: Choice, selecting: Sequence[Column]) -> tuple[ColumnUse, ...]:
    """What became of each column."""
    uses: dict[int, tuple[str, str | None]] = {column.index: ("selection", None) for column in selecting}
    uses |= {chosen.column.index: (chosen.role, chosen.unit) for chosen in choice.chosen}
    return tuple(
        ColumnUse(
            number=column.index + 1,
            name=column.title,
            use=uses.get(column.index, (UNUSED,))[0],
            unit=uses[column.index][1] if column.index in uses else None,
            reason=choice.reasons.get(column.index) or ("" if column.index in uses else _what_it_is(column)),
        )
        for column in choice.columns
    )


def _what_it_is(column: Column) -> str:
    heading = column.heading
    if column.kind != "number":
        return "dates or times" if column.kind == "timestamp" else column.kind
    if heading.quantity in ("torque", "power", "speed", "time"):
        return f"a {'moment' if heading.quantity == 'torque' else heading.quantity}"
    return "another quantity" if heading.is_foreign else ""

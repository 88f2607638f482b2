"""The keys that only some standards read, and the warning that the others give."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Literal, TypeAlias

from pydantic import BaseModel

from gearlife.arrays import Pair
from gearlife.case.stage import Stage
from gearlife.mechanics.gears.geometry import PAIR_NAMES
from gearlife.result.codes import Code
from gearlife.result.parts import Note

Family: TypeAlias = Literal["GOST", "ISO", "AGMA"]
_Readers: TypeAlias = tuple[Family, ...]

_GEAR_KEYS: dict[str, _Readers] = {
    "contact_limit_mpa": ("GOST", "ISO"),
    "bending_limit_mpa": ("GOST", "ISO"),
    "tip_relief_um": ("GOST", "ISO"),
    "flank_roughness_ra_um": ("GOST", "ISO"),
    "root_roughness_rz_um": ("GOST", "ISO"),
    "material_quality": ("ISO",),
    "shot_peened": ("ISO",),
    "life_factor_floor": ("ISO",),
    "web_thickness_mm": ("ISO",),
    "thickness_allowance_mm": ("ISO", "AGMA"),
    "rim_thickness_mm": ("ISO", "AGMA"),
    "yield_strength_mpa": ("ISO",),
    "agma": ("AGMA",),
}
_STAGE_KEYS: dict[str, _Readers] = {
    **{f"{gear}.{key}": readers for gear in PAIR_NAMES for key, readers in _GEAR_KEYS.items()},
    "misalignment.helix_modification": ("ISO", "AGMA"),
    "optimized_flanks": ("ISO",),
    "agma": ("AGMA",),
}


def unused_key_warnings(stage: Stage, names: Pair[str], family: Family) -> Iterator[Note]:
    # A stored case has its defaults filled in, so only a value tells that the user set a key.
    ignored: dict[_Readers, list[str]] = defaultdict(list)
    own_names = dict(zip(PAIR_NAMES, names, strict=True))
    for key in _changed_keys(stage):
        readers = _STAGE_KEYS.get(key) or _STAGE_KEYS.get(key.rpartition(".")[0])
        if readers and family not in readers:
            block, dot, rest = key.partition(".")
            ignored[readers].append(own_names.get(block, block) + dot + rest)
    for readers, keys in ignored.items():
        yield Note(
            code=Code.UNUSED_KEYS,
            message=f"the rating by {family} ignores {', '.join(keys)}, which only {' and '.join(readers)} can count.",
        )


def _changed_keys(block: BaseModel, prefix: str = "") -> Iterator[str]:
    for name, field in type(block).model_fields.items():
        value = getattr(block, name)
        if isinstance(value, BaseModel):
            yield from _changed_keys(value, f"{prefix}{name}.")
        elif value != field.default:
            yield prefix + name

"""The unit that a key's name ends in, and the ways in which people write it."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple


class KeyUnit(NamedTuple):
    suffix: str
    symbol: str
    spellings: str
    """A pattern for the unit in lower case, without spaces, dots or hyphens."""
    in_thousands: bool = False
    """Whether values are so large that 1.200 could be meant as 1200."""


# The test force may follow HV. Only the usual ones count, so that `650 HV 750` is no hardness of 650.
_VICKERS = "hv(0,?(01|025|05|[1235])|[1235]0?|100)?"
_MICROMETRES = "[uμ]m|microns?|micromet(er|re)s?|мкм|微米"
_UNITS = (
    KeyUnit("_n_um", "N/um", "n/[uμ]m|н/мкм"),
    KeyUnit("_n_per_um", "N/um", "n/[uμ]m|н/мкм", in_thousands=True),
    KeyUnit("_ra_um", "um Ra", f"(ra)?({_MICROMETRES})(ra)?|ra"),
    KeyUnit("_rz_um", "um Rz", f"(rz)?({_MICROMETRES})(rz)?|rz"),
    KeyUnit("_um", "um", _MICROMETRES),
    KeyUnit("_force", "um", _MICROMETRES),
    KeyUnit("_mm", "mm", "mm|millimet(er|re)s?|мм|毫米"),
    KeyUnit("_deg", "degrees", "°|o|deg(rees?)?|grad|град|度"),
    KeyUnit("_mpa", "MPa", "mpa|n/mm\\^?2|мпа", in_thousands=True),
    KeyUnit("_hv", "HV", _VICKERS, in_thousands=True),
    KeyUnit("_hrc", "HRC", "hrc[эe]?|rc"),
    KeyUnit("_hb", "HB", "hb[ws]?|bhn|нв"),
    KeyUnit("_nm", "N m", "nm|нм|牛米", in_thousands=True),
    KeyUnit("_kw", "kW", "kw|квт|千瓦", in_thousands=True),
    KeyUnit("_rpm", "rpm", "rpm|(1|r|u|tr|rev|giri)?/min|min\\^?1|об/мин", in_thousands=True),
    KeyUnit(
        "_hours", "hours", "h|hrs?|hours?|b?std|bh|stunden|heures|horas|ore|ч|час(ов|ы)?|小时|時間", in_thousands=True
    ),
    KeyUnit("_cst", "cSt", "cst|mm\\^?2/s|сст|мм2/с", in_thousands=True),
    KeyUnit("_c", "°C", "°?[cс]|degc"),
    KeyUnit("_s", "s", "s|sec|seconds?|с"),
)
PARAMETERS = ("min", "max", "mean", "mode", "sd", "scale", "samples")


def unit_of(key: str) -> KeyUnit | None:
    """Of a plain or dotted key. A distribution's `min` or `sd` is in the unit of its quantity."""
    name = next((part for part in reversed(key.split(".")) if part not in PARAMETERS and not part.isdigit()), "")
    return next((unit for unit in _UNITS if f"_{name}".endswith(unit.suffix)), None)


def is_unit_of(key: str, written: str) -> bool:
    unit = unit_of(key)
    plain = re.sub(r"[\s.·⋅*_()\[\]\-−]", "", unicodedata.normalize("NFKC", written).lower())
    return unit is not None and re.fullmatch(unit.spellings, plain) is not None


def other_unit_message(key: str, written: str, beside: Iterable[str] = ()) -> str:
    """For a value in a unit that is not its key's. `beside` are the other keys of its block."""
    unit, (above, dot, name) = unit_of(key), key.rpartition(".")
    if unit is None:
        fix = "write it as a fraction" if written == "%" else "give a number alone, on the same scale as the others"
        return f"is in {written[:40]}, but this key has no unit; {fix}"
    stems = ("torque", "power") if name in ("torque_nm", "power_kw") else (name.removesuffix(unit.suffix),)
    twins = (other for other in beside if other.removeprefix(above + dot).rpartition("_")[0] in stems)
    twin = next((other for other in twins if is_unit_of(other, written)), None)
    fix = f"give it as {twin}" if twin else f"convert it to {unit.symbol}"
    return f"is in {written[:40]}, but this key is in {unit.symbol}; {fix}"

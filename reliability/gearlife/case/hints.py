"""What to say of an unknown key. Following a hint must not drop a tolerance, or put a value in another unit."""

import difflib
import re

from gearlife.case.units import is_unit_of, unit_of

_UNIT_WORDS = re.compile(
    r"[kmd]?n(m|mm|cm)?|dan?m|[km]?gf?m?|lbf?s?|(ft|in)?lbf?(ft|in)?|ft|in|inch(es)?|mils?|thou|[cuμµ]?m|[kmg]?pa|[kp]si|"
    r"bar|h[bkv]w?|hr[abc]|r[az]|[km]?w|hp|ps|cv|rad|gon|hz|rps|s|sec|minutes|days?|weeks?|months?|y|yrs?|years?|"
    r"cycles|km|percent|pct|%|f|k|cp|ssu|sus"
)
_LIMIT_WORDS = re.compile(r"min(imum)?|max(imum)?|low(er)?|high|upper|from|to|tol(erance)?|range|sd|std|plus|minus")
_AS_TOLERANCE = "give a tolerance as {min: ..., max: ...}"


def unknown_key_message(key: str, known_keys: list[str]) -> str:
    """Suggests the nearest known key, or lists them all."""
    key = key.strip().lower()[:100]
    stem, is_distribution = _words(key)[:1], {"min", "max"} <= set(known_keys)
    nearest = (
        # The names of parameters are so short that `nominal` would pass for `min`.
        difflib.get_close_matches(key.removesuffix("imum"), known_keys, n=1, cutoff=0.75 if is_distribution else 0.6)
        or [name for name in known_keys if name.startswith(key)]
        or [name for name in known_keys if unit_of(name) and _words(name)[:-1] == stem]
    )
    if nearest:
        return hint_of(key, nearest[0], known_keys)
    if is_distribution:
        return f"is not a known key; {_AS_TOLERANCE}, or name a distribution and give its parameters"
    return f"is not a known key; use one of {', '.join(known_keys)}"


def hint_of(written: str, nearest: str, known_keys: list[str]) -> str:
    """A plain "did you mean" only where the value can stay as it is."""
    unit = unit_of(nearest)
    own = _words(nearest)
    others = [word for word in _words(written) if word not in own and not is_unit_of(nearest, word)]
    # Hardness has a key for each scale, and their names differ least of all.
    twins = [name for name in known_keys if name.rpartition("_")[0] == nearest.rpartition("_")[0] and unit_of(name)]
    twins = twins if unit and unit.symbol in ("HV", "HRC", "HB") and len(twins) > 1 else [nearest]
    if stated := [name for name in twins if any(is_unit_of(name, word) for word in _words(written))]:
        twins = stated
    keys = " or ".join(f"{name} (in {each.symbol})" if (each := unit_of(name)) else name for name in twins)
    if (foreign := [word for word in others if _UNIT_WORDS.fullmatch(word)]) and unit:
        return f"is not a known key; convert the value from {' '.join(foreign)}, and give it as {keys}"
    others = [word for word in others if not word.isdigit() and not difflib.get_close_matches(word, own)]
    if unit and any(_LIMIT_WORDS.fullmatch(word) for word in others):
        return f"is not a known key; {_AS_TOLERANCE}, both limits under the one key {keys}"
    if others:
        return f"is not a known key; the nearest is {keys}, but check that it is the same quantity"
    if len(twins) > 1:
        return f"is not a known key; use {keys}"
    return f"is not a known key; did you mean {twins[0]}?" + (f" It is in {unit.symbol}" if unit and not stated else "")


def _words(key: str) -> list[str]:
    return re.findall(r"[^\W_]+|%", key.lower())

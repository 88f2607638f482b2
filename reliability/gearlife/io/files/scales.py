"""A power of ten in a column's unit, as in `Hours [1000 h]` and `Depth (x0.1 mm)`."""

import re
from collections.abc import Callable

from gearlife.io.files.vocabulary import normalised

_TIMES = r"(?:(?<![^\W\d])[x×*х]\s*)?"
# Superscripts have become plain digits by now, so that 10³ is 103.
_SCALES: tuple[tuple[str, Callable[[str], float]], ...] = (
    (r"1\s*/\s*1(0{1,3})(?!\d)", lambda zeros: 10.0 ** -len(zeros)),
    (r"0[.,](0{0,3})1(?!\d)", lambda zeros: 10.0 ** -(1 + len(zeros))),
    (r"(?:10\s*(?:\^|\*\*)?\(?|1e)([-−][1-6])\)?(?!\d)", lambda power: 10.0 ** int(power.replace("−", "-"))),
    (r"(?:10\s*(?:\^|\*\*)?|1e\+?)([2-6])(?!\d)", lambda power: 10.0 ** int(power)),
    (r"(1[ .,']?000|'?000s?|thousands?|tsd\.?|tausend|тыс\.?|milliers|miles|migliaia|千|k(?=h))(?!\d)", lambda _: 1e3),
    (r"(万|萬)", lambda _: 1e4),
    (r"1(00?)(?![\d.,])", lambda zeros: 10.0 ** len(zeros)),
)


def split_scale(unit: str) -> tuple[float, str]:
    """The factor that stands before a unit, or 1; and the rest. After the unit, a factor could as well divide."""
    text = re.sub(r"^[\[(]\s*(?:in\s+(?=\S))?|[\])]$", "", normalised(unit))
    for pattern, factor in _SCALES:
        if found := re.match(rf"(?:(?:in|en|в)\s+)?{_TIMES}{pattern}\s*(?:of|de|di|[·*])?\s*", text, re.IGNORECASE):
            return factor(found[1]), text[found.end() :]
    return 1.0, text

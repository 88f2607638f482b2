"""ISO 6336, method B. Its text was not available: see docs/iso.md."""

from typing import Literal, TypeAlias

Edition: TypeAlias = Literal[2006, 2019]

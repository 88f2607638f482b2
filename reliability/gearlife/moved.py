"""Keeps each public name importable from the module that defined it in an earlier release.

Pickles and editors' automatic imports name that module, and pickles also name the classes inside a public object.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_LOAD_SUMMARY = ("Extent", "FileSummary", "SkippedRows", "Spectrum", "Summary", "TakenColumn")

# A module that is gone, and where its names are today. Paths start below `gearlife`: a bare name is a public one.
MOVED: dict[str, tuple[str, ...]] = {
    "advice": ("advise",),
    "advice.steps": ("advise",),
    "advice.sweep": ("sweep",),
    "assessment": ("assess",),
    "comparison.side_by_side": ("compare",),
    "contact.rating": ("rate_contact", "subsurface_stress"),
    "contact.traverse_files": ("survey_traverses",),
    "deep_contact.stress_field": ("mechanics.deep_contact.stress_field.StressField",),
    "fleet.model": ("Fleet", "parse_fleet", "case.fleet.FleetGearbox", "case.fleet.SharedSpectrum"),
    "fleet.screening": ("screen",),
    "fleet.table": ("load_fleet",),
    "loads": ("read_spectrum", "io.loads.summary.Spectrum"),
    "loads.spectrum": ("read_spectrum",),
    "loads.summary": tuple(f"io.loads.summary.{name}" for name in _LOAD_SUMMARY),
    "rating": ("rate",),
    "reading": ("load_case", "load_contact", "parse_case", "parse_contact"),
    "shafts.check": ("check_shaft",),
    "shafts.reading": ("load_shaft", "parse_shaft"),
}

_PACKAGES = {f"gearlife.{module}".rpartition(".")[0] for module in MOVED} - {"gearlife"}
_MODULES = {f"gearlife.{module}" for module in MOVED} | _PACKAGES


class _FormerModule(ModuleType):
    """Holds nothing itself: it fetches each name from its present home when asked."""

    def __init__(self, name: str) -> None:
        super().__init__(name, "Names that have moved. Import them from `gearlife`.")
        paths = (f"gearlife.{path}".rpartition(".") for path in MOVED.get(name.removeprefix("gearlife."), ()))
        self._homes = {moved_name: home for home, _, moved_name in paths}
        self.__all__ = list(self._homes)

    def __getattr__(self, name: str) -> Any:
        if name in self._homes:
            return getattr(import_module(self._homes[name]), name)
        if f"{self.__name__}.{name}" in _MODULES:
            return import_module(f"{self.__name__}.{name}")
        raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")

    def __dir__(self) -> list[str]:
        return list(self._homes)


class _FormerModuleImporter:
    """A finder and a loader, as `importlib` defines them."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in _MODULES:
            return None
        # The base class that the type asks for, `importlib.abc.Loader`, is slow to import.
        return ModuleSpec(name, self, is_package=name in _PACKAGES)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _FormerModule(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        """A former module has no code to run."""


_IMPORTER = _FormerModuleImporter()


def install() -> None:
    if _IMPORTER not in sys.meta_path:
        # First, because an updated checkout keeps the old folders for their `__pycache__`, and Python would take those.
        sys.meta_path.insert(0, _IMPORTER)
    # Using a public name used to load its module, so programs may write `gearlife.fleet.model` without importing it.
    for module in _MODULES:
        import_module(".".join(module.split(".")[:2]))

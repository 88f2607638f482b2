"""Probabilistic life of case-hardened gears.

The names in `__all__` are the public interface; modules below this one may change in any release. They load on first
use, so that a command that computes nothing does not wait for scipy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gearlife.errors import InputError
from gearlife.version import __version__

if TYPE_CHECKING:
    from gearlife.analyses.advice.steps import advise
    from gearlife.analyses.advice.sweeping import sweep
    from gearlife.analyses.assessment.assessing import assess
    from gearlife.analyses.comparison.side_by_side import compare
    from gearlife.analyses.contact.rating import rate_contact, subsurface_stress
    from gearlife.analyses.fleet.screening import screen
    from gearlife.analyses.rating.rating import rate
    from gearlife.analyses.shaft.check import check_shaft
    from gearlife.case.contact import Contact
    from gearlife.case.fleet import Fleet
    from gearlife.case.model import Case
    from gearlife.case.shaft import Shaft
    from gearlife.io.fleet.parsing import parse_fleet
    from gearlife.io.fleet.table import load_fleet
    from gearlife.io.loads import read_spectrum
    from gearlife.io.reading import load_case, load_contact, parse_case, parse_contact
    from gearlife.io.shaft_reading import load_shaft, parse_shaft
    from gearlife.io.traverses.survey_files import survey_traverses
    from gearlife.report import case_report, curves_csv, fleet_report
    from gearlife.result.advice import Advice, Sweep
    from gearlife.result.assessment import Result
    from gearlife.result.comparison import Comparison
    from gearlife.result.contact import ContactRating
    from gearlife.result.fleet import FleetResult
    from gearlife.result.rating import Rating
    from gearlife.result.shaft import ShaftCheck
    from gearlife.result.traverses import TraverseSurvey

__all__ = [
    "Advice",
    "Case",
    "Comparison",
    "Contact",
    "ContactRating",
    "Fleet",
    "FleetResult",
    "InputError",
    "Rating",
    "Result",
    "Shaft",
    "ShaftCheck",
    "Sweep",
    "TraverseSurvey",
    "__version__",
    "advise",
    "assess",
    "case_report",
    "check_shaft",
    "compare",
    "curves_csv",
    "fleet_report",
    "load_case",
    "load_contact",
    "load_fleet",
    "load_shaft",
    "parse_case",
    "parse_contact",
    "parse_fleet",
    "parse_shaft",
    "rate",
    "rate_contact",
    "read_spectrum",
    "screen",
    "subsurface_stress",
    "survey_traverses",
    "sweep",
]

_HOMES = {
    "Advice": "result.advice",
    "Case": "case.model",
    "Comparison": "result.comparison",
    "Contact": "case.contact",
    "ContactRating": "result.contact",
    "Fleet": "case.fleet",
    "FleetResult": "result.fleet",
    "Rating": "result.rating",
    "Result": "result.assessment",
    "Shaft": "case.shaft",
    "ShaftCheck": "result.shaft",
    "Sweep": "result.advice",
    "TraverseSurvey": "result.traverses",
    "advise": "analyses.advice.steps",
    "assess": "analyses.assessment.assessing",
    "case_report": "report",
    "check_shaft": "analyses.shaft.check",
    "compare": "analyses.comparison.side_by_side",
    "curves_csv": "report",
    "fleet_report": "report",
    "load_case": "io.reading",
    "load_contact": "io.reading",
    "load_fleet": "io.fleet.table",
    "load_shaft": "io.shaft_reading",
    "parse_case": "io.reading",
    "parse_contact": "io.reading",
    "parse_fleet": "io.fleet.parsing",
    "parse_shaft": "io.shaft_reading",
    "rate": "analyses.rating.rating",
    "rate_contact": "analyses.contact.rating",
    "read_spectrum": "io.loads",
    "screen": "analyses.fleet.screening",
    "subsurface_stress": "analyses.contact.rating",
    "survey_traverses": "io.traverses.survey_files",
    "sweep": "analyses.advice.sweeping",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'gearlife' has no attribute {name!r}")
        return getattr(import_module(f"gearlife.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

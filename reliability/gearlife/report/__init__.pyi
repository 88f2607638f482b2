# The one list of public names. Type checkers read it, and `lazy_loader` imports each name on first use.

from .case import advice_report as advice_report
from .case import case_report as case_report
from .curves import curves_csv as curves_csv
from .fleet import fleet_report as fleet_report

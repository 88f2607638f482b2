# What the command line and the service import from here. Each name loads on first use.

from .case import advice_report as advice_report
from .case import case_report as case_report
from .case_text import document_yaml as document_yaml
from .case_text import value_yaml as value_yaml
from .compare_plot import comparison_figure as comparison_figure
from .contact_plot import contact_figure as contact_figure
from .curves import curves_csv as curves_csv
from .factors import factor_rows as factor_rows
from .fleet import fleet_report as fleet_report
from .output import CSV_SUFFIXES as CSV_SUFFIXES
from .output import FIGURE_SUFFIXES as FIGURE_SUFFIXES
from .output import REPORT_SUFFIXES as REPORT_SUFFIXES
from .output import refuse_unwritable as refuse_unwritable
from .output import write_file as write_file
from .page import CONTENT_POLICY as CONTENT_POLICY
from .page import STYLE_SOURCE as STYLE_SOURCE
from .style import save_figure as save_figure
from .sweep_plot import sweep_figure as sweep_figure

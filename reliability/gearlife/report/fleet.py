"""The report on a fleet."""

from collections import Counter
from itertools import accumulate

from gearlife.report.page import render
from gearlife.report.plots.fleet import LEAST_RISK, ranking_figure, riskiest_figure
from gearlife.result import fleet_words
from gearlife.result.fleet import FleetResult
from gearlife.result.labels import Labels

OPEN_ROWS = 50
FOLDED_ROWS = 500
LABEL_COLUMNS = 3


def fleet_report(fleet_result: FleetResult) -> str:
    """One HTML file that needs nothing else. The same result gives the same text.

    It lists every gearbox, at about 0.3 kB each. Past the first 50 they are folded away, and left out of a print.
    """
    gearboxes = fleet_result.gearboxes
    labels = Counter(label for gearbox in gearboxes for label, value in gearbox.labels.items() if value)
    summed = [label for label in fleet_result.expected_failures.by_label if label in labels]
    return render(
        "fleet.html",
        result=fleet_result,
        fleet_words=fleet_words,
        labels=Labels.of(fleet_result.expected_failures.by_mode),
        label_columns=list(dict.fromkeys([*summed, *labels]))[:LABEL_COLUMNS],
        label_count=len(labels),
        at_risk=bool(gearboxes) and gearboxes[0].risk >= LEAST_RISK,
        holding_half=_holding_half(fleet_result),
        open_rows=OPEN_ROWS,
        folded_rows=FOLDED_ROWS,
        riskiest_figure=riskiest_figure,
        ranking_figure=ranking_figure,
    )


def _holding_half(result: FleetResult) -> int | None:
    """The fewest gearboxes, from the top of the ranking, that make half of the expected failures."""
    totals = accumulate(gearbox.risk for gearbox in result.gearboxes)
    return next((count for count, total in enumerate(totals, 1) if total >= result.expected_failures.total / 2), None)

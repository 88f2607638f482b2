"""Rows for figures that are held to the digits that their source prints."""

import numpy as np

from validation.row import Row

# What a source loses by rounding its inputs and its intermediate results, however many digits it prints at the end.
ROUNDED_STEPS = 1e-3
# In place of a tolerance: we miss the figure by more than both its printed digits and ROUNDED_STEPS allow.
MISSED = object()


def printed_rows(topic, source, figures):
    """A figure is (quantity, published as text, ours), and may go on with a tolerance or MISSED, and a remark."""
    return [_row(topic, source, *figure) for figure in figures]


def _row(topic, source, quantity, text, ours, tolerance=None, remark=""):
    reproduced = tolerance is not MISSED
    tolerance = (tolerance or rounding_of(text)) if reproduced else max(rounding_of(text), ROUNDED_STEPS)
    ours = None if ours is None else np.asarray(ours).item()
    return Row(topic, source, quantity, float(text), ours, tolerance, remark, reproduced)


def rounding_of(text):
    """Just over half a unit of the last printed digit, as a relative tolerance."""
    return 0.51 * 10 ** -len(text.partition(".")[2]) / float(text)

"""Every distribution form as a quantile function."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from math import log, log1p, pi, sqrt
from typing import Any

import numpy as np
from scipy import special, stats

from gearlife.arrays import Array
from gearlife.case import distributions as forms
from gearlife.errors import InputError, under_key
from gearlife.population.measured import measured_quantile

THREE_SD_TAIL = float(special.ndtr(-3))

# Normal scores that span every point the sampler can give, and their weights for integrating over a law.
SCORES = np.linspace(-6.2, 6.2, 2049)
SCORE_WEIGHTS = special.softmax(-(SCORES**2) / 2)

# The beta laws of GOST 21354-87, appendix 10. The fifth regime is normal.
_REGIME_SHAPES = {"heavy": (6.8, 2), "medium_uniform": (1, 1), "light": (2.2, 3), "extra_light": (1.8, 4)}


@dataclass(frozen=True)
class Law:
    """An input's distribution. Where it has no end, `low` or `high` is the quantile that matches 3 sd of a normal.

    A fixed input's quantile function gives one value for any number of points, so that formulas compute it once.
    """

    quantile: Callable[[Array], Array]
    mean: float
    low: float
    high: float

    @property
    def is_fixed(self) -> bool:
        return self.low == self.high

    def times(self, factor: float) -> "Law":
        """`factor` is positive."""
        return Law(lambda u: factor * self.quantile(u), factor * self.mean, factor * self.low, factor * self.high)

    def tabulated(self) -> Array:
        """The values that go with `SCORE_WEIGHTS`."""
        return np.broadcast_to(self.quantile(special.ndtr(SCORES)), SCORES.shape)


@lru_cache(maxsize=256)
def law_of(form: float | forms.Distribution) -> Law:
    match form:
        case float() | int():
            return _fixed(form)
        case forms.Measured():
            if min(form.samples) == max(form.samples):
                return _fixed(form.samples[0])
            return _law(measured_quantile(np.array(form.samples), form.min, form.max), form.min, form.max)
        case forms.Moments():
            return _from_moments(form)
        case forms.Weibull():
            return _truncated(stats.weibull_min(form.shape, scale=form.scale), form.min, form.max)
        case forms.Regime(regime="medium_normal"):
            return _truncated(stats.norm(0.5 * form.max, 0.19 * form.max), 0.0, form.max)
        case forms.Regime():
            return _beta(*_REGIME_SHAPES[form.regime], 0.0, form.max)
    return _fixed(form.min) if form.min == form.max else _over_range(form)


def checked_law(key: str, form: float | forms.Distribution, least: float, most: float, unit: str = "") -> Law:
    """The law of an input whose mean must lie in a range."""
    with under_key(key):
        law = law_of(form)
    if not least <= law.mean <= most:
        verb = "is" if law.is_fixed else "has a mean of"
        raise InputError(f"{verb} {law.mean:.6g}; give {least:g} to {most:g} {unit}".rstrip(), key)
    return law


def _over_range(form: forms.Tolerance | forms.Uniform | forms.Triangular | forms.Beta) -> Law:
    span, middle = form.max - form.min, (form.min + form.max) / 2
    match form:
        case forms.Tolerance():
            return Law(_normal_quantile(middle, span / 6), middle, form.min, form.max)
        case forms.Uniform():
            return Law(lambda u: form.min + span * u, middle, form.min, form.max)
        case forms.Triangular():
            law = stats.triang((form.mode - form.min) / span, form.min, span)
            return Law(law.ppf, (form.min + form.mode + form.max) / 3, form.min, form.max)
    return _beta(form.alpha, form.beta, form.min, form.max)


def _from_moments(form: forms.Moments) -> Law:
    mean, sd = form.mean, form.sd
    if sd <= 1e-12 * max(abs(mean), 1e-12):
        if (form.min is not None and mean < form.min) or (form.max is not None and mean > form.max):
            raise InputError("lies outside min and max, with an sd of 0; correct one of them", "mean")
        return _fixed(mean)
    if form.distribution in ("lognormal", "gamma") and sd > 10 * mean:
        raise InputError("is more than ten times the mean; give the sd of the quantity, in its own unit", "sd")
    law: Any
    match form.distribution:
        case "normal" if form.min is None and form.max is None:
            return Law(_normal_quantile(mean, sd), mean, mean - 3 * sd, mean + 3 * sd)
        case "normal":
            law = stats.norm(mean, sd)
        case "lognormal":
            log_variance = log1p((sd / mean) ** 2)
            law = stats.lognorm(sqrt(log_variance), scale=np.exp(log(mean) - log_variance / 2))
        case "gamma":
            law = stats.gamma((mean / sd) ** 2, scale=sd**2 / mean)
        case "gumbel":
            scale = sd * sqrt(6) / pi
            law = stats.gumbel_r(mean - np.euler_gamma * scale, scale)
    return _truncated(law, form.min, form.max)


def _fixed(value: float) -> Law:
    return Law(lambda u: np.array([value], dtype=float), value, value, value)


def _normal_quantile(mean: float, sd: float) -> Callable[[Array], Array]:
    return lambda u: mean + sd * special.ndtri(u)


def _beta(alpha: float, beta: float, low: float, high: float) -> Law:
    quantile = _interpolated(lambda u: low + (high - low) * special.betaincinv(alpha, beta, u))
    return Law(quantile, low + (high - low) * alpha / (alpha + beta), low, high)


def _truncated(law: Any, low: float | None, high: float | None) -> Law:
    if low is not None and low == high:
        return _fixed(low)
    start = 0.0 if low is None else float(law.cdf(low))
    mass = (1.0 if high is None else float(law.cdf(high))) - start
    if mass < 1e-6:
        raise InputError(
            "cuts off nearly all of the distribution; check min and max against its mean",
            "min" if start > 0.5 else "max",
        )
    quantile = _interpolated(lambda u: np.clip(law.ppf(np.minimum(start + mass * u, 1 - 1e-16)), low, high))
    return _law(quantile, low, high)


def _law(quantile: Callable[[Array], Array], low: float | None, high: float | None) -> Law:
    three_sd_low, three_sd_high = quantile(np.array([THREE_SD_TAIL, 1 - THREE_SD_TAIL])).tolist()
    mean = float(SCORE_WEIGHTS @ quantile(special.ndtr(SCORES)))
    return Law(quantile, mean, three_sd_low if low is None else low, three_sd_high if high is None else high)


def _interpolated(quantile: Callable[[Array], Array]) -> Callable[[Array], Array]:
    """Inverting a beta or gamma law is slower than rating the gear, and against the normal score it is smooth."""
    table = quantile(special.ndtr(SCORES))
    return lambda u: np.interp(special.ndtri(u), SCORES, table)

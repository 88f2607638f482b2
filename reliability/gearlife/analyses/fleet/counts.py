"""How many gearboxes fail within the horizon: in all, by mode, by part and by label."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from gearlife.analyses.fleet.partial import CountedFailure
from gearlife.arrays import Array
from gearlife.result.fleet import ExpectedFailures, GearboxRisk, LabelCount, ModeCount, Spare
from gearlife.result.parts import GearName, ModeName

CONFIDENCE = 0.95


def count_probabilities(risks: Sequence[float]) -> Array:
    """The Poisson binomial law: the coefficients of the product of (1 - risk + risk x), multiplied in pairs by FFT."""
    padded = np.zeros(1 << max(len(risks) - 1, 0).bit_length())
    padded[: len(risks)] = risks
    factors = np.stack([1 - padded, padded], axis=1)
    while len(factors) > 1:
        length = 2 * factors.shape[1]
        spectra = np.fft.rfft(factors, length)
        factors = np.fft.irfft(spectra[0::2] * spectra[1::2], length)
    return np.maximum(factors[0, : len(risks) + 1], 0)


def expected_failures(
    gearboxes: Sequence[GearboxRisk], modes: Sequence[Sequence[CountedFailure]], by: Sequence[str]
) -> ExpectedFailures:
    """`modes` has those of each gearbox."""
    risks = [gearbox.risk for gearbox in gearboxes]
    return ExpectedFailures(
        total=sum(risks),
        interval=_interval(risks),
        by_mode=_by_mode(gearboxes),
        spares=_spares(gearboxes, modes),
        by_label={label: by_label(gearboxes, label) for label in by},
    )


def by_label(gearboxes: Sequence[GearboxRisk], label: str) -> list[LabelCount]:
    members = defaultdict(list)
    for gearbox in gearboxes:
        members[gearbox.labels.get(label, gearbox.template if label == "template" else "")].append(gearbox)
    counts = []
    for value, alike in members.items():
        risks = [gearbox.risk for gearbox in alike]
        total, interval = sum(risks), _interval(risks)
        counts.append(
            LabelCount(value=value, gearboxes=len(alike), total=total, interval=interval, by_mode=_by_mode(alike))
        )
    return sorted(counts, key=lambda count: -count.total)


def _by_mode(gearboxes: Sequence[GearboxRisk]) -> list[ModeCount]:
    risks_of: dict[tuple[int, GearName, ModeName], list[float]] = defaultdict(list)
    for gearbox in gearboxes:
        for mode in gearbox.modes:
            risks_of[mode.stage, mode.gear, mode.mode].append(mode.risk)
    counts = [
        ModeCount(stage=stage, gear=gear, mode=mode, total=sum(risks), interval=_interval(risks))
        for (stage, gear, mode), risks in risks_of.items()
    ]
    return sorted(counts, key=lambda count: -count.total)


def _spares(gearboxes: Sequence[GearboxRisk], modes: Sequence[Sequence[CountedFailure]]) -> list[Spare]:
    risks_of: dict[tuple[str, int, GearName, int], dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for gearbox, own in zip(gearboxes, modes, strict=True):
        for mode, counted in zip(gearbox.modes, own, strict=True):
            risks_of[gearbox.template, mode.stage, mode.gear, counted.count][gearbox.rank] += mode.risk
    spares = []
    for (template, stage, gear, count), by_rank in risks_of.items():
        risks = list(by_rank.values())
        (stock,) = _quantiles(risks, CONFIDENCE)
        spares.append(
            Spare(
                template=template,
                stage=stage,
                gear=gear,
                count=count,
                total=sum(risks),
                interval=_interval(risks),
                stock=stock,
            )
        )
    return sorted(spares, key=lambda spare: -spare.total)


def _interval(risks: Sequence[float]) -> tuple[int, int]:
    low, high = _quantiles(risks, (1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2)
    return low, high


def _quantiles(risks: Sequence[float], *levels: float) -> list[int]:
    return [int(count) for count in np.searchsorted(np.cumsum(count_probabilities(risks)), levels)]

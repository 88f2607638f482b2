"""Groups of gearboxes that would fail in the same way."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.result import words
from gearlife.result.fleet import GearboxRisk, Group, ModeRisk
from gearlife.result.labels import Labels
from gearlife.result.parts import LikelyFailure, bare

MOST_GROUPS = 8

# k-means cuts any fleet into parts. They count as groups only if this much of the failures would have to change mode
# to turn one into another, and if the parts are tight against the gaps between them.
LEAST_DIFFERENCE = 0.35
LEAST_SILHOUETTE = 0.7

_SILHOUETTE_SAMPLE = 1000


def group_numbers(gearboxes: Sequence[GearboxRisk]) -> list[int] | None:
    """Each gearbox's group, counted from 1 by falling mean risk; None where there are no distinct groups."""
    at_risk = np.array([gearbox.most_likely_failure is not None for gearbox in gearboxes], dtype=bool)
    if at_risk.sum() < 3:
        return None
    _, profiles = _profiles([gearbox for gearbox in gearboxes if gearbox.most_likely_failure])
    found = _clusters(profiles)
    if found is None:
        return None
    # Those with no risk worth a name have no profile either, and stay together.
    clusters = np.full(len(gearboxes), found.max() + 1)
    clusters[at_risk] = found
    mean_risks = np.bincount(clusters, [gearbox.risk for gearbox in gearboxes]) / np.bincount(clusters)
    return [int(number) for number in np.argsort(np.argsort(-mean_risks))[clusters] + 1]


def groups_of(gearboxes: Sequence[GearboxRisk], traits_of: Callable[[NDArray[np.bool_]], list[str]]) -> list[Group]:
    numbers = np.array([gearbox.group or 0 for gearbox in gearboxes], dtype=int)
    labels = Labels.of(mode for gearbox in gearboxes for mode in gearbox.modes)
    groups = []
    for number in range(1, numbers.max(initial=0) + 1):
        members = [gearbox for gearbox in gearboxes if gearbox.group == number]
        expected, traits = sum(member.risk for member in members), traits_of(numbers == number)
        failure = _usual_failure(members)
        size = f"{len(members)} gearboxes" if len(members) > 1 else "1 gearbox"
        outlook = "at no risk worth a name"
        if failure:
            outlook = (
                f"with a mean risk of {words.small_number(expected / len(members), 2)}, most likely by "
                f"{labels.failure(failure)} ({words.percent(failure.share)})"
            )
        apart = f"What sets it apart: {'; '.join(traits)}." if traits else "No single column sets it apart."
        groups.append(
            Group(
                group=number,
                size=len(members),
                mean_risk=expected / len(members),
                expected_failures=expected,
                most_likely_failure=failure,
                traits=traits,
                description=f"{size} {outlook}. {apart}",
            )
        )
    return groups


def _profiles(gearboxes: Sequence[GearboxRisk]) -> tuple[list[ModeRisk], Array]:
    """One row for each mode that any of them has, and each one's share of the risk as (gearboxes, modes)."""
    modes = {(mode.stage, mode.gear, mode.mode): mode for gearbox in gearboxes for mode in gearbox.modes}
    columns = {key: column for column, key in enumerate(modes)}
    profiles = np.zeros((len(gearboxes), len(modes)))
    for profile, gearbox in zip(profiles, gearboxes, strict=True):
        for mode in gearbox.modes:
            profile[columns[mode.stage, mode.gear, mode.mode]] = mode.risk / gearbox.risk
    return list(modes.values()), profiles


def _usual_failure(members: Sequence[GearboxRisk]) -> LikelyFailure | None:
    if members[0].most_likely_failure is None:
        return None
    modes, profiles = _profiles(members)
    shares = profiles.mean(axis=0)
    return LikelyFailure(**vars(bare(modes[int(shares.argmax())])), share=float(shares.max()))


def _clusters(profiles: Array) -> NDArray[np.intp] | None:
    """The finest split by k-means whose parts are distinct."""
    if np.ptp(profiles, axis=0).sum() / 2 < LEAST_DIFFERENCE:
        return None
    from sklearn.cluster import KMeans
    from sklearn.metrics import pairwise_distances, silhouette_score

    # Each profile counts once, so that a thousand alike cannot hide three that differ.
    distinct, of_gearbox = np.unique(profiles.round(2), axis=0, return_inverse=True)
    for count in range(min(MOST_GROUPS, len(distinct), len(profiles) - 1), 1, -1):
        fit = KMeans(count, n_init=5, random_state=0).fit(distinct)
        differences = pairwise_distances(fit.cluster_centers_, metric="manhattan")[np.triu_indices(count, 1)] / 2
        if differences.min() < LEAST_DIFFERENCE:
            continue
        clusters = np.asarray(fit.labels_[of_gearbox.ravel()], dtype=np.intp)
        step = 1 + len(profiles) // _SILHOUETTE_SAMPLE
        sample = np.concatenate([np.flatnonzero(clusters == cluster)[::step] for cluster in range(count)])
        if silhouette_score(profiles[sample], clusters[sample]) >= LEAST_SILHOUETTE:
            return clusters
    return None

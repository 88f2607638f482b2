"""Groups of gearboxes that would fail in the same way."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.result import words
from gearlife.result.fleet import GearboxRisk, Group
from gearlife.result.parts import LikelyFailure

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
    profiles = _profiles([gearbox for gearbox in gearboxes if gearbox.most_likely_failure])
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
    several_stages = any(gearbox.modes[-1].stage > 1 for gearbox in gearboxes)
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
                f"{failure.in_words(several_stages)} ({words.percent(failure.share)})"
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


def _profiles(gearboxes: Sequence[GearboxRisk]) -> Array:
    """(gearboxes, modes): each mode's share of the risk. Every gearbox lists its modes in the same order."""
    profiles = np.zeros((len(gearboxes), max(len(gearbox.modes) for gearbox in gearboxes)))
    for profile, gearbox in zip(profiles, gearboxes, strict=True):
        profile[: len(gearbox.modes)] = [mode.risk / gearbox.risk for mode in gearbox.modes]
    return profiles


def _usual_failure(members: Sequence[GearboxRisk]) -> LikelyFailure | None:
    if members[0].most_likely_failure is None:
        return None
    shares = _profiles(members).mean(axis=0)
    mode = max(members, key=lambda member: len(member.modes)).modes[int(shares.argmax())]
    return LikelyFailure(stage=mode.stage, gear=mode.gear, mode=mode.mode, share=float(shares.max()))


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

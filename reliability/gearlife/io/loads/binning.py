"""Condenses a load record into few levels that do the same damage.

What is kept: the total time, the revolutions in each direction and the extreme torque of each direction, exactly; the
sum of revolutions times torque^p in each direction within 1 %, for every p from 3 to 50; and, while rows remain, the
shape of the torque distribution and the differences in speed.

`thin` merges samples that are all but equal. It can be applied again to its own output, so a record of any length
passes through in pieces. `bin_levels` then starts from one group for each direction, and halves whichever group
misrepresents its samples most until the errors are small enough.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

UNCHANGED_UP_TO_ROWS = 150
"""A spectrum this short is left as it is. Shape and speed earn no further rows past it either; damage does."""

STANDSTILL_RPM = 1e-6

_EXPONENTS = np.array([0, 3, 6, 10, 16, 24, 36, 50])[:, None]
_ROW_EXPONENT = 6
"""A row's torque does exactly its samples' damage at this exponent, near those of flanks and roots."""
_DAMAGE_TOLERANCE = 0.004
"""Leaves room below 1 % for what `thin` loses."""
_TORQUE_RMS_OF_PEAK = 0.006
_WIDEST_OF_PEAK = 0.05
_SPEED_RMS = 0.03
_MAX_THINNED = 200_000


class TimeAtLevels(NamedTuple):
    """Time spent at each torque and speed, in any one unit."""

    torque_nm: Array
    speed_rpm: Array
    time: Array

    def where(self, chosen: NDArray[np.bool_] | NDArray[np.intp]) -> "TimeAtLevels":
        return TimeAtLevels(*(column[chosen] for column in self))

    @classmethod
    def joined(cls, parts: Iterable["TimeAtLevels"]) -> Self:
        return cls(*(np.concatenate(columns) for columns in zip(*parts, strict=True)))


def bin_levels(torque_nm: Array, speed_rpm: Array, time: Array) -> TimeAtLevels:
    """The spectrum of finite samples, by falling torque, with speeds unsigned. A short one comes back unchanged."""
    levels = TimeAtLevels(*(np.asarray(column, dtype=float) for column in (torque_nm, speed_rpm, time)))
    if len(levels.time) <= UNCHANGED_UP_TO_ROWS:
        return levels
    levels = thin(levels)
    turning = levels.speed_rpm >= STANDSTILL_RPM
    rows = [_standstill(levels.where(~turning), levels.torque_nm[turning])]
    groups = []
    revolutions = np.sum(levels.speed_rpm * levels.time)
    for sign in (1, 0, -1):
        side = levels.where(turning & (np.sign(levels.torque_nm) == sign))
        if not len(side.time):
            continue
        if sign == 0:
            rows.append(_pooled(side, 0.0))
            continue
        direction = _Direction.of(side, np.abs(levels.torque_nm[turning]).max(), revolutions)
        at_peak = direction.load == 1
        groups += [_Bin.of(direction, np.flatnonzero(part)) for part in (at_peak, ~at_peak) if part.any()]
    spectrum = TimeAtLevels.joined(rows + [group.row for group in _refined(groups)])
    return spectrum.where(np.lexsort((-spectrum.speed_rpm, -spectrum.torque_nm)))


def thin(levels: TimeAtLevels) -> TimeAtLevels:
    """Merges samples within 0.2 % in torque and 6 % in speed, keeping the extreme torques apart."""
    levels = levels if levels.time.all() else levels.where(levels.time > 0)
    torque, speed, time = levels.torque_nm, np.abs(levels.speed_rpm), levels.time
    turning = speed >= STANDSTILL_RPM
    # The leading bits of a float are a logarithmic class, sign included.
    torque_class = torque.astype(np.float32).view(np.uint32) >> 14
    at_rest = np.flatnonzero(~turning)
    parts = (torque[turning] if len(at_rest) else torque, torque[at_rest])
    extremes = [pick(part, initial=0) for pick in (np.min, np.max) for part in parts]
    for extreme, number in {extreme: number for number, extreme in enumerate(extremes)}.items():
        torque_class[torque == extreme] = 2**18 + number
    speed_class = speed.astype(np.float32).view(np.uint32) >> 19
    while True:
        cell, members = _cells(torque_class, (speed_class + 1) * turning)
        if len(members) <= _MAX_THINNED or not speed_class.any():
            break
        speed_class >>= 1
    weight = speed * time
    weight[at_rest] = time[at_rest]
    cell_time, cell_weight = np.bincount(cell, time), np.bincount(cell, weight)
    # Averaging the offsets from a member leaves equal values exactly as they were.
    torque_offset = np.bincount(cell, weight * (torque - torque[members][cell]))
    speed_offset = np.bincount(cell, time * (speed - speed[members][cell]))
    return TimeAtLevels(
        torque[members] + torque_offset / np.maximum(cell_weight, np.finfo(float).tiny),
        speed[members] + speed_offset / cell_time,
        cell_time.astype(float),
    )


def _cells(torque_class: NDArray[np.integer], speed_class: NDArray[np.integer]) -> tuple[NDArray[np.intp], ...]:
    """Each sample's cell, and one member of each cell."""
    # Sorting keys with the sample's number in their low bits is several times faster than an argsort.
    # The steps work in place, as a long record spends a fifth of its time here.
    keys = ((torque_class << 13) | speed_class).astype(np.int64)
    keys <<= 31
    keys |= np.arange(len(keys))
    keys.sort()
    order = keys & (2**31 - 1)
    keys >>= 31
    first = np.ones(len(keys), dtype=bool)
    np.not_equal(keys[1:], keys[:-1], out=first[1:])
    starts, cell = np.flatnonzero(first), np.empty(len(keys), dtype=np.intp)
    cell[order] = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(keys)))
    return cell, order[starts]


def _pooled(levels: TimeAtLevels, torque_nm: float) -> TimeAtLevels:
    speed_rpm = levels.speed_rpm[0] + np.average(levels.speed_rpm - levels.speed_rpm[0], weights=levels.time)
    return TimeAtLevels(np.array([torque_nm]), np.array([speed_rpm]), np.array([levels.time.sum()]))


def _standstill(still: TimeAtLevels, turning_torque_nm: Array) -> TimeAtLevels:
    """One row for the time at rest, and one for each extreme torque that was reached only at rest."""
    torque = still.torque_nm
    extreme = (torque == torque.max(initial=0)) & (torque > turning_torque_nm.max(initial=0))
    extreme |= (torque == torque.min(initial=0)) & (torque < turning_torque_nm.min(initial=0))
    rest = still.where(~extreme)
    if not len(rest.time):
        return still
    return TimeAtLevels.joined(
        [still.where(extreme), _pooled(rest, float(np.average(rest.torque_nm, weights=rest.time)))]
    )


@dataclass(frozen=True)
class _Direction:
    """The samples that load one flank."""

    levels: TimeAtLevels
    peak_nm: float
    load: Array
    """Torque over this direction's peak."""
    damage: Array
    """Revolutions times load^p, for each exponent and sample."""
    total_damage: Array
    size: float
    """This direction's peak over the record's."""
    importance: Array
    """At each exponent, roughly the share of this direction's damage in the record's."""

    @classmethod
    def of(cls, levels: TimeAtLevels, record_peak_nm: float, record_revolutions: float) -> Self:
        peak_nm = float(levels.torque_nm[np.argmax(np.abs(levels.torque_nm))])
        load = levels.torque_nm / peak_nm
        damage = levels.speed_rpm * levels.time * load**_EXPONENTS
        total = np.maximum(damage.sum(axis=1), np.finfo(float).tiny)
        size = abs(peak_nm) / record_peak_nm
        importance = size ** _EXPONENTS[:, 0] * total[0] / max(record_revolutions, total[0])
        return cls(levels, peak_nm, load, damage, total, size, importance)


@dataclass(frozen=True)
class _Bin:
    """Samples that one row stands for. Each error is a share of what all groups together are allowed."""

    direction: _Direction
    members: NDArray[np.intp]
    row: TimeAtLevels
    damage_error: Array
    """For each direction and exponent."""
    shape_error: float
    speed_error: Array
    width: float

    @classmethod
    def of(cls, direction: _Direction, members: NDArray[np.intp]) -> Self:
        levels, load = direction.levels.where(members), direction.load[members]
        damage = direction.damage[:, members]
        revolutions, top = np.maximum(damage[0], np.finfo(float).tiny), np.argmax(load)
        relative = load / load[top] if load[top] else np.ones_like(load)
        of_top = np.average(relative**_ROW_EXPONENT, weights=revolutions) ** (1 / _ROW_EXPONENT)
        row, row_load = _pooled(levels, levels.torque_nm[top] * of_top), load[top] * of_top
        missed = np.abs(revolutions.sum() * row_load ** _EXPONENTS[:, 0] - damage.sum(axis=1))
        damage_error = np.outer(np.eye(2)[int(direction.peak_nm < 0)], missed / direction.total_damage)
        shares = direction.importance / direction.total_damage
        shape_error = shares[0] * np.sum(revolutions * (load - row_load) ** 2) * direction.size**2
        speed_error = shares * np.sum(damage * np.log(levels.speed_rpm / row.speed_rpm) ** 2, axis=1)
        return cls(
            direction,
            members,
            row,
            damage_error.ravel() / _DAMAGE_TOLERANCE,
            float(shape_error) / _TORQUE_RMS_OF_PEAK**2,
            speed_error / _SPEED_RMS**2,
            float(np.ptp(load)) * direction.size / _WIDEST_OF_PEAK,
        )

    def halves(self, by_speed: bool) -> list["_Bin"]:
        values = (
            np.log(self.direction.levels.speed_rpm[self.members]) if by_speed else self.direction.load[self.members]
        )
        upper = values > min((values.min() + values.max()) / 2, np.nextafter(values.max(), -np.inf))
        return [_Bin.of(self.direction, self.members[half]) for half in (upper, ~upper) if half.any()]


def _refined(groups: list[_Bin]) -> list[_Bin]:
    while groups and (worst := _worst(groups)):
        index, by_speed = worst
        halves = groups[index].halves(by_speed)
        if len(halves) == 1:
            break
        groups[index : index + 1] = halves
    return groups


def _worst(groups: list[_Bin]) -> tuple[int, bool] | None:
    """The group to halve next, and whether by speed; None when every error is within its allowance."""
    damage = np.array([group.damage_error for group in groups])
    # Rows outside the groups: at rest and without torque.
    spare_rows = len(groups) < UNCHANGED_UP_TO_ROWS - 4
    shape = np.array([[group.shape_error] for group in groups])
    speed = np.array([group.speed_error for group in groups])
    widths = np.array([group.width for group in groups])
    if spare_rows and widths.max() > 1:
        return int(widths.argmax()), False
    if damage.sum(axis=0).max() > 1:
        return int(damage[:, damage.sum(axis=0).argmax()].argmax()), False
    errors = np.hstack([shape, speed])
    kind = int(errors.sum(axis=0).argmax())
    if spare_rows and errors[:, kind].sum() > 1:
        return int(errors[:, kind].argmax()), kind > 0
    return None

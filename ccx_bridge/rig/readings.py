"""Measured values, and how closely each can be held against a prediction."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from .sensors import MOTIONS, UNDER_LOAD, Sensor

SMALL_SHARE = 0.1
Key = TypeVar("Key", bound=Hashable)


@dataclass(frozen=True, eq=False)
class Reading:
    """One value, NaN if the sensor is only to be predicted, at a share `level` of a case's loads.

    `place` is where it stands in the records. `uncertainty` is a standard one.
    """

    sensor: Sensor
    case: str | None
    level: float
    value: float
    place: str
    uncertainty: float = np.nan

    @property
    def measured(self) -> bool:
        return not np.isnan(self.value)

    @property
    def of_the_rig(self) -> bool:
        """Whether it shows how the root moved."""
        return self.sensor.quantity in MOTIONS and self.sensor.span == 0


def grouped(readings: Iterable[Reading], key: Callable[[Reading], Key]) -> dict[Key, list[Reading]]:
    groups: dict[Key, list[Reading]] = defaultdict(list)
    for reading in readings:
        groups[key(reading)].append(reading)
    return dict(groups)


def sizes(readings: list[Reading], values: dict[Reading, float]) -> dict[Reading, float]:
    """Each value's magnitude, but at least SMALL_SHARE of the largest of its quantity in its case: near the root or
    the neutral axis, an error over the value itself would say nothing."""
    found: dict[Reading, float] = {}
    for (_, quantity), group in grouped(readings, lambda r: (r.case, r.sensor.quantity)).items():
        largest = np.fmax.reduce([abs(values[r]) for r in group])
        floor = SMALL_SHARE * largest * (quantity in UNDER_LOAD)
        found |= {reading: float(np.maximum(abs(values[reading]), floor)) for reading in group}
    return found

"""The counted cycles of one load, and the ranges that are equivalent to them."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats
from ..materials.laws import rainflow


@dataclass(frozen=True)
class Cycles:
    ranges: Floats
    means: Floats
    counts: Floats

    @classmethod
    def of(cls, series: Floats) -> "Cycles":
        """The residue counts as half cycles."""
        return cls(*rainflow(series))

    def only(self, kept: Flags) -> "Cycles":
        return Cycles(self.ranges[kept], self.means[kept], self.counts[kept])

    def about(self, mean: float, ultimate: float) -> "Cycles":
        """Those of equal damage about one mean, by Goodman: range (ultimate - |mean|) / (ultimate - |own mean|)."""
        ranges = self.ranges * (ultimate - abs(mean)) / (ultimate - np.abs(self.means))
        return Cycles(ranges, np.full(len(ranges), mean), self.counts)

    def damage_equivalent_load(self, slope: float, cycles: float) -> float:
        """DEL = (Σ n range^m / cycles)^(1 / m), for the S-N `slope` m. It is a range, in the load's unit."""
        largest = self.ranges.max(initial=0)
        relative_damage = self.counts @ (self.ranges / largest) ** slope  # scaled, so that the power cannot overflow
        return float(largest * (relative_damage / cycles) ** (1 / slope))


def closed(series: Floats) -> Floats:
    """One round of a series that repeats, from its peak to its peak. Its residue then closes into full cycles."""
    peak = int(series.argmax())
    return np.concatenate([series[peak:], series[: peak + 1]])

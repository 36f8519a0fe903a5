"""Fatigue test loads that do the damage of a spectrum, by the M-N method (Yousif et al., after Freebury and Musial).

A section lasts N = ((Mu - |Mm|) / Ma)^m cycles of amplitude Ma about the mean Mm, and damage adds up by Miner's rule.
Without the ultimate moment Mu, means do no harm and only ratios of damage are known.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..materials.laws import rainflow

MEAN_CLASSES = 32


@dataclass(frozen=True)
class MomentSpectrum:
    """The cycles of bending moment, in N·m, at one span, in m."""

    span: float
    amplitudes: Floats
    means: Floats
    cycles: Floats
    ultimate: float = np.inf

    def reversed_amplitude(self, slope: float, cycles: float) -> float:
        """The amplitude about a mean of zero that does the same damage in `cycles`."""
        amplitudes = self.amplitudes / (1 - np.abs(self.means) / self.ultimate)
        largest = amplitudes.max()
        # M0 = (Σ n Ma^m / N)^(1 / m), taken over the largest amplitude so that the powers cannot overflow
        cycles_at_largest = self.cycles @ (amplitudes / largest) ** slope
        return float(largest * (cycles_at_largest / cycles) ** (1 / slope))

    def damage(self, slope: float) -> float:
        return (self.reversed_amplitude(slope, 1) / self.ultimate) ** slope

    def test_amplitude(self, slope: float, cycles: float, ratio: float) -> float:
        """Ma = M0 (1 - |Mm| / Mu), for the reversed amplitude M0 and Mm = Ma (1 + R) / (1 - R)."""
        amplitude = self.reversed_amplitude(slope, cycles)
        return amplitude / (1 + amplitude * abs(mean_per_amplitude(ratio)) / self.ultimate)

    def damage_ratio(self, slope: float, cycles: float, peak: float, valley: float) -> float:
        """The damage of a test between two moments over this spectrum's. NaN if its mean is beyond the ultimate."""
        left = 1 - abs(peak + valley) / 2 / self.ultimate  # 1 - |Mm| / Mu
        if not left > 0:
            return np.nan
        of_test = abs(peak - valley) / 2 / left  # its reversed amplitude
        return (of_test / self.reversed_amplitude(slope, cycles)) ** slope


def counted_classes(series: Floats, slope: float) -> Floats:
    """classes x (amplitude, mean, cycles): a rainflow count, with the residue as half cycles, in few rows.

    Cycles of like mean become as many of their largest amplitude as do the same damage.
    """
    ranges, means, counts = rainflow(series)
    classes = np.digitize(means, np.linspace(series.min(), series.max(), MEAN_CLASSES))
    rows = []
    for number in np.unique(classes[ranges > 0]):
        own = classes == number
        largest = ranges[own].max()
        shares = counts[own] * (ranges[own] / largest) ** slope
        rows.append((largest / 2, np.average(means[own], weights=shares), shares.sum()))
    return np.array(rows).reshape(-1, 3)


def mean_per_amplitude(ratio: float) -> float:
    return (1 + ratio) / (1 - ratio)

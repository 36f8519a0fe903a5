"""Miner's sums D = Σ n / N of plies that keep their stresses."""

from dataclasses import dataclass, replace

from ..arrays import Floats
from ..materials.points import NO_THRESHOLDS, Spectra, StressedPoints


@dataclass(frozen=True)
class MinerSums:
    """Each is points x directions, for the new blade. `unfiltered` is without the thresholds, if there are any, and
    `raw` is without the averaging."""

    plain: Floats
    design: Floats
    unfiltered: Floats | None
    raw: Floats


def miner_sums(points: StressedPoints, spectra: Spectra, years: float, factors: Floats | None = None) -> Floats:
    """points x directions. `factors` are each card's partial factors on mean and amplitude."""
    return years * points.miner_rates(spectra, factors)


def unfiltered_sums(points: StressedPoints, spectra: Spectra, years: float) -> Floats | None:
    """points x directions, with the cycles below the thresholds too. None if there are no thresholds."""
    if spectra.thresholds == NO_THRESHOLDS:
        return None
    return miner_sums(points, replace(spectra, thresholds=NO_THRESHOLDS), years)

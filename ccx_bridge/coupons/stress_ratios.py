"""The stress ratio R, the least stress of a cycle over the largest."""

from typing import Any

import numpy as np

from ..arrays import Flags, Floats

SAME_RATIO = 0.015  # in R, or in 1 / R for a cycle that is mostly compressive


def mean_and_amplitude(peak: Floats, ratio: Floats | float) -> tuple[Floats, Floats]:
    """`peak` is the magnitude of the larger peak, which is the compressive one if |R| > 1."""
    tensile = np.abs(ratio) <= 1
    other = peak * np.where(tensile, ratio, 1 / np.where(tensile, 1, ratio))
    return np.where(tensile, 1, -1) * (peak + other) / 2, (peak - other) / 2


def angle_of(ratio: Any) -> Any:
    """A measure that falls steadily from pure tension (3) through R = -1 (1) to pure compression (-1)."""
    return np.where(np.abs(ratio) <= 1, 2 + ratio, -1 / np.where(ratio == 0, 1, ratio))


def same_ratio(ratios: Floats, ratio: float) -> Flags:
    return np.abs(angle_of(ratios) - angle_of(np.array(ratio))) <= SAME_RATIO


def gathered(ratios: Floats) -> Floats:
    """Ratios that differ only by the rounding of their stresses become their median."""
    result, waiting = ratios.copy(), np.ones(len(ratios), bool)
    while waiting.any():
        rows = waiting & (angle_of(ratios) <= angle_of(ratios[waiting]).min() + 2 * SAME_RATIO)
        median = float(np.sort(ratios[rows])[rows.sum() // 2])
        result[rows] = round(median, 3)
        waiting = waiting & ~rows
    return result

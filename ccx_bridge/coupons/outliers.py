"""Fatigue tests that do not belong with the others, judged by a line through the tests themselves."""

import numpy as np
from scipy.stats import median_abs_deviation, theilslopes

from ..arrays import Flags, Floats

FEWEST = 8
APART = 3.5  # robust standard deviations: Iglewicz and Hoaglin's limit for an outlier
SHORT, HOT = 2.0, 2.0  # standard deviations below the line; times the usual heating


def odd_tests(stress: Floats, life: Floats, frequency: Floats) -> tuple[Flags, Flags]:
    """Those that look overheated, and the others that lie apart. All have failed under one kind of load.

    Heating goes with frequency x stress². `frequency` is NaN where it is not known.
    """
    x, y = np.log10(stress), np.log10(life)
    if len(x) < FEWEST:
        return np.zeros(len(x), bool), np.zeros(len(x), bool)
    residuals = y - (theilslopes(y, x).slope * x if np.ptp(x) > 0.02 else 0)
    scatter = max(median_abs_deviation(residuals, scale="normal"), 0.05)
    scores = (residuals - np.median(residuals)) / scatter
    heating = frequency * stress**2
    is_hot = heating > HOT * np.nanmedian(heating) if np.isfinite(heating).any() else np.zeros(len(x), bool)
    overheated = is_hot & (scores < -SHORT)
    return overheated, ~overheated & (np.abs(scores) > APART)

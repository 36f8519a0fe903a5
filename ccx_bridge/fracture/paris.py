"""Fatigue growth of a crack by the Paris law."""

import numpy as np

from ..arrays import Floats
from ..materials.interface import InterfaceEntry


def equivalent_index(interface: InterfaceEntry, index: Floats, ratio: Floats | float) -> Floats:
    """The peak G / Gc that has the same range of sqrt(G) at the law's own load ratio as `index` has at `ratio`."""
    law = interface.paris
    assert law
    # Δ√G / √G_max = 1 - R, where only the reversed share of a negative R counts
    own = 1 - np.maximum(ratio, 0) - law.reversed_share * np.minimum(ratio, 0)
    of_law = 1 - np.maximum(law.R, 0) - law.reversed_share * np.minimum(law.R, 0)
    return np.asarray(index * (own / of_law) ** 2)


def threshold_index(interface: InterfaceEntry) -> float:
    """The threshold is the same share of Gc at every mode mix."""
    assert interface.paris
    return interface.paris.threshold / interface.GIc


def growth_rate(interface: InterfaceEntry, index: Floats, ratio: Floats | float) -> Floats:
    """da/dN = C g^m (1 - (gth / g)^D1) / (1 - (G / Gc)^D2) in metres, for cycles that peak at `index` = G / Gc.

    g is the equivalent index. The rate is 0 up to the threshold gth, and infinite from G = Gc on.
    """
    law = interface.paris
    assert law
    equivalent = equivalent_index(interface, index, ratio)
    threshold = threshold_index(interface)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        rate = law.C * equivalent**law.m
        rate = rate * (1 - (threshold / equivalent) ** law.D1) if law.D1 else rate
        rate = rate / (1 - index**law.D2) if law.D2 else rate
    return np.where(index >= 1, np.inf, np.where(equivalent > threshold, rate, 0.0))


def cycles_along(lengths: Floats, rates: Floats) -> Floats:
    """The cycles to reach each crack length, by the integral of da / rate, with log(rate) linear between them.

    `lengths` are in metres, and `rates` in metres a cycle at each. The cycles are infinite beyond a length at which the
    crack stops, and stand still where it runs.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        before, after = 1 / rates[:-1], 1 / rates[1:]
        logarithmic = (before - after) / np.log(before / after)
    cycles_per_metre = np.where(logarithmic > 0, logarithmic, (before + after) / 2)  # the mean of dN/da in each step
    return np.concatenate([[0], np.cumsum(np.diff(lengths) * cycles_per_metre)])

"""A few blocks of like cycles that do a spectrum's damage, where that matters most.

The candidates are classes of the rainflow counts of the worst points, so each has its own mix of the load cases. Their
cycles are fitted by least squares, none below zero, to the Miner sums of the points that matter.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls

from ..arrays import Floats, Ints
from ..loads.unit_cases import cycle_cases
from ..materials.points import Spectra, StressedPoints
from .counting import CycleCounter

MOST_BLOCKS = 6
MOST_POINTS = 3000
MATTERS = 0.01  # of the largest Miner sum
COUNTS = 12  # of which classes are candidates
QUANTILES = (0.15, 0.5, 0.85)  # of a count's damage


@dataclass(frozen=True)
class EquivalentProgram:
    """`peaks` is blocks x 2 x cases, and `cycles` each block's in a year. `ratios` holds the program's Miner sum over
    the spectrum's, for the stress components that matter, the worst first."""

    peaks: Floats
    cycles: Floats
    ratios: Floats


def equal_damage(
    points: StressedPoints, spectra: Spectra, strengths: Floats, slope: float = 10
) -> EquivalentProgram | None:
    """The worst point has its own damage, and its largest cycle. None if nothing is damaged.

    `strengths` is points x modes, in Pa. The S-N `slope` serves only to pick the candidates."""
    rates = points.miner_rates(spectra)
    order = np.argsort(-rates, axis=None, kind="stable")
    order = order[rates.flat[order] > MATTERS * rates.max()]
    if not len(order):
        return None
    stride = -(-len(order) // MOST_POINTS)  # rounded up
    order = order[::stride]
    point, direction = np.unravel_index(order, rates.shape)
    peaks, rarest = _candidates(points, spectra, point, direction, slope)
    some = StressedPoints(points.cards, points.card_of[point], points.stress[point], points.cases)
    wanted = rates.flat[order]
    # components x candidates: the damage of one cycle, over the component's in a year
    shares = np.array([_per_cycle(some, strengths[point], own)[np.arange(len(point)), direction] for own in peaks]).T
    shares /= wanted[:, None]
    rarest = min(rarest, 0.1 / max(shares[0, 0], 1e-300))  # the largest cycle does a tenth of the damage at most
    left = 1 - rarest * shares[:, 0]  # for the other blocks
    weights = np.sqrt(wanted / wanted[0])
    chosen, cycles = _fitted(shares[:, 1:] * weights[:, None], left * weights)
    cycles *= left[0] / max(shares[0, 1 + chosen] @ cycles, 1e-300)  # exact at the worst point
    chosen, cycles = np.append(0, 1 + chosen), np.append(rarest, cycles)
    return EquivalentProgram(peaks[chosen], cycles, shares[:, chosen] @ cycles)


def _candidates(
    points: StressedPoints, spectra: Spectra, point: Ints, direction: Ints, slope: float
) -> tuple[Floats, float]:
    """candidates x 2 x cases. The first is the worst point's largest class, which has so many cycles a year."""
    _, firsts = np.unique(spectra.count_of[point, direction], return_index=True)
    firsts = np.sort(firsts)
    found = list[Floats]()
    ranks = np.unique(np.linspace(0, 1, COUNTS) ** 2 * (len(firsts) - 1) // 1).astype(int)  # closest among the worst
    for k in firsts[ranks]:
        rows = spectra.classes(spectra.count_of[point[k], direction[k]])
        unit_stress = points.stress[point[k], direction[k], : points.cases]
        amplitudes = np.abs(rows[:, 1 + points.cases :] @ unit_stress)
        damage_so_far = np.cumsum(rows[:, 0] * (amplitudes / amplitudes.max()) ** slope)  # Σ n (Sa / max Sa)^m
        if not found:
            found.append(rows[amplitudes.argmax()])
        at_quantiles = np.searchsorted(damage_so_far, damage_so_far[-1] * np.array(QUANTILES))
        found += list(rows[np.unique(at_quantiles)])
    mean, amplitude = np.split(np.array(found)[:, 1:], 2, axis=1)
    return np.stack([mean - amplitude, mean + amplitude], axis=1), float(found[0][0])


def _per_cycle(points: StressedPoints, strengths: Floats, peaks: Floats) -> Floats:
    cases = cycle_cases(np.zeros((points.cases, 1, 3)), peaks[:1], peaks[1:], np.ones(1))
    return points.miner_rates(CycleCounter(cases, strengths).spectra(points.stress))


def _fitted(shares: Floats, wanted: Floats) -> tuple[Ints, Floats]:
    """The columns that are kept, and their cycles. The one that does least is dropped until few enough are left."""
    sizes = np.linalg.norm(shares, axis=0) + 1e-300
    chosen: Ints = np.arange(len(sizes))
    while True:
        parts = nnls(shares[:, chosen] / sizes[chosen], wanted)[0]
        chosen, parts = chosen[parts > 0], parts[parts > 0]
        if len(chosen) < MOST_BLOCKS:
            return chosen, parts / sizes[chosen]
        chosen = np.delete(chosen, parts.argmin())

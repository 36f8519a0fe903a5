"""Ageing most points by the yearly sums of the new blade, so that only the rest are counted and summed again.

Damage changes the stresses near it, and little elsewhere. A stress component keeps its sums while the change of its
rate of damage, taken at its steepest slope, stays under 0.5 %, or would take under 0.03 % of a strength or a modulus in
the whole life (umat/laws/carrying.c). Hashin's criteria always take the present stresses. What is carried depends on
the new blade and the present stresses alone, so a resumed run does the same.
"""

import numpy as np

from ..arrays import Floats
from ..machine import takes_shortcuts
from ..materials.laws import new_states
from ..materials.points import NO_THRESHOLDS, StressedPoints
from .counting import CycleCounter
from .spell import Stressing


class CarriedSums:
    """`new` holds the new blade's unit stresses, and `years` is the length of its life."""

    def __init__(self, counter: CycleCounter, new: StressedPoints, instants: Floats, years: float) -> None:
        self._counter, self._new, self._instants, self._years = counter, new, instants, years
        self._leaders = counter.leaders(new.stress)
        self._sums = new.unknown_sums()
        if takes_shortcuts() and counter.thresholds == NO_THRESHOLDS:  # at a threshold, the rate has a step
            new.aged(counter.spectra(new.stress), new.all, new_states(len(new.all)), 0.0, self._sums)

    def stressing(self, points: StressedPoints) -> Stressing:
        known = points.carried_sums(self._new, self._sums, self._counter.measure, self._instants, self._years)
        is_unknown = np.asarray(known[:, :, 0] == 0)
        return Stressing(
            points, self._counter.spectra_of(points.stress, is_unknown, self._leaders), self._instants, known
        )

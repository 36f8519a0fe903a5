"""The fatigue of solid plies by the laws of the life study, with the stresses between plies as further points."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import bisect

from ..arrays import Flags, Floats
from ..fatigue.counting import CycleCounter
from ..loads.unit_cases import UnitCases
from ..materials.card import card
from ..materials.defaults import usual_slope
from ..materials.knock_down import scaled_life
from ..materials.laws import PLY_STRESSES, STIFFNESS_LOSS, STRENGTH_LOSS, new_states
from ..materials.material import Goodman, Material
from ..materials.points import StressedPoints
from .criteria import Plies, interlaminar

# A cell is three points of the laws, whose stresses (fibre, transverse, shear) are these of its own. 6 is none.
VIEWS = np.array([(0, 1, 3), (6, 2, 4), (6, 6, 5)])
# Where the criteria's strengths and shear moduli lie among the losses of those three points.
STRENGTHS_AT, MODULI_AT = ([0, 0, 0, 0, 0, 1, 1, 2], [0, 1, 2, 3, 4, 2, 4, 4]), ([0, 1], [2, 2])
LEAST_FACTOR = 0.01


class AgeingPlies:
    """Cells with a material each, under `stress` (cases x cells x 6), of which the first cases are those of `cases`."""

    def __init__(
        self,
        materials: Sequence[Material],
        stress: Floats,
        cases: UnitCases,
        between: tuple[float, float] | None,
        nonlinearity: float,
    ) -> None:
        self.new = Plies.of(materials, between, nonlinearity)
        kinds = list(dict.fromkeys(materials))
        views = [view for m in kinds for view in (m, *[_between_plies(m, between)] * 2)]
        kind_of_cell = np.array([kinds.index(m) for m in materials])
        card_of = (3 * kind_of_cell[:, None] + np.arange(3)).ravel()
        case_count = len(cases.forces)
        with_none = ((0, 0), (0, 0), (0, 1))  # a seventh stress of 0
        padded = np.pad(stress[:case_count], with_none)[:, :, VIEWS].reshape(case_count, -1, 3)  # cases x points x 3
        at_points = np.pad(padded.transpose(1, 2, 0), ((0, 0), (0, len(PLY_STRESSES) - 3), (0, 0)))
        self._points = StressedPoints(np.array([card(m) for m in views]), card_of, at_points)
        strengths = np.array([m.strengths for m in views])
        self._spectra = CycleCounter(cases, strengths[card_of]).spectra(self._points.stress)

    def after(self, periods: float) -> Plies:
        """With the strengths and shear moduli that are left after so many periods of the loads."""
        states = self._points.aged(self._spectra, self._points.all, new_states(len(self._points.all)), periods)
        left = 1 - states.reshape(-1, len(VIEWS), states.shape[1])
        return replace(
            self.new,
            strengths=self.new.strengths * left[..., STRENGTH_LOSS][:, *STRENGTHS_AT],
            shear_moduli=self.new.shear_moduli * left[..., STIFFNESS_LOSS][:, *MODULI_AT],
        )

    def damage_rates(self, knock_down: float = 1.0) -> Floats:
        """cells x (fibre, matrix, between plies): Miner's sum in one period, with every strength times `knock_down`."""
        factors = np.full((len(self._points.cards), 2), 1 / knock_down)
        rates = self._points.miner_rates(self._spectra, factors).reshape(-1, 9)
        fibre = rates[:, 0]
        matrix = rates[:, 1:3].max(axis=1)
        between_plies = rates[:, 3:].max(axis=1)
        return np.column_stack([fibre, matrix, between_plies])

    def knock_down_for(self, rate: float, chosen: Flags) -> float:
        """The factor on the strengths at which the largest of the `chosen` damage rates rises to `rate`."""

        def excess(factor: float) -> float:
            return float(self.damage_rates(factor)[chosen].max(initial=0)) - rate

        if excess(1.0) >= 0 or excess(LEAST_FACTOR) <= 0:
            return 1.0 if excess(1.0) >= 0 else np.nan
        return float(bisect(excess, LEAST_FACTOR, 1.0, xtol=2e-4))


def _between_plies(m: Material, between: tuple[float, float] | None) -> Material:
    """The ply with its strengths through the thickness as its transverse ones, which keep their fatigue slopes."""
    if not between:
        return m
    normal, shear = interlaminar(m, between)
    life = [
        scaled_life(model, new / old) if model and old else Goodman(usual_slope(m))
        for model, new, old in zip(m.life[1:], (normal, shear), (m.Yt, m.S), strict=True)
    ]
    return replace(m, Yt=normal, Yc=m.Yc or normal, S=shear, life=(None, *life))

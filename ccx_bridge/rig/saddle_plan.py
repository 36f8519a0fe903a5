"""Saddle forces whose bending moment meets a target curve."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..errors import SolverError
from .statics import Beam, Loading, RigPose, bending_moments

# The cost of the largest shortfall, the largest excess, the mean excess and the forces: each rules over the next.
SHORTFALL_COST, EXCESS_COST, MEAN_COST, FORCE_COST = 1e3, 1.0, 1e-2, 1e-5


@dataclass(frozen=True)
class MomentCurve:
    """Moments in N·m, straight between their points. The spans, in m, rise."""

    spans: Floats
    moments: Floats

    def at(self, spans: Floats) -> Floats:
        return np.interp(spans, self.spans, self.moments)

    def between(self, first: float, last: float, also_at: Floats) -> "MomentCurve":
        """Its loaded part in that stretch, with more points."""
        first, last = max(first, self.spans[0]), min(last, self.spans[-1])
        spans = np.unique([first, last, *self.spans, *also_at])
        spans = spans[(first <= spans) & (spans <= last) & (self.at(spans) > 0)]
        return MomentCurve(spans, self.at(spans))


def moment_arms(beam: Beam, pose: RigPose, loading: Loading, spans: Floats) -> Floats:
    """spans x saddles: the bending moment per unit of each saddle's force."""
    bare = loading.weightless.at_level(0)
    return np.array([bending_moments(beam, pose, bare.with_forces(one), spans) for one in np.eye(len(bare.saddles))]).T


@dataclass(frozen=True)
class SaddlePlan:
    """Each saddle's force lies within its `bounds`. Without `counts_weight`, those forces alone meet the target."""

    beam: Beam
    loading: Loading
    target: MomentCurve
    bounds: tuple[tuple[float, float], ...]
    counts_weight: bool = True

    def __call__(self, pose: RigPose) -> Loading:
        """A linear programme: no point falls short if that can be, and the largest excess is as small as it can be."""
        from scipy.optimize import linprog

        spans, target, count = self.target.spans, self.target.moments, len(self.bounds)
        others = self.loading.with_forces(np.zeros(count))
        others = others if self.counts_weight else others.weightless
        # The unknowns are the forces f over `size`, the shortfall s and the excess e, both over the target:
        #     -s ≤ shares f - wanted ≤ e
        wanted = 1 - bending_moments(self.beam, pose, others, spans) / target
        size = target.max() / self.beam.spans[-1]
        shares = size * moment_arms(self.beam, pose, self.loading, spans) / target[:, None]
        ones, zeros = np.ones((len(spans), 1)), np.zeros((len(spans), 1))
        costs = [*MEAN_COST * shares.mean(axis=0) + FORCE_COST, SHORTFALL_COST, EXCESS_COST]
        constraints = np.block([[-shares, -ones, zeros], [shares, zeros, -ones]])
        limits = np.concatenate([-wanted, wanted])
        bounds = [*np.array(self.bounds) / size, (0, np.inf), (0, np.inf)]
        result = linprog(costs, constraints, limits, bounds=bounds)
        if not result.success:
            raise SolverError(f"no saddle forces were found: {result.message}")
        return self.loading.with_forces(size * result.x[:count])

"""What the solved instants come to, and how that stands against the limits."""

from dataclasses import dataclass, field

import numpy as np

from ...arrays import Flags, Floats
from ...design.envelope import Buckle, Statics
from ...design.governing import Demands
from ...mesh.blade_mesh import BladeMesh
from .basis import LimitsEntry


@dataclass(frozen=True)
class Envelope:
    mesh: BladeMesh
    demands: Demands
    statics: Statics
    buckles: list[Buckle] = field(default_factory=list)
    missed_by_buckling: float = 0.0

    @property
    def first_buckle(self) -> Buckle | None:
        return min(self.buckles, key=lambda buckle: buckle.mode.value, default=None)

    @property
    def figures(self) -> dict[str, float | None]:
        return figures_of(self.statics, np.ones(len(self.statics.solved), bool), self.buckles)

    def usage(self, limits: LimitsEntry) -> dict[str, float]:
        """Each check that can be made, as the demand over what is allowed."""
        index, buckling, tip, tower = self.figures.values()
        shares = {
            "strength": index,
            "buckling": buckling and 1 / buckling,
            "tip deflection": tip and limits.tip_deflection and tip / limits.tip_deflection,
            "tower clearance": tower and limits.tower_clearance and tower / limits.tower_clearance,
        }
        return {name: share for name, share in shares.items() if share is not None}

    def passes(self, limits: LimitsEntry) -> bool | None:
        """None if nothing can be checked."""
        return max(usage.values()) <= 1 if (usage := self.usage(limits)) else None


def largest(values: Floats) -> float | None:
    return None if np.isnan(values).all() else float(np.nanmax(values))


def figures_of(statics: Statics, among: Flags, buckles: list[Buckle]) -> dict[str, float | None]:
    return {
        "failure_index": largest(statics.index[among]),
        "buckling_factor": min((buckle.mode.value for buckle in buckles), default=None),
        "tip_deflection_m": largest(statics.tip[among]),
        "towards_tower_m": largest(statics.tower[among]),
    }

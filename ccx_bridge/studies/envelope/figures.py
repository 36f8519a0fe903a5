"""What the solved instants come to, and how that stands against the limits."""

from dataclasses import dataclass, field, replace

import numpy as np

from ...arrays import Flags, Floats
from ...design.envelope import GoverningBuckle, Statics
from ...design.governing import Demands
from ...mesh.blade_mesh import BladeMesh
from ..buckling import buckling_check
from ..checks import Check, part_checks, with_raw_peaks
from ..local_checks import ultimate_checks
from .basis import LimitsEntry


@dataclass(frozen=True)
class Envelope:
    mesh: BladeMesh
    demands: Demands
    statics: Statics
    buckles: list[GoverningBuckle] = field(default_factory=list)
    missed_by_buckling: float = 0.0

    @property
    def every_buckle(self) -> list[GoverningBuckle]:
        """The eigenmodes in `buckles`, with shear crimping wherever it comes before one of them."""
        highest = max((buckle.mode.value for buckle in self.buckles), default=0)
        return [*self.buckles, *(buckle for buckle in self.statics.crimping if buckle.mode.value < highest)]

    @property
    def first_buckle(self) -> GoverningBuckle | None:
        return min(self.every_buckle, key=lambda buckle: buckle.mode.value, default=None)

    @property
    def figures(self) -> dict[str, float | None]:
        return figures_of(self.statics, np.ones(len(self.statics.solved), bool), self.every_buckle)

    def usage(self, limits: LimitsEntry) -> dict[str, float]:
        """Each check that can be made, as the demand over what is allowed."""
        index, buckling, tip, tower = self.figures.values()
        shares = {
            "strength": index,
            "wrinkling": largest(self.statics.wrinkling),
            "buckling": buckling and 1 / buckling,
            "tip deflection": tip and limits.tip_deflection and tip / limits.tip_deflection,
            "tower clearance": tower and limits.tower_clearance and tower / limits.tower_clearance,
        }
        return {name: share for name, share in shares.items() if share is not None}

    def checks(self, limits: LimitsEntry) -> list[Check]:
        """Each place names the instant that governs it."""
        statics, state, usage, checks = self.statics, self.demands.instants.state, self.usage(limits), []
        found = ultimate_checks(statics.worst, statics.local, statics.rule.factors)
        for check in with_raw_peaks(found, part_checks(statics.raw, "ultimate")):
            if check.place:
                instant = statics.worst_at[check.spot] if check.load is None else check.load
                check = replace(check, place=state(int(statics.solved[instant])) | check.place)
            checks.append(check if check.load is None else replace(check, raw=None))
        if buckle := self.first_buckle:
            check = buckling_check(self.mesh, [own.mode for own in self.every_buckle])
            checks.append(replace(check, place=state(buckle.instant) | (check.place or {})))
        else:
            checks.append(Check("buckling", None))
        tip = {"span_m": float(self.mesh.spans[-1]), "side": "tip"}
        limited = (
            ("deflection_tip", "tip deflection", statics.tip),
            ("deflection_tower", "tower clearance", statics.tower),
        )
        deflections = [
            Check(name, max(usage[key], 0.0), state(statics.solved[np.nanargmax(values)]) | tip)
            for name, key, values in limited
            if key in usage
        ]
        return [*checks, *(deflections or [Check("deflection_tip", None)])]

    def passes(self, limits: LimitsEntry) -> bool | None:
        """On this mesh, whatever its error. None if nothing can be checked."""
        return max(usage.values()) <= 1 if (usage := self.usage(limits)) else None


def largest(values: Floats) -> float | None:
    return None if np.isnan(values).all() else float(np.nanmax(values))


def figures_of(statics: Statics, among: Flags, buckles: list[GoverningBuckle]) -> dict[str, float | None]:
    return {
        "failure_index": largest(statics.index[among]),
        "buckling_factor": min((buckle.mode.value for buckle in buckles), default=None),
        "tip_deflection_m": largest(statics.tip[among]),
        "towards_tower_m": largest(statics.tower[among]),
    }

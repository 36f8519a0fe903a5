"""Finding, among thousands of instants, the few that govern.

A failure index, a deflection and the inverse of a buckling factor are convex in the load. So an instant whose section
forces lie within the convex hull of those already chosen cannot govern. The hull is measured by its reach in a set of
directions, at several places along the blade.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from ..loads.rotor import Rotor
from .instants import Instants, section_forces

CUTS = np.linspace(0, 0.9, 10)
DIRECTIONS = 24
TOLERANCE, CASE_TOLERANCE = 0.005, 0.03  # for the whole envelope, and for each case in it


@dataclass(frozen=True, eq=False)
class Demands:
    """`forces` is instants x CUTS x 6, as `section_forces` gives them."""

    rotor: Rotor
    instants: Instants
    forces: Floats

    @classmethod
    def of(cls, rotor: Rotor, instants: Instants, masses: Floats) -> "Demands":
        return cls(rotor, instants, section_forces(rotor, instants, masses, CUTS))

    def bending(self, among: Ints, directions: int) -> Floats:
        """Moments about the chord and across it, each over its largest, projected on some directions."""
        twist = np.radians(self.rotor.blade.shape.twist(CUTS))
        # (Mx + i My) exp(i twist): in the axes of the chord
        moment = (self.forces[among, :, 3] + 1j * self.forces[among, :, 4]) * np.exp(1j * twist)
        floor = 0.1 * np.abs(moment).max(axis=0) + 1e-300
        edge, flap = (part / np.maximum(np.abs(part).max(axis=0), floor) for part in (moment.real, moment.imag))
        angles = np.arange(directions) * 2 * np.pi / directions
        return (edge[..., None] * np.cos(angles) + flap[..., None] * np.sin(angles)).reshape(len(among), -1)

    @cached_property
    def _others(self) -> Floats:
        """Both signs of each force and of the torque, and figures that go with the tip's deflection."""
        flap = self.forces[:, :, 4]
        # The tip's deflection is ∫ κ (L - z) dz, and κ goes with (M / largest M) / chord where strain sizes the blade.
        weights = (1 - CUTS) / (np.abs(flap).max(axis=0) * self.rotor.blade.shape.chord(CUTS) + 1e-300)
        tip = flap @ weights
        towards_tower = tip * np.cos(self.instants.pitch) * self.instants.passes_tower
        columns = np.column_stack([self.forces[:, ::2, [0, 1, 2, 5]].reshape(len(tip), -1), tip, towards_tower])
        return np.hstack([columns, -columns])

    def for_strength(self, among: Ints, tolerance: float = TOLERANCE) -> Ints:
        """Those of the instants numbered in `among` that may govern a strength or a deflection."""
        others = self._others[among] / (np.abs(self._others[among]).max(axis=0) + 1e-300)
        reach = np.hstack([self.bending(among, DIRECTIONS), others])
        return among[covering(reach, tolerance, len(among))[0]]

    def for_buckling(self, among: Ints, most: int) -> tuple[Ints, Floats]:
        """With the share of the largest bending moment that they miss, at the worst place and in the worst way."""
        chosen, missed = covering(self.bending(among, 8), 0.05, most)
        return among[chosen], missed


def covering(reach: Floats, tolerance: float, most: int) -> tuple[Ints, Floats]:
    """Extreme rows, the most telling first, until they come within `tolerance` of each column's largest value; and
    how far short they fall after each. At least one is chosen."""
    left = reach.max(axis=0)
    chosen, missed = list[int](), list[float]()
    short = left - reach
    while not chosen or (missed[-1] > tolerance and len(chosen) < most):
        uncovered = left >= min(tolerance, left.max())
        extremes = np.unique(short[:, uncovered].argmin(axis=0))
        excess = (np.minimum(short[extremes], left) - tolerance).clip(0)
        chosen.append(int(extremes[(excess**2).sum(axis=1).argmin()]))
        left = np.minimum(left, short[chosen[-1]])
        missed.append(max(float(left.max()), 0.0))
    return np.array(chosen), np.array(missed)

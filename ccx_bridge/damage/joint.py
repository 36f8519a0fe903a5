"""The trailing edge's bond as a joint: what it carries from one side to the other, over its width."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..materials.card import card
from ..materials.defaults import with_fatigue_defaults
from ..materials.laws import PLY_STRESSES
from ..materials.material import Material
from ..materials.points import StressedPoints
from ..mesh.blade_mesh import BladeMesh
from ..mesh.trailing_edge import adhesive_of
from ..notes import Notes

PLACES = 4  # in a row: two along the span, each at the bond's front and at its back


@dataclass(frozen=True)
class TailJoint:
    """`points` hold the peel as their s22 and the shear as their s12. `plies` has the ply that each one lies in."""

    adhesive: Material
    points: StressedPoints
    plies: Ints

    @property
    def strengths(self) -> Floats:
        return np.tile(self.adhesive.strengths, (len(self.plies), 1))


def tail_joint(mesh: BladeMesh, stress: Floats, cases: int | None = None) -> TailJoint | None:
    """For a bond of width w, shear = Nxy / w and peel = Ny / w ± 6 My / w². `stress` is points x stresses x cases.

    None if no row is bonded, or if the mesh is a beam's, which has no peel.
    """
    plies = mesh.bond_plies
    if not len(plies) or mesh.points_per_ply != 8:
        return None
    element = mesh.element_of_ply[plies]
    _, first, row = np.unique(mesh.row[element], return_index=True, return_inverse=True)
    shares = mesh.areas[element] / np.bincount(row, mesh.areas[element])[row]
    by_level = mesh.by_ply(stress)[plies].reshape(len(plies), 2, 2, 2, *stress.shape[1:]).mean(axis=3)
    over_gap = np.zeros((len(first), *by_level.shape[1:]))  # rows x levels x places along the span x stresses x cases
    np.add.at(over_gap, row, (shares * by_level.T).T)
    mean = over_gap.mean(axis=1)
    bending = np.sqrt(3) * (over_gap[:, 1, :, 1] - mean[:, :, 1])  # the levels lie at 1 / sqrt(3) of the half width
    tractions = np.zeros((len(first), 2, 2, len(PLY_STRESSES), stress.shape[2]))
    tractions[:, 0, :, 1], tractions[:, 1, :, 1] = mean[:, :, 1] - bending, mean[:, :, 1] + bending
    tractions[:, :, :, 2] = mean[:, None, :, 2]
    adhesive, flat = with_fatigue_defaults(adhesive_of(mesh.blade), Notes()), tractions.reshape(-1, *stress.shape[1:])
    points = StressedPoints(card(adhesive)[None], np.zeros(len(flat), int), flat, cases)
    return TailJoint(adhesive, points, np.repeat(plies[first], PLACES))

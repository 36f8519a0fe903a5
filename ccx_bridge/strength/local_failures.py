"""What fails under one load besides plies: the sandwiches by wrinkling or crimping, and the bond lines."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..materials.laws import new_states
from ..mesh.blade_mesh import BladeMesh
from .bond_stresses import Joints, joints_of
from .crimping import crimping_indices
from .wrinkling import wrinkling_indices


@dataclass(frozen=True)
class LocalIndices:
    """Each is the load over that at failure, and NaN where there is nothing to assess. `wrinkling` is elements x
    faces, `crimping` is elements x 1, and `bonds` is the points of the `joints` x modes."""

    wrinkling: Floats
    crimping: Floats
    joints: Joints
    bonds: Floats


def local_indices(mesh: BladeMesh, stress: Floats, displacements: Floats) -> LocalIndices:
    """`stress` is points x ply stresses, at the stress length. `displacements` is nodes x 3, of a linear solve."""
    is_core_ply = mesh.in_core[:: mesh.points_per_ply]
    is_sandwich = np.isin(np.arange(len(mesh.elements)), mesh.element_of_ply[is_core_ply])
    crimping = np.where(is_sandwich, crimping_indices(mesh, stress), np.nan)
    joints = joints_of(mesh, stress[:, :, None], None, displacements[None])
    bonds = joints.points.hashin(np.ones((1, 1)), joints.points.all, new_states(len(joints.piece)))
    bonds = np.where(joints.strengths > 0, bonds, np.nan)
    return LocalIndices(wrinkling_indices(mesh, stress), crimping[:, None], joints, bonds)

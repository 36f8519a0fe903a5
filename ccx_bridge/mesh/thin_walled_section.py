"""One cross-section of thin laminated walls, with any number of cells.

Resultants are (Fx, Fy, Fz, Mx, My, Mz) about the reference axis. A wall has the axes of its laminate: x along the
span, y across its width, and a normal. It keeps its shape and carries no hoop force, so it has five strains:

    stretch  ε = ε0 + κx y - κy x  at its middle      shear  γ = dw/ds - κz r·n, for the warping w
    bending  dε/dn                                    twist  dγ/dn = -2 κz                slope  dε/ds
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, unit

STRAINS = 5
STRETCH, SHEAR, BENDING, TWIST, SLOPE = range(STRAINS)
DIRECT = 4  # the unknowns ε0, κx, κy and κz, which go with the last four resultants; the joints' warping follows


@dataclass(frozen=True, eq=False)
class ThinWalledSection:
    """`ends` is walls x 2 x (x, y), in the sense of each wall's y axis, and `joints` numbers those ends from 0.
    `lean` is walls x (dx/dz, dy/dz), by which a tapering wall closes in on the axis."""

    ends: Floats
    joints: Ints
    lean: Floats

    @cached_property
    def widths(self) -> Floats:
        return np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1)

    @cached_property
    def _kinematics(self) -> Floats:
        """walls x strains x unknowns. The first joint does not warp."""
        x, y = self.ends.mean(axis=1).T
        along_x, along_y = unit(self.ends[:, 1] - self.ends[:, 0]).T
        strains = np.zeros((len(x), STRAINS, DIRECT + self.joints.max()))
        strains[:, STRETCH, :3] = np.stack([1 + 0 * x, y, -x], axis=1)
        strains[:, SHEAR, 3] = x * along_y - y * along_x
        strains[:, SHEAR, DIRECT:] = (self._at_joints[1] - self._at_joints[0]) / self.widths[:, None]
        strains[:, BENDING, 1:3] = np.stack([along_x, along_y], axis=1)
        strains[:, TWIST, 3] = -2
        strains[:, SLOPE, 1:3] = np.stack([along_y, -along_x], axis=1)
        return strains

    @cached_property
    def _at_joints(self) -> Floats:
        """2 x walls x joints that warp: where each end of each wall lies."""
        return np.eye(self.joints.max() + 1)[self.joints.T][:, :, 1:]

    def solved(self, walls: Floats) -> tuple[Floats, Floats]:
        """The 6 x 6 compliance, and walls x strains x 6 unit resultants. `walls` is walls x 5 x 5: each one's
        stiffness per width.

        A shear force makes the moments change along the span. The change of each wall's axial force then loads its
        joints, and the shear flows balance it. The compliance is the strain energy of the six solutions.
        """
        forces = (self.widths[:, None, None] * walls) @ self._kinematics
        matrix = np.tensordot(self._kinematics, forces, ([0, 1], [0, 1]))  # K = Σ Bᵀ (width C) B over the walls
        flexibility = np.linalg.inv(matrix)
        direct = flexibility[:, :DIRECT]
        changes = forces @ (direct[:, [2, 1]] * [-1, 1])  # dMy/dz = -Fx and dMx/dz = Fy
        even = changes[:, STRETCH] / 2  # each end takes half of the change of axial force
        uneven = changes[:, SLOPE] / self.widths[:, None]  # and the two a couple for that of the in-plane moment
        at_joints = self._at_joints[0].T @ (even - uneven) + self._at_joints[1].T @ (even + uneven)
        unknowns = np.concatenate([flexibility[:, DIRECT:] @ at_joints, direct], axis=1)
        strains = self._kinematics @ unknowns
        compliance = unknowns.T @ matrix @ unknowns
        axial_forces = forces[:, STRETCH] @ unknowns
        return compliance, strains @ self._left_by_taper(axial_forces)

    def _left_by_taper(self, axial: Floats) -> Floats:
        """6 x 6: the resultants without the shear and torque that the axial forces of leaning walls carry."""
        x, y = self.ends.mean(axis=1).T
        lean_x, lean_y = self.lean.T
        left = np.eye(6)
        left[[0, 1, 5]] -= np.stack([lean_x, lean_y, x * lean_y - y * lean_x]) @ axial
        return left

    def inertia(self, masses: Floats) -> Floats:
        """The 6 x 6 mass matrix, from each wall's mass per length of span."""
        middles = self.ends.mean(axis=1)
        across = self.ends[:, 1] - self.ends[:, 0]
        x, y = masses @ middles  # first moments, Σ m r
        second_moments = middles.T * masses @ middles + across.T * masses @ across / 12  # Σ m (r rᵀ + b bᵀ / 12)
        (xx, xy), (_, yy) = second_moments
        offset = np.array([[0, 0, -y], [0, 0, x], [y, -x, 0]])
        turning = np.array([[yy, -xy, 0], [-xy, xx, 0], [0, 0, xx + yy]])
        return np.block([[masses.sum() * np.eye(3), offset], [offset.T, turning]])

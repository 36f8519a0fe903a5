"""Shear crimping: the buckle of vanishing wavelength in a wall that is soft in transverse shear, as a sandwich is.

Its load is the wall's shear stiffness, N = G h, whatever the panel's size and curvature. A mesh reaches it only as its
elements vanish, so where it governs, the eigenvalues fall with every refinement. The lower of the two is their limit.
The faces' own bending stiffness is left out, as it is in the shells, which is on the safe side.
"""

from functools import lru_cache

import numpy as np

from ..arrays import Floats
from ..materials.laminate import strain_rotation
from ..mesh.shell import ShellMesh
from ..solver.eigen import Mode

CRIMPING = "shear crimping"
SHARPNESS = 8  # the power of the utilisation by which the mode's shape shows its place


def crimping_mode(mesh: ShellMesh, stress: Floats) -> Mode:
    """`stress` is points x ply stresses. The factor λ is the lowest at which S + λ N is singular, for the membrane
    forces N and the transverse shear stiffnesses S. It is infinite if nothing is compressed."""
    to_forces, stiffness = _constants(mesh)
    at_places = mesh.by_ply(stress[:, :3]).reshape(len(mesh.plies), 2, 4, 3).mean(axis=1)
    forces = np.add.reduceat(at_places @ to_forces, np.searchsorted(mesh.element_of_ply, np.arange(len(stiffness))))
    along, across, shear = -forces.transpose(2, 0, 1) / stiffness.T[:, :, None]
    # 1 / λ is the larger eigenvalue of [[along, shear], [shear, across]].
    utilisation = ((along + across) / 2 + np.hypot((along - across) / 2, shear)).max(axis=1).clip(0)
    shape = np.zeros(mesh.nodes.shape)
    if not utilisation.any():
        return Mode(np.inf, shape, CRIMPING)
    order = np.argsort(utilisation)  # a node takes the worst of its elements, which is written last
    sizes = (utilisation[order] / utilisation.max()) ** SHARPNESS
    shape[mesh.elements[order]] = (sizes[:, None] * mesh.axes[order, 2])[:, None]
    return Mode(1 / float(utilisation.max()), shape / np.abs(shape).max(), CRIMPING)


@lru_cache(maxsize=1)
def _constants(mesh: ShellMesh) -> tuple[Floats, Floats]:
    """Each ply's matrix from its stresses to (Nx, Ny, Nxy), and each element's Sx, Sy and sqrt(Sx Sy)."""
    turns = {angle: strain_rotation(angle) for angle in {ply.angle for ply in mesh.plies}}
    along, across = np.array([laminate.transverse_shear_moduli * laminate.thickness for laminate in mesh.laminates]).T
    to_forces = np.array([ply.thickness * turns[ply.angle] for ply in mesh.plies])
    return to_forces, np.column_stack([along, across, np.sqrt(along * across)])

"""Shear crimping: the buckle of vanishing wavelength in a wall that is soft in transverse shear, as a sandwich is.

Its load is the wall's shear stiffness, N = G h, whatever the panel's size and curvature. A mesh reaches it only as its
elements vanish, so where it governs, the eigenvalues fall with every refinement. The lower of the two is their limit.
The faces' own bending stiffness is left out, as it is in the shells, which is on the safe side.
"""

from functools import lru_cache

import numpy as np

from ..arrays import Floats
from ..mesh.shell import ShellMesh
from ..solver.eigen import Mode
from .resultants import ply_forces

CRIMPING = "shear crimping"
SHARPNESS = 8  # the power of the utilisation by which the mode's shape shows its place


def crimping_indices(mesh: ShellMesh, stress: Floats) -> Floats:
    """Of the elements: 1 / λ, for the lowest λ at which S + λ N is singular, with the membrane forces N and the
    transverse shear stiffnesses S. `stress` is points x ply stresses."""
    first_plies = np.searchsorted(mesh.element_of_ply, np.arange(len(mesh.elements)))
    forces = np.add.reduceat(ply_forces(mesh, stress), first_plies)
    along, across, shear = -forces.transpose(2, 0, 1) / _stiffnesses(mesh).T[:, :, None]
    # 1 / λ is the larger eigenvalue of [[along, shear], [shear, across]] = -[[Nx, Nxy], [Nxy, Ny]] / sqrt(Si Sj).
    centre = (along + across) / 2
    radius = np.hypot((along - across) / 2, shear)
    return np.asarray((centre + radius).max(axis=1).clip(0))


def crimping_mode(mesh: ShellMesh, stress: Floats) -> Mode:
    """`stress` is points x ply stresses, in Pa. The mode's factor is infinite if nothing is compressed."""
    utilisation = crimping_indices(mesh, stress)
    shape = np.zeros(mesh.nodes.shape)
    if not utilisation.any():
        return Mode(np.inf, shape, CRIMPING)
    order = np.argsort(utilisation)  # a node takes the worst of its elements, which is written last
    sizes = (utilisation[order] / utilisation.max()) ** SHARPNESS
    shape[mesh.elements[order]] = (sizes[:, None] * mesh.axes[order, 2])[:, None]
    return Mode(1 / float(utilisation.max()), shape / np.abs(shape).max(), CRIMPING)


@lru_cache(maxsize=1)
def _stiffnesses(mesh: ShellMesh) -> Floats:
    """Each element's Sx, Sy and sqrt(Sx Sy), in N/m: S = G h."""
    along, across = np.array([laminate.transverse_shear_moduli * laminate.thickness for laminate in mesh.laminates]).T
    return np.column_stack([along, across, np.sqrt(along * across)])

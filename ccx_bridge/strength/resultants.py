"""A shell's forces and moments per width, in its laminate's axes: x along the span, z from the mid-surface inwards."""

from functools import lru_cache

import numpy as np

from ..arrays import Floats
from ..materials.laminate import strain_rotation
from ..mesh.shell import ShellMesh
from .stresses import shear_forces

RESULTANTS = ("Nx", "Ny", "Nxy", "Mx", "My", "Mxy", "Qx", "Qy")


def ply_forces(mesh: ShellMesh, stress: Floats) -> Floats:
    """plies x 4 places x (Nx, Ny, Nxy), in N/m: N = σ t. `stress` is points x ply stresses."""
    mean = mesh.by_ply(stress[:, :3]).reshape(len(mesh.plies), 2, 4, 3).mean(axis=1)
    return np.asarray(mean @ _plies(mesh)[0])


def shell_resultants(mesh: ShellMesh, raw: Floats) -> Floats:
    """elements x RESULTANTS, in N/m and N·m/m: each element's means. `raw` is points x ply stresses."""
    to_forces, heights = _plies(mesh)
    by_level = mesh.by_ply(raw[:, :3]).reshape(len(mesh.plies), 2, 4, 3).mean(axis=2)
    forces = by_level @ to_forces / 2  # N = Σ σ t / 2, over both levels of each ply
    moments = forces * heights[:, :, None]  # M = Σ σ z t / 2
    in_plies = np.concatenate([forces, moments], axis=2).sum(axis=1)
    first_plies = np.searchsorted(mesh.element_of_ply, np.arange(len(mesh.elements)))
    return np.column_stack([np.add.reduceat(in_plies, first_plies), shear_forces(mesh, raw).mean(axis=1)])


@lru_cache(maxsize=1)
def _plies(mesh: ShellMesh) -> tuple[Floats, Floats]:
    """Each ply's matrix from its stresses to its forces, and the heights of its two levels of points."""
    turns = {angle: strain_rotation(angle) for angle in {ply.angle for ply in mesh.plies}}
    to_forces = np.array([ply.thickness * turns[ply.angle] for ply in mesh.plies])
    levels = (1 + np.array([-1, 1]) / np.sqrt(3)) / 2  # the Gauss points, as shares of a ply's thickness
    heights = [own.interfaces[:-1, None] + np.outer(own.thicknesses, levels) for own in mesh.laminates]
    return to_forces, np.concatenate(heights)

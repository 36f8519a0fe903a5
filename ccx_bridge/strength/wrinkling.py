"""Wrinkling: the short buckle of a sandwich's face on its core.

By Hoff and Mautner's design rule, a face wrinkles at σ = 0.5 (Ef Ec Gc)^(1/3). Theory gives 0.91 in place of 0.5; the
rest allows for the face's waviness. After Fagerberg and Zenkert, an anisotropic face is tried in every direction, with
its force, its bending modulus and the core's shear modulus in that direction.
"""

from functools import lru_cache

import numpy as np

from ..arrays import Floats, Ints
from ..materials.laminate import Laminate, Ply
from ..mesh.shell import ShellMesh
from .resultants import ply_forces

HOFF = 0.5
FACES = ("outer face", "inner face")
_ANGLES = np.radians(np.arange(0, 180, 5))
_COS, _SIN = np.cos(_ANGLES), np.sin(_ANGLES)


def wrinkling_indices(mesh: ShellMesh, stress: Floats) -> Floats:
    """elements x FACES: the load over that at which the face wrinkles. NaN where there is no such face.

    `stress` is points x ply stresses."""
    faces, bounds, critical = _faces(mesh)
    indices = np.full(len(FACES) * len(mesh.elements), np.nan)
    if len(faces):
        so_far = np.cumsum(np.pad(ply_forces(mesh, stress), ((1, 0), (0, 0), (0, 0))), axis=0)
        forces = so_far[bounds[:, 1]] - so_far[bounds[:, 0]]  # the sum over each face's plies
        # N(φ) = Nx cos²φ + Ny sin²φ + 2 Nxy sin φ cos φ
        compression = -forces @ np.array([_COS**2, _SIN**2, 2 * _SIN * _COS])
        indices[faces] = (compression / critical[:, None]).max(axis=(1, 2)).clip(0)
    return indices.reshape(-1, len(FACES))


def wrinkling_forces(face: Laminate, core: Ply) -> Floats:
    """In N/m, for each direction of the wave."""
    moment = np.array([_COS**2, _SIN**2, _SIN * _COS])  # a unit moment in that direction
    bending_compliance = np.linalg.inv(face.abd)[3:, 3:]
    curvature = np.einsum("ia,ij,ja->a", moment, bending_compliance, moment)  # κ = mᵀ d m
    bending_modulus = 12 / (curvature * face.thickness**3)  # Ef = 12 / (κ t³)
    along = np.cos(_ANGLES - np.radians(core.angle)) ** 2
    shear_modulus = core.material.G13 * along + core.material.G23 * (1 - along)  # Gc = G13 cos²φ + G23 sin²φ
    # N = 0.5 t (Ef Ec Gc)^(1/3), by Hoff and Mautner
    return np.asarray(HOFF * face.thickness * np.cbrt(bending_modulus * core.material.E3 * shear_modulus))


@lru_cache(maxsize=1)
def _faces(mesh: ShellMesh) -> tuple[Ints, Ints, Floats]:
    """For each face: its number among elements x FACES, the range of its plies, and its forces at wrinkling."""
    known = {laminate: _faces_of(laminate) for laminate in set(mesh.laminates)}
    first_plies = np.searchsorted(mesh.element_of_ply, np.arange(len(mesh.elements)))
    found = [
        (len(FACES) * element + face, first_plies[element] + bounds, forces)
        for element, laminate in enumerate(mesh.laminates)
        for face, bounds, forces in known[laminate]
    ]
    faces, bounds, forces = (np.array([own[k] for own in found]) for k in range(3))
    return faces, bounds, forces


def _faces_of(laminate: Laminate) -> list[tuple[int, Ints, Floats]]:
    """A face is all that lies beyond the outermost core, if it has fibres."""
    plies = laminate.plies
    if not (cores := [number for number, ply in enumerate(plies) if ply.material.kind == "core"]):
        return []
    sides = ((0, cores[0], cores[0]), (cores[-1] + 1, len(plies), cores[-1]))
    return [
        (face, np.array([first, last]), wrinkling_forces(Laminate(plies[first:last]), plies[core]))
        for face, (first, last, core) in enumerate(sides)
        if any(ply.material.kind == "ply" for ply in plies[first:last])
    ]

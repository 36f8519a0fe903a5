"""How near each point of a mesh is to failure under one stress field. 1 is failure; NaN is not assessed."""

import numpy as np

from ..arrays import Floats
from ..materials import criteria
from ..materials.card import card
from ..materials.laws import new_states
from ..materials.points import StressedPoints
from ..mesh.shell import ShellMesh


def hashin_indices(mesh: ShellMesh, stress: Floats) -> Floats:
    """points x modes, for new plies."""
    points = StressedPoints(np.array([card(m) for m in mesh.materials]), mesh.material_of_point, stress[:, :, None])
    return np.where(
        mesh.point_strengths > 0, points.hashin(np.ones((1, 1)), points.all, new_states(len(stress))), np.nan
    )


def other_indices(mesh: ShellMesh, stress: Floats) -> dict[str, Floats]:
    """By criterion, per point. `stress` has the cores' own shear, as damage/stresses.py gives it."""
    given, nu12 = (stress[:, :3].astype(float), mesh.point_strengths), mesh.at_points("nu12")
    indices = {
        "tsai_wu": criteria.tsai_wu(*given),
        "tsai_hill": criteria.tsai_hill(*given),
        "max_stress": criteria.max_stress(*given),
        "max_strain": criteria.max_strain(*given, nu12, nu12 * mesh.at_points("E2") / mesh.at_points("E1")),
    }
    assessed = mesh.point_strengths.any(axis=1)
    return {name: np.where(assessed, values, np.nan) for name, values in indices.items()} | {
        "core_shear": core_shear_indices(mesh, stress[:, :, None], np.ones((1, 1)))
    }


def core_shear_indices(mesh: ShellMesh, stress: Floats, instants: Floats) -> Floats:
    """Per point, at the worst of the instants. `stress` is points x stresses x cases, with the cores' own shear."""
    strengths = np.where(mesh.in_core, mesh.point_strengths[:, 4], 0)
    indices, cores = np.full(len(stress), np.nan), np.flatnonzero(strengths > 0)
    for some in np.array_split(cores, 1 + len(cores) * len(instants) // 1_000_000):
        shear = stress[some, 3:].reshape(-1, stress.shape[2]) @ instants.T.astype(stress.dtype)
        indices[some] = np.sqrt((shear[::2] ** 2 + shear[1::2] ** 2).max(axis=1)) / strengths[some]
    return indices

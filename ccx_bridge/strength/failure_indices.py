"""How near each point of a mesh is to failure under one stress field. 1 is failure; NaN is not assessed.

`stress` is points x ply stresses, in Pa, unless a function says otherwise.
"""

from typing import Literal

import numpy as np

from ..arrays import Floats
from ..materials import criteria
from ..materials.card import card
from ..materials.classes import construction_of, fibre_of
from ..materials.laws import new_states
from ..materials.material import Material
from ..materials.points import StressedPoints
from ..mesh.shell import ShellMesh

Criterion = Literal["hashin", "puck", "tsai_wu", "tsai_hill", "max_stress", "max_strain"]
# p+ and p-, as Puck, Kopp and Knops (2002) recommend them for epoxy
PUCK_INCLINATIONS = {"glass": (0.3, 0.25), "carbon": (0.35, 0.3)}


def hashin_indices(mesh: ShellMesh, stress: Floats) -> Floats:
    """points x modes, for new plies."""
    cards = np.array([card(material) for material in mesh.materials])
    points = StressedPoints(cards, mesh.material_of_point, stress[:, :, None])
    is_assessed = mesh.point_strengths > 0
    indices = points.hashin(np.ones((1, 1)), points.all, new_states(len(stress)))
    return np.where(is_assessed, indices, np.nan)


def takes_puck(material: Material) -> bool:
    """His criterion is one of unidirectional plies."""
    is_ply = fibre_of(material) in PUCK_INCLINATIONS and not material.isotropic
    return is_ply and construction_of(material) == "unidirectional" and all(material.strengths[2:])


def puck_indices(mesh: ShellMesh, stress: Floats) -> Floats:
    """points x modes. Mode A counts as matrix tension, C as matrix compression and B as shear. Materials that are no
    unidirectional plies keep Hashin's indices."""
    indices = hashin_indices(mesh, stress)
    materials = mesh.materials
    is_unidirectional = np.array([takes_puck(material) for material in materials])
    own = np.flatnonzero(is_unidirectional[mesh.material_of_point])
    inclinations = np.array([PUCK_INCLINATIONS.get(str(fibre_of(material)), (0, 0)) for material in materials])
    strengths = mesh.point_strengths[own]
    found = criteria.puck(stress[own, :3].astype(float), strengths, inclinations[mesh.material_of_point[own]])
    indices[own] = np.where(strengths > 0, found, np.nan)
    return indices


def criterion_indices(mesh: ShellMesh, stress: Floats, criterion: str) -> Floats:
    """points x modes. A criterion without modes counts for the mode that Hashin finds worst, and no other for more."""
    if criterion in ("hashin", "puck"):
        return (puck_indices if criterion == "puck" else hashin_indices)(mesh, stress)
    by_mode = np.nan_to_num(hashin_indices(mesh, stress))
    index = np.nan_to_num(other_indices(mesh, stress)[criterion])
    worst = by_mode.argmax(axis=1)
    by_mode = np.minimum(by_mode, index[:, None])
    by_mode[np.arange(len(index)), worst] = index
    return by_mode


def other_indices(mesh: ShellMesh, stress: Floats) -> dict[str, Floats]:
    """By criterion, per point. `stress` has the cores' own shear, as strength/stresses.py gives it."""
    given = stress[:, :3].astype(float), mesh.point_strengths
    nu12 = mesh.at_points("nu12")
    indices = {
        "tsai_wu": criteria.tsai_wu(*given),
        "tsai_hill": criteria.tsai_hill(*given),
        "max_stress": criteria.max_stress(*given),
        "max_strain": criteria.max_strain(*given, nu12, nu12 * mesh.at_points("E2") / mesh.at_points("E1")),
    }
    assessed = mesh.point_strengths.any(axis=1)
    return {name: np.where(assessed, values, np.nan) for name, values in indices.items()} | {
        "core_shear": core_shear_indices(mesh, stress[:, :, None], np.ones((1, 1))),
        "puck": np.fmax.reduce(puck_indices(mesh, stress), axis=1),
    }


def core_shear_indices(mesh: ShellMesh, stress: Floats, instants: Floats) -> Floats:
    """Per point: sqrt(s13² + s23²) / S at the worst of the instants (instants x cases), and NaN outside the cores.

    `stress` is points x stresses x cases, with the cores' own shear."""
    strengths = np.where(mesh.in_core, mesh.point_strengths[:, 4], 0)
    indices = np.full(len(stress), np.nan)
    cores = np.flatnonzero(strengths > 0)
    for some in np.array_split(cores, 1 + len(cores) * len(instants) // 1_000_000):
        shear = stress[some, 3:].reshape(-1, stress.shape[2]) @ instants.T.astype(stress.dtype)
        peak_shear = np.sqrt((shear[::2] ** 2 + shear[1::2] ** 2).max(axis=1))  # the rows are s13 and s23 in turn
        indices[some] = peak_shear / strengths[some]
    return indices

"""The design load cases on the shell model. Every figure has its partial factors in it, so the limit is 1."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..arrays import Floats, Ints
from ..damage.exposure import hashin_indices, other_indices
from ..loads.rotor import Rotor
from ..materials.laws import new_states
from ..materials.material import MODES
from ..mesh.blade_mesh import BladeMesh
from ..mesh.motion import section_motion
from ..solver.deck import Model
from ..solver.eigen import Mode, buckling_modes
from ..solver.session import open_session
from .governing import Demands
from .instants import Instants, load_cases, strip_masses

STRESSES_AT_ONCE = 10_000_000  # points x instants: 200 MB
FAILURE_MODES = (*MODES, "core_shear", None)  # the last is for a criterion that tells no mode


@dataclass(frozen=True)
class Resistance:
    """The criterion, and the partial factors on strength, on the buckling load and on deflection."""

    criterion: str = "hashin"
    strength: float = 1.0
    buckling: float = 1.0
    deflection: float = 1.0


@dataclass(frozen=True)
class Statics:
    """For the `solved` instants: `index` is instants x plies, NaN where nothing is assessed, and `mode` numbers its
    FAILURE_MODES; `motion` is instants x stations x 3; `root` is instants x 6. `tower` is the tip's way towards the
    tower, NaN if it is not passing it."""

    solved: Ints
    index: Floats
    mode: Ints
    motion: Floats
    root: Floats
    tower: Floats

    @property
    def tip(self) -> Floats:
        return np.linalg.norm(self.motion[:, -1, :2], axis=1)


@dataclass(frozen=True)
class Buckle:
    instant: int
    mode: Mode


def demands_on(mesh: BladeMesh, rotor: Rotor, instants: Instants) -> Demands:
    masses = np.bincount(mesh.row, mesh.mass_per_area * mesh.areas).astype(float)
    return Demands.of(rotor, instants, strip_masses(rotor, mesh.positions, masses))


def solve_statics(mesh: BladeMesh, demands: Demands, solved: Ints, rule: Resistance, deck: Path) -> Statics:
    instants, rows = demands.instants[solved], []
    forces = np.array([case.nodal(mesh) for case in load_cases(demands.rotor, instants, mesh)])
    batch = max(1, STRESSES_AT_ONCE // mesh.point_count)
    with open_session(Model.clamped(mesh), deck) as session:
        for start in range(0, len(forces), batch):
            solution = session.solve(new_states(mesh.point_count), forces[start : start + batch])
            for k, moved in enumerate(solution.displacements):
                index, mode = _ply_indices(mesh, np.ascontiguousarray(solution.stress[:, :, k]), rule.criterion)
                rows.append((index, mode, section_motion(mesh, moved)[:, :3], -solution.reactions[k]))
    index, mode, motion, root = (np.array(column) for column in zip(*rows, strict=True))
    index[:, mesh.solid_tail[mesh.element_of_ply]] = np.nan
    motion *= rule.deflection
    tower = towards_tower(demands.rotor, instants, motion[:, -1])
    return Statics(solved, rule.strength * index, mode, motion, root, tower)


def towards_tower(rotor: Rotor, instants: Instants, tip: Floats) -> Floats:
    """Of displacements that end in instants x 3. A negative tilt or cone means that the rotor is behind the tower."""
    downwind = (tip * instants.motion(rotor).shaft()[1]).sum(axis=-1)
    return np.where(instants.passes_tower, -downwind if min(rotor.tilt, rotor.cone) < 0 else downwind, np.nan)


def _ply_indices(mesh: BladeMesh, stress: Floats, criterion: str) -> tuple[Floats, Ints]:
    """By the criterion, or by transverse shear in a core if that is worse; and the mode of each."""
    others, by_mode = other_indices(mesh, stress), np.full((len(stress), len(FAILURE_MODES)), np.nan)
    by_mode[:, FAILURE_MODES.index("core_shear")] = others["core_shear"]
    if criterion == "hashin":
        by_mode[:, : len(MODES)] = hashin_indices(mesh, stress)
    else:
        by_mode[:, FAILURE_MODES.index(None)] = others[criterion]
    by_mode = np.fmax.reduce(mesh.by_ply(by_mode), axis=1)
    return np.fmax.reduce(by_mode, axis=1), np.nan_to_num(by_mode).argmax(axis=1).astype(np.int8)


def solve_buckling(
    mesh: BladeMesh, demands: Demands, instant: int, rule: Resistance, deck: Path, modes: int
) -> list[Buckle]:
    (case,) = load_cases(demands.rotor, demands.instants[instant : instant + 1], mesh)
    found = buckling_modes(Model.clamped(mesh), deck, case, modes)
    return [Buckle(instant, Mode(mode.value / rule.buckling, mode.shape)) for mode in found]

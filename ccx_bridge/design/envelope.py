"""The design load cases on the shell model. Every figure has its partial factors in it, so the limit is 1."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..arrays import Floats, Ints
from ..damage.crimping import crimping_mode
from ..damage.exposure import other_indices
from ..damage.stresses import assessed_stress, with_core_shear
from ..damage.utilisation import STATIC_MODES, PlyUtilisation, under_one_load
from ..loads.rotor import Rotor
from ..materials.laws import new_states
from ..mesh.blade_mesh import BladeMesh
from ..mesh.motion import section_translations
from ..solver.deck import Model
from ..solver.eigen import Mode, buckling_modes
from ..solver.session import open_session
from .governing import Demands
from .instants import Instants, load_cases, strip_masses

STRESSES_AT_ONCE = 5_000_000  # points x instants: 100 MB, in each of a few arrays


@dataclass(frozen=True)
class Resistance:
    """The criterion, and the partial factors on strength, on the buckling load and on deflection."""

    criterion: str = "hashin"
    strength: float = 1.0
    buckling: float = 1.0
    deflection: float = 1.0


@dataclass(frozen=True)
class Buckle:
    instant: int
    mode: Mode


@dataclass(frozen=True)
class Statics:
    """For the `solved` instants: `index` is instants x plies, NaN where nothing is assessed; `motion` is instants x
    stations x 3; `root` is instants x 6. `tower` is the tip's way towards the tower, NaN if it is not passing it.

    `worst` is the largest over the instants, by ply and mode, and `worst_at` numbers its instant among the solved.
    `raw` is the same without averaging. `crimping` has that buckle for each instant.
    """

    solved: Ints
    index: Floats
    worst: PlyUtilisation
    worst_at: Ints
    raw: PlyUtilisation
    motion: Floats
    root: Floats
    tower: Floats
    crimping: list[Buckle]

    @property
    def crimps_at(self) -> float:
        return min(buckle.mode.value for buckle in self.crimping)

    @property
    def tip(self) -> Floats:
        return np.linalg.norm(self.motion[:, -1, :2], axis=1)


def masses_on(mesh: BladeMesh, rotor: Rotor) -> Floats:
    """Between the rotor's edges."""
    return strip_masses(rotor, mesh.positions, np.bincount(mesh.row, mesh.mass_per_area * mesh.areas).astype(float))


def demands_on(mesh: BladeMesh, rotor: Rotor, instants: Instants) -> Demands:
    return Demands.of(rotor, instants, masses_on(mesh, rotor))


def solve_statics(mesh: BladeMesh, demands: Demands, solved: Ints, rule: Resistance, deck: Path) -> Statics:
    instants, rows = demands.instants[solved], []
    forces = np.array([case.nodal(mesh) for case in load_cases(demands.rotor, instants, mesh)])
    batch = max(1, STRESSES_AT_ONCE // mesh.point_count)
    worst, raw = np.full((2, len(mesh.plies), len(STATIC_MODES)), np.nan)
    worst_at, crimping = np.zeros(worst.shape, int), []
    with open_session(Model.clamped(mesh), deck) as session:
        for start in range(0, len(forces), batch):
            solution = session.solve(new_states(mesh.point_count), forces[start : start + batch])
            averaged, unaveraged = assessed_stress(mesh, solution.stress), with_core_shear(mesh, solution.stress)
            for k, moved in enumerate(solution.displacements):
                own = _utilisation(mesh, assessed := np.ascontiguousarray(averaged[:, :, k]), rule)
                mode = crimping_mode(mesh, assessed)
                crimping.append(Buckle(int(solved[start + k]), replace(mode, value=mode.value / rule.buckling)))
                worst_at[own > worst] = start + k
                worst, raw = np.fmax(worst, own), np.fmax(raw, _utilisation(mesh, unaveraged[:, :, k], rule))
                rows.append((np.fmax.reduce(own, axis=1), section_translations(mesh, moved), -solution.reactions[k]))
    index, motion, root = (np.array(column) for column in zip(*rows, strict=True))
    motion *= rule.deflection
    tower = towards_tower(demands.rotor, instants, motion[:, -1])
    return Statics(
        solved, index, PlyUtilisation(mesh, worst), worst_at, PlyUtilisation(mesh, raw), motion, root, tower, crimping
    )


def towards_tower(rotor: Rotor, instants: Instants, tip: Floats) -> Floats:
    """Of displacements that end in instants x 3. A negative tilt or cone means that the rotor is behind the tower."""
    downwind = (tip * instants.motion(rotor).shaft()[1]).sum(axis=-1)
    return np.where(instants.passes_tower, -downwind if min(rotor.tilt, rotor.cone) < 0 else downwind, np.nan)


def _utilisation(mesh: BladeMesh, stress: Floats, rule: Resistance) -> Floats:
    index = None if rule.criterion == "hashin" else other_indices(mesh, stress)[rule.criterion]
    return rule.strength * under_one_load(mesh, stress, index).values


def solve_buckling(
    mesh: BladeMesh, demands: Demands, instant: int, rule: Resistance, deck: Path, modes: int, crimps_at: float
) -> list[Buckle]:
    (case,) = load_cases(demands.rotor, demands.instants[instant : instant + 1], mesh)
    found = buckling_modes(Model.clamped(mesh), deck, case, modes, rule.buckling * crimps_at)
    return [Buckle(instant, replace(mode, value=mode.value / rule.buckling)) for mode in found]

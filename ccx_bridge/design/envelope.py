"""The design load cases on the shell model. Every figure has its partial factors in it, so the limit is 1."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ..arrays import Floats, Ints
from ..loads.rotor import Rotor
from ..materials.laws import new_states
from ..mesh.blade_mesh import BladeMesh
from ..mesh.motion import section_translations
from ..solver.deck import Model
from ..solver.eigen import Mode, buckling_modes
from ..solver.session import open_session
from ..strength.crimping import crimping_mode
from ..strength.local_failures import LocalIndices, local_indices
from ..strength.resultants import shell_resultants
from ..strength.stresses import assessed_stress, with_core_shear
from ..strength.utilisation import PARTS, STATIC_MODES, PlyUtilisation, under_one_load
from .governing import Demands
from .instants import Instants, load_cases, strip_masses
from .partial_factors import NO_FACTORS, Factors

STRESSES_AT_ONCE = 5_000_000  # points x instants: 100 MB, in each of a few arrays


@dataclass(frozen=True)
class Resistance:
    """The criterion, the partial factors of the checks, and that on deflection."""

    criterion: str = "hashin"
    factors: Factors = field(default_factory=lambda: NO_FACTORS)
    deflection: float = 1.0

    @property
    def of_parts(self) -> list[float]:
        return [self.factors[part].value for part in PARTS]

    @property
    def strength(self) -> float:
        """Of a ply as a whole."""
        return max(self.of_parts[:2])

    @property
    def buckling(self) -> float:
        return self.factors["buckling"].value


@dataclass(frozen=True)
class GoverningBuckle:
    instant: int
    mode: Mode


@dataclass(frozen=True)
class Statics:
    """For the `solved` instants: `index` is instants x plies, NaN where nothing is assessed; `motion` is instants x
    stations x 3; `root` is instants x 6. `tower` is the tip's way towards the tower, NaN if it is not passing it.

    `worst` is the largest over the instants, by ply and mode, and `worst_at` numbers its instant among the solved.
    `raw` is the same without averaging. `crimping` has that buckle for each instant, and `local` its indices without
    partial factors. `resultants` is (least, largest) x elements x shell resultants.
    """

    solved: Ints
    index: Floats
    worst: PlyUtilisation
    worst_at: Ints
    raw: PlyUtilisation
    motion: Floats
    root: Floats
    tower: Floats
    crimping: list[GoverningBuckle]
    local: list[LocalIndices]
    resultants: Floats
    rule: Resistance

    @property
    def wrinkling(self) -> Floats:
        """Of the elements, with its partial factor."""
        worst = np.fmax.reduce([own.wrinkling for own in self.local], axis=(0, 2))
        return np.asarray(self.rule.factors["sandwich"].value * worst)

    @property
    def crimps_at(self) -> float:
        return min(buckle.mode.value for buckle in self.crimping)

    @property
    def tip(self) -> Floats:
        return np.linalg.norm(self.motion[:, -1, :2], axis=1)


def masses_on(mesh: BladeMesh, rotor: Rotor) -> Floats:
    """In kg, between the rotor's edges."""
    row_masses = np.bincount(mesh.row, mesh.mass_per_area * mesh.areas).astype(float)
    return strip_masses(rotor, mesh.positions, row_masses)


def demands_on(mesh: BladeMesh, rotor: Rotor, instants: Instants) -> Demands:
    return Demands.of(rotor, instants, masses_on(mesh, rotor))


def solve_statics(mesh: BladeMesh, demands: Demands, solved: Ints, rule: Resistance, deck: Path) -> Statics:
    instants, rows = demands.instants[solved], []
    forces = np.array([case.nodal(mesh) for case in load_cases(demands.rotor, instants, mesh)])
    batch = max(1, STRESSES_AT_ONCE // mesh.point_count)
    worst, raw = np.full((2, len(mesh.plies), len(STATIC_MODES)), np.nan)
    worst_at = np.zeros(worst.shape, int)
    crimping, local, resultants = [], list[LocalIndices](), []
    with open_session(Model.clamped(mesh), deck) as session:
        for start in range(0, len(forces), batch):
            solution = session.solve(new_states(mesh.point_count), forces[start : start + batch])
            averaged = assessed_stress(mesh, solution.stress)
            unaveraged = with_core_shear(mesh, solution.stress)
            for k, moved in enumerate(solution.displacements):
                assessed = np.ascontiguousarray(averaged[:, :, k])
                own = _utilisation(mesh, assessed, rule)
                mode = crimping_mode(mesh, assessed)
                crimping.append(
                    GoverningBuckle(int(solved[start + k]), replace(mode, value=mode.value / rule.buckling))
                )
                found = local_indices(mesh, assessed, moved)
                local.append(replace(found, joints=local[0].joints) if local else found)  # their places are alike
                resultants.append(shell_resultants(mesh, solution.stress[:, :, k]))
                worst_at[own > worst] = start + k
                worst = np.fmax(worst, own)
                raw = np.fmax(raw, _utilisation(mesh, unaveraged[:, :, k], rule))
                rows.append((np.fmax.reduce(own, axis=1), section_translations(mesh, moved), -solution.reactions[k]))
    index, motion, root = (np.array(column) for column in zip(*rows, strict=True))
    motion *= rule.deflection
    tower = towards_tower(demands.rotor, instants, motion[:, -1])
    averaged_worst, raw_worst = PlyUtilisation(mesh, worst), PlyUtilisation(mesh, raw)
    bounds = np.array([np.min(resultants, axis=0), np.max(resultants, axis=0)])
    return Statics(
        solved, index, averaged_worst, worst_at, raw_worst, motion, root, tower, crimping, local, bounds, rule
    )


def towards_tower(rotor: Rotor, instants: Instants, tip: Floats) -> Floats:
    """Of displacements that end in instants x 3. A negative tilt or cone means that the rotor is behind the tower."""
    downwind = (tip * instants.motion(rotor).shaft()[1]).sum(axis=-1)
    behind_tower = min(rotor.tilt, rotor.cone) < 0
    return np.where(instants.passes_tower, -downwind if behind_tower else downwind, np.nan)


def _utilisation(mesh: BladeMesh, stress: Floats, rule: Resistance) -> Floats:
    return under_one_load(mesh, stress, rule.criterion).scaled(rule.of_parts).values


def solve_buckling(
    mesh: BladeMesh, demands: Demands, instant: int, rule: Resistance, deck: Path, modes: int, crimps_at: float
) -> list[GoverningBuckle]:
    (case,) = load_cases(demands.rotor, demands.instants[instant : instant + 1], mesh)
    found = buckling_modes(Model.clamped(mesh), deck, case, modes, rule.buckling * crimps_at)
    return [GoverningBuckle(instant, replace(mode, value=mode.value / rule.buckling)) for mode in found]

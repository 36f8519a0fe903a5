"""How much of what it may bear each part of a blade bears: fibres, matrix, cores and bonds, each apart.

A utilisation is the load over the load that just meets a check, so it goes with the load, and its limit is 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Ints
from ..materials.card import card
from ..materials.laws import new_states
from ..materials.material import DIRECTIONS, MODES, Material
from ..materials.points import Spectra, StressedPoints
from ..mesh.blade_mesh import BladeMesh
from ..mesh.shell import POINTS_PER_PLY
from .bond_stresses import joints_of, plies_of_bonds
from .failure_indices import core_shear_indices, criterion_indices

PARTS = ("fibre", "matrix", "core", "bond")
STATIC_MODES = (*MODES, "core_shear")
_DIRECTION_OF_MODE = [0, 0, 1, 1, 2, 2]
ROOT_ROUNDS, ROOT_TOLERANCE = 30, 1e-4
NEAR_WORST = 0.6  # points below this share of their part's worst are left at their first estimates


@dataclass(frozen=True)
class PlyUtilisation:
    """plies x `ways` (modes or directions), NaN where nothing is assessed. `kind` names what the ways are."""

    mesh: BladeMesh
    values: Floats
    ways: tuple[str, ...] = STATIC_MODES
    kind: str = "mode"

    @property
    def _parts(self) -> Ints:
        """plies x ways, among PARTS."""
        directions = _DIRECTION_OF_MODE if self.kind == "mode" else [0, 1, 2]
        material_of_ply = self.mesh.material_of_point[:: self.mesh.points_per_ply]
        return parts_of(self.mesh.materials)[material_of_ply][:, directions]

    def scaled(self, factors: Sequence[float]) -> "PlyUtilisation":
        """By a factor for each of PARTS."""
        return replace(self, values=np.array(factors)[self._parts] * self.values)

    def of_part(self, part: str) -> Floats | None:
        """With NaN outside the part; None if the blade has no such part."""
        is_own = self._parts == PARTS.index(part)
        return np.where(is_own, self.values, np.nan) if is_own.any() else None


def parts_of(materials: list[Material]) -> Ints:
    """materials x directions, among PARTS. What has no fibres and is neither core nor adhesive counts as matrix."""
    kinds = {"core": ("core",) * 3, "adhesive": ("bond",) * 3, "ply": ("fibre", "matrix", "matrix")}
    plain = ("matrix",) * 3
    names = [plain if m.isotropic and m.kind == "ply" else kinds.get(m.kind, plain) for m in materials]
    return np.array([[PARTS.index(name) for name in own] for own in names])


def static_utilisation(
    mesh: BladeMesh, points: StressedPoints, instants: Floats, indices: Floats | None = None
) -> PlyUtilisation:
    """At the worst of the instants (instants x cases). `indices` is points x modes, or else Hashin's for new plies."""
    if indices is None:
        indices = points.hashin(instants, points.all, new_states(mesh.point_count))
    core = core_shear_indices(mesh, points.stress[:, :, : points.cases], instants)
    by_point = np.column_stack([np.where(mesh.point_strengths > 0, indices, np.nan), core])
    values = np.fmax.reduce(mesh.by_ply(by_point).swapaxes(0, 1))
    if len(mesh.bond_plies) and mesh.points_per_ply == POINTS_PER_PLY:  # a beam has no peel
        joints = joints_of(mesh, points.stress, points.cases)
        plies = plies_of_bonds(mesh)[joints.piece]
        own = np.flatnonzero(plies >= 0)
        in_bond = joints.points.hashin(instants, own, new_states(len(own)))
        in_bond = np.where(joints.strengths[own] > 0, in_bond, np.nan)
        np.fmax.at(values[:, 2 : len(MODES)], plies[own], in_bond[:, 2:])  # the matrix's modes and shear
    return PlyUtilisation(mesh, values)


def under_one_load(mesh: BladeMesh, stress: Floats, criterion: str = "hashin") -> PlyUtilisation:
    """`stress` is points x ply stresses."""
    cards = np.array([card(material) for material in mesh.materials])
    points = StressedPoints(cards, mesh.material_of_point, stress[:, :, None])
    return static_utilisation(mesh, points, np.ones((1, 1)), criterion_indices(mesh, stress, criterion))


def fatigue_utilisation(
    points: StressedPoints, spectra: Spectra, factors: Floats, years: float, parts: Ints, strengths: Floats
) -> Floats:
    """points x directions: u, such that the design Miner sum is 1 under 1 / u times the load.

    `factors` has each card's partial factors, `parts` each point's parts, and `strengths` its strengths by mode.
    The sum D rises with the load's scale s, nearly as a power; so log D = 0 is solved for log s by secants, which fall
    back on halving where they leave the bracket.
    """
    size = np.linalg.norm(points.stress[:, :3, : points.cases], axis=2).astype(float)
    weakest = np.minimum(strengths[:, [0, 2, 4]], strengths[:, [1, 3, 4]])  # of tension and compression
    loaded = (size > 0) & (weakest > 0)
    log_scale = np.log(np.where(loaded, 0.05 * weakest / np.maximum(size, 1e-300), 1))
    low, high = log_scale - 20, log_scale + 20
    slope = np.full(size.shape, 10.0)  # d log D / d log s
    last = np.full((2, *size.shape), np.nan)  # log s and log D of the round before
    chosen = np.flatnonzero(loaded.any(axis=1))
    for done in range(ROOT_ROUNDS):
        log_s = log_scale[chosen]
        with np.errstate(divide="ignore", invalid="ignore"):
            log_damage = np.log(years * _rates(points, spectra, factors, chosen, np.exp(log_s)))
            secant = (log_damage - last[1, chosen]) / (log_s - last[0, chosen])
        last[:, chosen] = log_s, log_damage
        slope[chosen] = np.where(np.isfinite(secant) & (secant > 1), secant, slope[chosen])
        low[chosen] = np.where(log_damage < 0, log_s, low[chosen])
        high[chosen] = np.where(log_damage > 0, log_s, high[chosen])
        guess = log_s - (log_damage / slope[chosen]).clip(-3, 3)
        inside = (low[chosen] <= guess) & (guess <= high[chosen])
        log_scale[chosen] = np.where(inside, guess, (low[chosen] + high[chosen]) / 2)

        utilisation = np.where(loaded, np.exp(-log_scale), 0)  # u = 1 / s
        worst = np.array([utilisation[parts == part].max(initial=0) for part in range(len(PARTS))])
        step = np.abs(log_scale[chosen] - log_s)
        matters = utilisation[chosen] * np.exp(step) > NEAR_WORST * worst[parts[chosen]]
        goes_on = (loaded[chosen] & (step > ROOT_TOLERANCE) & (matters | (done == 0))).any(axis=1)
        chosen = chosen[goes_on]
        if not len(chosen):
            break
    return np.where(weakest > 0, np.where(loaded, np.exp(-log_scale), 0), np.nan)


def _rates(points: StressedPoints, spectra: Spectra, factors: Floats, chosen: Ints, scales: Floats) -> Floats:
    stress = points.stress[chosen, :, : points.cases]
    stress[:, :3] *= scales[:, :, None]
    some = StressedPoints(points.cards, points.card_of[chosen], stress)
    return some.miner_rates(spectra.of_points(chosen), factors)


def fatigue_by_ply(mesh: BladeMesh, at_points: Floats) -> PlyUtilisation:
    """The worst point of each ply. `at_points` is points x directions."""
    return PlyUtilisation(mesh, np.fmax.reduce(mesh.by_ply(at_points), axis=1), DIRECTIONS, "direction")

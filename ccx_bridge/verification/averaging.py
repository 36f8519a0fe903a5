"""That averaging over the stress length hides nothing real. The tubes are 1 m across, so that length is 0.5 m."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..ageing.block_rule import BlockRule
from ..arrays import Floats
from ..blade.blade_file import read_blade_file
from ..blade.checking import checked
from ..loads.nodal import concentrated
from ..loads.unit_cases import cycle_cases
from ..mesh.blade_mesh import BladeMesh
from ..mesh.mesher import SLENDER, mesh_blade
from ..notes import Notes
from ..solver.deck import Model
from ..strength.stresses import assessed_stress
from .check import Bench, Comparison, below, case, near
from .models import beam_file, solved
from .progressive import lived

LENGTH, RADIUS, WALL, STRENGTH, SLOPE = 10.0, 0.5, 0.004, 600e6, 10
PLY = {"E1": 40e9, "E2": 10e9, "G12": 4e9, "nu12": 0, "density": 1900, "Xt": STRENGTH, "Xc": STRENGTH}
PLY_WITH_LIFE = PLY | {"fatigue": {"slope": SLOPE, "law": "goodman"}}


def _tube(elements: int, *zones: dict[str, Any], slenderness: float = SLENDER, **wall: Any) -> BladeMesh:
    blade = beam_file(LENGTH, 2 * RADIUS, "circle", PLY_WITH_LIFE, layup="[0:4mm]", **wall)
    blade["zones"] += zones
    return mesh_blade(checked(read_blade_file(blade, None), Notes()), elements, slenderness)


def _at_tip(mesh: BladeMesh, load: Floats) -> Floats:
    return concentrated(mesh, len(mesh.positions) - 1, load)[None]


def _area(wall: float) -> float:
    return np.pi * (2 * RADIUS - wall) * wall


@case
def smooth_field(bench: Bench) -> Iterator[Comparison]:
    """A tube under an oblique tip force: σ = F (L - z) r cos θ / I, which is largest at the root, on the ply's edge."""
    mesh, force = _tube(1000), 1e3
    raw = solved(Model.clamped(mesh), _at_tip(mesh, force * np.array([0.6, 0.8, 0, 0, 0, 0])), bench).stress[:, :, 0]
    stress, peak = assessed_stress(mesh, raw)[:, 0], np.abs(raw[:, 0]).max()
    row, column = (np.repeat(each[mesh.element_of_ply], 8) for each in (mesh.row, mesh.column))
    inside = (row > 0) & (row < row.max()) & ~np.isin(column, [0, column.max()])  # the rest are assessed on an edge
    yield below("largest change by averaging, over the peak", np.abs(stress - raw[:, 0])[inside].max() / peak, 0.01)
    # Shear lag at the clamp of so anisotropic a tube is real, so the beam's formula is taken clear of it.
    middle = mesh.centres[mesh.element_of_ply[np.arange(len(stress)) // 8], 2]
    z = float(middle[np.abs(middle - LENGTH / 2).argmin()])
    in_row = np.abs(middle - z) < 1e-6
    per_ply = mesh.by_ply(stress[:, None])[in_row[::8]].reshape(-1, 2, 2, 2).mean(axis=(1, 2))
    inertia = _area(WALL) * (RADIUS - WALL / 2) ** 2 / 2
    yield near("bending stress at mid-span (Pa)", per_ply.max(), force * (LENGTH - z) * RADIUS / inertia, 0.01)


@case
def stress_concentration(bench: Bench) -> Iterator[Comparison]:
    """A pulled tube with a neck, in which σ = F / A doubles. The rise is a bell, four stress lengths wide at half."""
    spans, force = np.linspace(0, LENGTH, 101), 1e5
    rise = 0.5 ** (((spans - LENGTH / 2) / (2 * RADIUS)) ** 2)
    mesh = _tube(1000, scale={"span": spans.tolist(), "values": (1 / (1 + rise)).tolist()})
    raw = solved(Model.clamped(mesh), _at_tip(mesh, force * np.eye(6)[2]), bench).stress[:, :, 0]
    yield near("peak stress (Pa)", assessed_stress(mesh, raw)[:, 0].max(), force / _area(WALL / 2), 0.05)


@case
def weak_patch(bench: Bench) -> Iterator[Comparison]:
    """A pulled tube with a patch of 80 % of the strength, two stress lengths long and wide: N = ((R - Sm) / Sa)^m."""
    weak, peak, cycles = 0.8, 300e6, 1e3
    patch = {"name": "patch", "add": True, "span": [4.5, 5.5], "arc": [0.1, 0.1 + 1 / np.pi], "knock_down": weak}
    mesh = _tube(1500, patch, slenderness=25)  # narrow facets, which keep the tube's area
    pull = _at_tip(mesh, _area(WALL) * np.eye(6)[2])
    cases = cycle_cases(pull, np.zeros((1, 1)), np.full((1, 1), peak), np.array([cycles]))
    expected = ((weak * STRENGTH - peak / 2) / (peak / 2)) ** SLOPE / cycles
    life, *_ = lived(mesh, cases, BlockRule(expected, 0.01), 1.05 * expected, bench, until_first_failure=True)
    assert life.failures.first
    place = mesh.point_place(life.failures.first[0])
    yield below("first failures outside the patch", "patch" not in str(place["zone"]), 0)
    # Life goes with the fifteenth power of stress here, so 3 % in life is 0.2 % in stress.
    yield near("years to first failure", life.failures.first_when, expected, 0.03)

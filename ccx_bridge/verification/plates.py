"""Flat laminates: NAFEMS R0031, and a buckling plate. They are in their sources' units."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..loads.nodal import LoadCase
from ..materials.laminate import Laminate, Ply
from ..materials.material import Material
from ..mesh.shell import ShellMesh, plate
from ..solver.deck import Model, Support
from ..solver.eigen import buckling_modes
from ..strength.stresses import shear_forces
from .check import Bench, Comparison, case, near
from .models import edge_forces, nodes_at, solved


def _material(name: str, e1: float, e2: float, nu12: float, g12: float, g13: float, g23: float) -> Material:
    return Material(name, density=1, E1=e1, E2=e2, E3=e2, nu12=nu12, G12=g12, G13=g13, G23=g23)


def _simply_supported(mesh: ShellMesh, edges: list[np.ndarray], corner: np.ndarray, next_corner: np.ndarray) -> Model:
    supports = (
        Support("EDGES", np.unique(np.concatenate(edges)), (2,)),
        Support("A", corner, (0, 1)),
        Support("B", next_corner, (1,)),
    )
    return Model("plate", mesh, supports)


def _held_all_round(mesh: ShellMesh, side: float) -> Model:
    edges = [nodes_at(mesh, x=0), nodes_at(mesh, x=side), nodes_at(mesh, y=0), nodes_at(mesh, y=side)]
    return _simply_supported(mesh, edges, nodes_at(mesh, 0, 0), nodes_at(mesh, side, 0))


@case
def nafems_strip(bench: Bench) -> Iterator[Comparison]:
    """NAFEMS R0031/1: a cross-ply strip in three-point bending."""
    material = _material("ply", 100e3, 5e3, 0.4, 3e3, 2e3, 2e3)
    thicknesses = (0.1, 0.1, 0.1, 0.4, 0.1, 0.1, 0.1)
    laminate = Laminate(tuple(Ply(material, t, 90.0 * (k % 2)) for k, t in enumerate(thicknesses)))
    mesh = plate(np.linspace(-25, 25, 41), np.linspace(0, 10, 5), laminate)
    model = _simply_supported(
        mesh, [nodes_at(mesh, x=-15), nodes_at(mesh, x=15)], nodes_at(mesh, -15, 0), nodes_at(mesh, 15, 0)
    )
    result = solved(model, edge_forces(mesh, nodes_at(mesh, x=0), [0, 0, -10])[None], bench)
    yield near("deflection at the centre (mm)", result.displacements[0, nodes_at(mesh, 0, 5)[0], 2], -1.06, 0.03)
    beside = np.linalg.norm(mesh.centres - [-7, 4, 0], axis=1).argmin()
    shear = (
        shear_forces(mesh, result.stress[:, :, 0]).mean(axis=1)[beside, 0]
        * laminate.shear_stress_per_force(np.ones(1))[0, 0, 0]
    )
    yield near("shear at the first interface (MPa)", shear, -4.1, 0.03)


@case
def nafems_sandwich(bench: Bench) -> Iterator[Comparison]:
    """NAFEMS R0031/3: a simply supported sandwich under pressure, which needs the transverse shear correction."""
    face = Ply(_material("face", 1e7, 4e6, 0.3, 1.875e6, 1.875e6, 1.875e6), 0.028)
    laminate = Laminate((face, Ply(_material("core", 10, 10, 0, 10, 3e4, 1.2e4), 0.75), face))
    mesh = plate(np.linspace(0, 10, 13), np.linspace(0, 10, 13), laminate)
    # The benchmark's edges cannot twist; held in z alone, a plate this soft in shear deflects 11 % more.
    model = _held_all_round(mesh, 10)
    across_x, across_y = (np.union1d(nodes_at(mesh, **{axis: 0}), nodes_at(mesh, **{axis: 10})) for axis in "xy")
    model = replace(model, supports=(*model.supports, Support("RX", across_x, (3,)), Support("RY", across_y, (4,))))
    result = solved(model, LoadCase(0 * mesh.nodes, np.full(len(mesh.elements), -100.0)).nodal(mesh)[None], bench)
    yield near("deflection at the centre (in)", result.displacements[0, nodes_at(mesh, 5, 5)[0], 2], -0.123, 0.03)


@case
def plate_buckling(bench: Bench) -> Iterator[Comparison]:
    """A simply supported square cross-ply plate in compression: N = (π / b)² (D11 + 2 D12 + 4 D66 + D22)."""
    material = _material("ply", 40e9, 10e9, 0.28, 4e9, 4e9, 3.5e9)
    laminate = Laminate(tuple(Ply(material, 0.5e-3, angle) for angle in (0, 90, 90, 0)))
    mesh, d = plate(np.linspace(0, 1, 13), np.linspace(0, 1, 13), laminate), laminate.abd[3:, 3:]
    critical = np.pi**2 * (d[0, 0] + 2 * d[0, 1] + 4 * d[2, 2] + d[1, 1])
    squeeze = edge_forces(mesh, nodes_at(mesh, x=0), [1, 0, 0]) + edge_forces(mesh, nodes_at(mesh, x=1), [-1, 0, 0])
    for share in (0.5, 4):
        mode = buckling_modes(
            _held_all_round(mesh, 1), bench.folder / "b.inp", LoadCase(share * critical * squeeze), 3
        )[0]
        yield near(f"buckling factor under {share} times the critical load", mode.value, 1 / share, 0.02)

"""Puck's criterion, wrinkling, crimping, shell resultants and the path of an imperfect plate."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from ..loads.nodal import LoadCase
from ..materials.criteria import puck
from ..materials.laminate import Laminate, Ply
from ..materials.material import Kind, Material
from ..mesh.shell import ShellMesh, plate
from ..solver.deck import Model, Support
from ..solver.eigen import buckling_modes
from ..solver.imperfect import ImperfectionMode, imperfect_path
from ..strength.crimping import crimping_indices
from ..strength.resultants import RESULTANTS, shell_resultants
from ..strength.wrinkling import wrinkling_indices
from .check import Bench, Comparison, case, near
from .models import edge_forces, nodes_at, solved


def _isotropic(name: str, modulus: float, nu: float, kind: Kind = "ply") -> Material:
    moduli = dict.fromkeys(("E1", "E2", "E3"), modulus) | dict.fromkeys(("G12", "G13", "G23"), modulus / 2 / (1 + nu))
    return Material(name, kind, isotropic=True, density=1, nu12=nu, **moduli)  # type: ignore[arg-type]


@case
def puck_criterion(bench: Bench) -> Iterator[Comparison]:
    """Puck's modes A, B and C against a search over all fracture planes, for E-glass/LY556 of the failure exercise."""
    yt, yc, s, pulled, pressed = 35.0, 114.0, 72.0, 0.3, 0.25
    angles = np.radians(np.arange(0, 181, 5))
    across, shear = 100 * np.cos(angles), 100 * np.sin(angles)
    ours = puck(
        np.column_stack([0 * shear, across, shear]),
        np.tile([1140, 570, yt, yc, s], (len(shear), 1)),
        np.tile([pulled, pressed], (len(shear), 1)),
    )
    # On the plane at θ: σn = σ2 cos²θ, τnt = -σ2 sin θ cos θ and τn1 = τ21 cos θ. RA = Yc / (2 + 2 p⊥⊥).
    theta = np.radians(np.arange(0, 90, 0.1))[:, None]
    normal, transverse, along = across * np.cos(theta) ** 2, across * np.sin(2 * theta) / 2, shear * np.cos(theta)
    resistance = yc / 2
    for _ in range(50):
        resistance = yc / (2 + 2 * pressed * resistance / s)
    slope = np.where(normal >= 0, pulled, pressed) / s
    opening = np.where(normal >= 0, 1 / yt - slope, slope) * normal
    searched = (np.sqrt(opening**2 + (transverse / resistance) ** 2 + (along / s) ** 2) + slope * normal).max(axis=0)
    for mode, column in (("A", 2), ("B", 4), ("C", 3)):
        ratios = (ours[:, column] / searched)[ours[:, column] > 0]
        yield near(f"mode {mode}, the worst of {len(ratios)} rays", ratios[np.abs(ratios - 1).argmax()], 1, 0.02)


def _under(laminate: Laminate, forces: tuple[float, float, float], bench: Bench) -> tuple[ShellMesh, Floats]:
    """A square metre with the membrane forces (Nx, Ny, Nxy) on its edges, and its stresses."""
    mesh, (nx, ny, nxy) = plate(np.linspace(0, 1, 3), np.linspace(0, 1, 3), laminate), forces
    loads = sum(
        edge_forces(mesh, nodes_at(mesh, **{axis: end}), (2 * end - 1) * np.array(traction))
        for axis, traction in (("x", [nx, nxy, 0]), ("y", [nxy, ny, 0]))
        for end in (0, 1)
    )
    return mesh, solved(_simply_supported(mesh), np.array([loads]), bench).stress[:, :, 0]


def _simply_supported(mesh: ShellMesh) -> Model:
    rim = np.flatnonzero(np.isin(mesh.nodes[:, :2], [0, 1]).any(axis=1))
    held = Support("A", nodes_at(mesh, 0, 0), (0, 1)), Support("B", nodes_at(mesh, 1, 0), (1,))
    return Model("plate", mesh, (Support("RIM", rim, (2,)), *held))


@case
def sandwich_failures(bench: Bench) -> Iterator[Comparison]:
    """Sandwich plates in CalculiX: wrinkling against Hoff and Mautner's rule, and crimping against N = G d² / c."""
    foam, metal, face, core = _isotropic("foam", 85e6, 0.3, "core"), _isotropic("face", 20e9, 0.3), 1e-3, 0.04
    ply = Material("ply", density=1, E1=40e9, E2=10e9, E3=10e9, nu12=0.3, G12=4e9, G13=4e9, G23=3.5e9)
    for name, material, angle, forces, modulus in (
        ("isotropic faces in compression", metal, 0, (-1e5, 0.0, 0.0), metal.E1),
        ("isotropic faces in shear", metal, 0, (0.0, 0.0, 1e5), metal.E1),
        ("unidirectional faces, across their fibres", ply, 90, (-1e5, 0.0, 0.0), ply.E2),
    ):
        laminate = Laminate((Ply(material, face, angle), Ply(foam, core), Ply(material, face, angle)))
        mesh, stress = _under(laminate, forces, bench)
        # The core, which has the faces' Poisson's ratio, carries its share of the force.
        in_faces = 1e5 / (2 * face + core * foam.E1 / modulus)
        critical = 0.5 * (modulus * foam.E1 * foam.G12) ** (1 / 3)
        yield near(f"wrinkling: {name}", wrinkling_indices(mesh, stress).max(), in_faces / critical, 0.02)
        if material is metal:
            expected = 1e5 / (foam.G12 * (core + face) ** 2 / core)
            yield near(f"crimping: {name}", crimping_indices(mesh, stress).max(), expected, 0.02)


@case
def shell_forces(bench: Bench) -> Iterator[Comparison]:
    """The resultants of an unsymmetric laminate, on two supports, pulled and loaded in its middle, against statics."""
    ply = Material("ply", density=1, E1=40e9, E2=10e9, E3=10e9, nu12=0.3, G12=4e9, G13=4e9, G23=3.5e9)
    laminate = Laminate(tuple(Ply(ply, 2e-3, angle) for angle in (45, -45, 0, 0, -45, 45, 90)))
    mesh = plate(np.linspace(0, 1, 21), np.linspace(0, 0.1, 5), laminate)
    forces = edge_forces(mesh, nodes_at(mesh, x=1), [5e3, 0, 0]) + edge_forces(mesh, nodes_at(mesh, x=0.5), [0, 0, 100])
    supports = Support("PIN", nodes_at(mesh, x=0)), Support("ROLLER", nodes_at(mesh, x=1), (2,))
    stress = solved(Model("strip", mesh, supports), forces[None], bench).stress
    middle = np.abs(mesh.centres[:, 0] - 0.275) < 1e-6
    found = dict(zip(RESULTANTS, shell_resultants(mesh, stress[:, :, 0])[middle].mean(axis=0), strict=True))
    for name, expected in (("Nx", 5e3), ("Mx", 50 * 0.275), ("Qx", 50)):
        yield near(name, found[name], expected, 0.02)


@case
def imperfect_plate(bench: Bench) -> Iterator[Comparison]:
    """A square plate with straight edges and an imperfection of 0.1 t, past its buckle, against the classical path.

    That is N / Ncr = 1 - w0 / w + 3 (1 - ν²) (w² - w0²) / (8 t²), as in Volmir's and Yamaki's solutions of one term. It
    leaves out the change of the buckle's shape, which is slight up to w = t."""
    thickness, nu, start = 0.002, 0.3, 0.1
    laminate = Laminate((Ply(_isotropic("plate", 70e9, nu), thickness / 2),) * 2)
    mesh = plate(np.linspace(0, 1, 11), np.linspace(0, 1, 11), laminate)
    critical = 4 * np.pi**2 * laminate.abd[3, 3]
    held = Support("X", nodes_at(mesh, x=0), (0,)), Support("Y", nodes_at(mesh, y=0), (1,))
    model = Model("plate", mesh, (_simply_supported(mesh).supports[0], *held))
    squeeze = LoadCase(edge_forces(mesh, nodes_at(mesh, x=1), [-critical, 0, 0]))
    buckle = ImperfectionMode.of(mesh, buckling_modes(model, bench.folder / "buckle.inp", squeeze, 1)[0].shape)
    yield near("the buckle's wavelength (m)", buckle.wavelength, 2, 0.02)
    corner = nodes_at(mesh, 1, 1)[0]
    straight = [
        f"*EQUATION\n2\n{node + 1}, {direction}, 1., {corner + 1}, {direction}, -1."
        for direction, edge in ((1, nodes_at(mesh, x=1)), (2, nodes_at(mesh, y=1)))
        for node in edge[edge != corner]
    ]
    imperfection, path = start * thickness * buckle.shape, bench.folder / "path.inp"
    steps, error = imperfect_path(model, imperfection, squeeze.scaled(1.25), 10, path, "\n".join(straight))
    if error:
        raise error
    for step in (step for step in steps if round(10 * step.time, 6) in (4, 6, 8, 10)):
        depth = start + step.displacements[buckle.node] @ buckle.normal / thickness
        classical = 1 - start / depth + 3 * (1 - nu**2) * (depth**2 - start**2) / 8
        yield near(f"N / Ncr at w = {depth:.2f} t", 1.25 * step.time, classical, 0.02)

"""Thin-walled cantilevers, written as blade files, against beam theory."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from ..loads.nodal import GRAVITY, LoadCase, Rotation, concentrated
from ..materials.laminate import strain_rotation
from ..mesh.blade_mesh import BladeMesh
from ..mesh.mesher import mesh_blade
from ..mesh.motion import section_motion
from ..solver.deck import Model, deck, newton_step
from ..solver.eigen import natural_modes
from ..solver.job import run_deck
from ..solver.results import increments
from .check import Bench, Comparison, case, near
from .models import beam, solved

E, NU, DENSITY = 20e9, 0.3, 1800.0
G = E / (2 + 2 * NU)
ISOTROPIC = {"E": E, "nu": NU, "density": DENSITY}
LENGTH = 20.0


def tip_loads(mesh: BladeMesh, *axes: int) -> Floats:
    return np.array([concentrated(mesh, len(mesh.positions) - 1, np.eye(6)[axis]) for axis in axes])


def _tip_motions(mesh: BladeMesh, forces: Floats, bench: Bench) -> Floats:
    """cases x (x, y, z, turn about z in radians)"""
    moved = solved(Model.clamped(mesh), forces, bench).displacements
    return np.array([section_motion(mesh, case)[-1] for case in moved]) * [1, 1, 1, -np.pi / 180]


@case
def tube(bench: Bench) -> Iterator[Comparison]:
    """A round tube: tip force, torque, own weight, spin and first frequency, and convergence with the mesh."""
    outer, inner = 0.5, 0.48
    area, inertia = np.pi * (outer**2 - inner**2), np.pi * (outer**4 - inner**4) / 4
    bending = LENGTH**3 / (3 * E * inertia) + 2 * LENGTH / (G * area)
    blade = beam(LENGTH, 2 * outer, "circle", ISOTROPIC, layup="[m:20mm]")
    errors = []
    for elements in (200, 1600):
        mesh = mesh_blade(blade, elements)
        weight = LoadCase(0 * mesh.nodes, gravity=np.array([GRAVITY, 0, 0])).nodal(mesh)
        spin = LoadCase(0 * mesh.nodes, rotation=Rotation(1.0, np.zeros(3), np.array([1.0, 0, 0]))).nodal(mesh)
        tip = _tip_motions(mesh, np.array([*tip_loads(mesh, 0, 5), weight, spin]), bench)
        errors.append((mesh.arcs.shape[1] - 1, tip[0, 0] / bending - 1))
    yield near("tip force: P L³ / 3EI + 2 P L / GA", tip[0, 0], bending, 0.02)
    yield near("torque: T L / GJ", tip[1, 3], LENGTH / (G * 2 * inertia), 0.02)
    sag = DENSITY * area * GRAVITY * (LENGTH**4 / (8 * E * inertia) + LENGTH**2 / (G * area))
    yield near("own weight: w L⁴ / 8EI + w L² / GA", tip[2, 0], sag, 0.02)
    yield near("spin: ρ Ω² L³ / 3E", tip[3, 2], DENSITY * LENGTH**3 / (3 * E), 0.02)
    (coarse, coarse_error), (fine, fine_error) = errors
    yield near(
        "order of convergence round the section", np.log(coarse_error / fine_error) / np.log(fine / coarse), 2, 0.25
    )
    frequency = 1.87510**2 / (2 * np.pi * LENGTH**2) * np.sqrt(E * inertia / (DENSITY * area))
    yield near(
        "first frequency (Hz)", natural_modes(Model.clamped(mesh), bench.folder / "f.inp", 1)[0].value, frequency, 0.02
    )


@case
def box(bench: Bench) -> Iterator[Comparison]:
    """A rectangular box: bending both ways, and Bredt's torsion."""
    width, height, wall = 1.0, 0.5, 0.02
    outline = [[1, 0.25], [0, 0.25], [0, -0.25], [1, -0.25]]
    mesh = mesh_blade(beam(LENGTH, width, outline, ISOTROPIC, layup="[m:20mm]"), 800)
    tip = _tip_motions(mesh, tip_loads(mesh, 0, 1, 5), bench)
    for axis, (name, across, deep) in enumerate((("flapwise", width, height), ("edgewise", height, width))):
        inertia = (across * deep**3 - (across - 2 * wall) * (deep - 2 * wall) ** 3) / 12
        expected = LENGTH**3 / (3 * E * inertia) + LENGTH / (G * 2 * wall * (deep - wall))
        yield near(f"{name} tip force: P L³ / 3EI + P L / GA", tip[axis, axis], expected, 0.02)
    b, h = width - wall, height - wall
    yield near("torque: T L s / (4 A² G t)", tip[2, 3], LENGTH * 2 * (b + h) / (4 * (b * h) ** 2 * G * wall), 0.02)


@case
def angle_plies(bench: Bench) -> Iterator[Comparison]:
    """A tube wound at 30°, which twists when pulled, and a ±45° sandwich tube in torsion, by laminate theory."""
    ply = {"E1": 40e9, "E2": 10e9, "G12": 4e9, "nu12": 0.28, "density": 1900, "thickness": 0.002}
    own = np.array([[1 / 40e9, -0.28 / 40e9, 0], [-0.28 / 40e9, 1 / 10e9, 0], [0, 0, 1 / 4e9]])

    def compliance(angle: float) -> Floats:
        """With x along the tube and y right-handed about it. Rising arc runs the other way round."""
        back = np.linalg.inv(strain_rotation(-angle))
        return back @ own @ back.T

    mesh = mesh_blade(beam(LENGTH, 1.0, "circle", ply, layup="[30]", helical=True), 1200)
    radius = 0.5 - 0.001
    strains = compliance(30)[:, 0] / (2 * np.pi * radius * 0.002)
    tip = _tip_motions(mesh, tip_loads(mesh, 2), bench)[0]
    yield near("wound tube: stretch under a pull", tip[2], strains[0] * LENGTH, 0.02)
    yield near("wound tube: twist under a pull", tip[3], strains[2] * LENGTH / radius, 0.02)

    core = {"material": "pvc_foam_h80", "thickness": 0.02}
    mesh = mesh_blade(beam(LENGTH, 1.0, "circle", ply, layup="[±45/core]s", core=core), 1200)
    face = np.mean([np.linalg.inv(compliance(angle))[2, 2] for angle in (45, -45)])
    radii = np.array([0.5, 0.496, 0.456, 0.452])
    stiffness = np.pi / 2 * -np.diff(radii**4) @ [face, 27e6, face]
    yield near(
        "sandwich tube: twist under a torque",
        _tip_motions(mesh, tip_loads(mesh, 5), bench)[0, 3],
        LENGTH / stiffness,
        0.02,
    )


@case
def large_deflection(bench: Bench) -> Iterator[Comparison]:
    """The elastica at P L² / EI = 1: the tip moves 0.30172 L across and 0.05643 L back (Mattiasson 1981)."""
    outline = [[1, 0.5], [0, 0.5], [0, -0.5], [1, -0.5]]  # square and stout, so that bending does not flatten it
    length, inertia = 40.0, (0.5**4 - 0.42**4) / 12
    mesh = mesh_blade(beam(length, 0.5, outline, ISOTROPIC, layup="[m:40mm]"), 240)
    case, path = LoadCase(tip_loads(mesh, 0)[0] * E * inertia / length**2), bench.folder / "large.inp"
    run_deck(path, deck(Model.clamped(mesh), [newton_step(case, 4, large=True)], user=True))
    tip = section_motion(mesh, list(increments(path, mesh))[-1].displacements)[-1] / length
    yield near("tip deflection / L", tip[0], 0.30172, 0.02)
    yield near("tip shortening / L", -tip[2], 0.05643, 0.02)

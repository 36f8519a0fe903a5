"""The thin-walled beam against closed forms, a published blade and our own shells."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats, interpolate_points
from ..beam.exports import BeamProperties, beamdyn, hawc2
from ..beam.modes import beam_modes
from ..beam.rod import Rod
from ..beam.thin_walled import BeamMesh, Properties, ThinWalledBeam
from ..beam.walls import Solved, Walls
from ..blade.reading import load_blade
from ..files.number_rows import even_blocks
from ..files.writing import write_text
from ..loads.nodal import stiffness_probes
from ..materials.laminate import Laminate, Ply
from ..materials.laws import new_states
from ..materials.material import Material
from ..mesh.mesher import mesh_blade
from ..mesh.motion import section_motion
from ..mesh.thin_walled_section import ThinWalledSection
from ..notes import Notes
from ..shipped import shipped
from ..solver.deck import Model
from ..solver.eigen import natural_modes
from .check import Bench, Comparison, below, case, long_case, near, stated
from .models import beam, example_summary, solved

E, G, DENSITY = 70e9, 28e9, 2700
METAL = Material("metal", density=DENSITY, E1=E, E2=E, E3=E, G12=G, G13=G, G23=G, nu12=0.25)


def polygon_section(corners: Floats, sides: list[tuple[int, int, Laminate]], parts: int = 8) -> Solved:
    """Straight sides between corners, each cut into some walls."""
    points, joints, laminates = list(corners), list[tuple[int, int]](), []
    for first, last, laminate in sides:
        inner = np.linspace(corners[first], corners[last], parts + 1)[1:-1]
        joints += pairwise([first, *range(len(points), len(points) + len(inner)), last])
        points += list(inner)
        laminates += [laminate] * parts
    section = ThinWalledSection(np.array(points)[np.array(joints)], np.array(joints), np.zeros((len(joints), 2)))
    return Walls([section], laminates).solved()


def _sheet(thickness: float) -> Laminate:
    return Laminate((Ply(METAL, thickness),))


@case
def beam_sections(bench: Bench) -> Iterator[Comparison]:
    """Sections of the thin-walled beam: a tube, two cells after Bredt, and the shear centre of a channel."""
    t, errors = 1e-3, []
    for count in (32, 64):
        angles = 2 * np.pi * np.arange(count) / count
        tube = polygon_section(
            np.c_[np.cos(angles), np.sin(angles)], [(k, (k + 1) % count, _sheet(t)) for k in range(count)], 1
        )
        errors.append(1 - 1 / tube.compliance[0, 4, 4] / (E * np.pi * t))
    exact = {"shear": G * np.pi * t, "axial": 2 * E * np.pi * t, "bending": E * np.pi * t, "torsion": 2 * G * np.pi * t}
    for (name, value), k in zip(exact.items(), (0, 2, 4, 5), strict=True):
        yield near(f"tube: {name} stiffness", 1 / tube.compliance[0, k, k], value, 0.005)
    yield near("tube: order of convergence", np.log2(errors[0] / errors[1]), 2, 0.05)
    yield near("tube: largest shear stress, 2 V / A", np.abs(tube.unit_stress[:, 2, 0]).max(), 1 / (np.pi * t), 0.005)

    corners = np.array([(0, 0), (1, 0), (3, 0), (3, 1), (1, 1), (0, 1)], float)
    cells = polygon_section(corners, [*((k, (k + 1) % 6, _sheet(t)) for k in range(6)), (1, 4, _sheet(2 * t))])
    flows = np.linalg.solve(
        np.array([[3.5, -0.5], [-0.5, 5.5]]) / (G * t), [2, 4]
    )  # ∮ q ds / G t = 2 A, at a unit rate
    yield near("two cells: torsion stiffness", 1 / cells.compliance[0, 5, 5], float(flows @ [2, 4]), 0.001)

    channel = polygon_section(
        np.array([(1, -1), (0, -1), (0, 1), (1, 1)], float), [(k, k + 1, _sheet(t)) for k in range(3)]
    )
    centre = channel.compliance[0, 5, 1] / channel.compliance[0, 5, 5]
    yield near("channel: shear centre behind the web, 3 b² / (h + 6 b)", centre, 3 / 8, 0.001)


@case
def beam_motion(bench: Bench) -> Iterator[Comparison]:
    """A uniform beam: the elastica, its first frequencies, and the order of convergence along the span."""
    length, metal = 100.0, {"E": E, "G": G, "density": DENSITY}
    mesh = mesh_blade(beam(length, 1.0, "circle", metal, layup="[0:4mm]"), 100)
    properties = ThinWalledBeam(mesh).properties()
    bending, mass = 1 / properties.compliance[0, 4, 4], properties.inertia[0, 0, 0]

    def tip(stations: int, load: float) -> Floats:
        rod = Rod.of(properties, np.linspace(0, 1, stations + 1))
        loads = np.zeros((stations + 2, 6))
        loads[-1, 0] = load * bending / length**2
        return (rod.settled(lambda _: loads, rod.rest.strains)[0].points - rod.rest.points)[-1] / length

    deflection, _, stretch = tip(40, 2.0)
    yield near("elastica at P L² / EI = 2: deflection (Mattiasson)", deflection, 0.49346, 0.002)
    yield near("elastica: shortening", -stretch, 0.16064, 0.002)
    coarse, middle, fine = (tip(stations, 2.0)[0] for stations in (5, 10, 20))
    yield near("order of convergence", np.log2((coarse - middle) / (middle - fine)), 2, 0.15)
    modes, scale = beam_modes(properties, 4), np.sqrt(bending / mass) / length**2 / (2 * np.pi)
    yield near("first frequency", modes[0].frequency, 3.5160 * scale, 0.005)
    yield near("second frequency", modes[2].frequency, 22.0345 * scale, 0.005)


def _beamdyn_matrices(path: Path) -> tuple[Floats, Floats, Floats]:
    """Each station's position, stiffness and mass matrix."""
    _damping, *blocks = even_blocks(path)
    positions = np.array([block.rows for block in blocks[::2]]).ravel()
    matrices = np.array([block.rows for block in blocks[1::2]]).reshape(-1, 2, 6, 6)
    return positions, matrices[:, 0], matrices[:, 1]


def _invariants(stiffness: Floats, inertia: Floats) -> Floats:
    compliance = np.linalg.inv(stiffness)
    return np.column_stack([inertia[:, 0, 0], 1 / np.linalg.eigvalsh(compliance[:, 3:5, 3:5]), 1 / compliance[:, 5, 5]])


def _exported(properties: Properties, bench: Bench) -> None:
    sheet = BeamProperties.of(properties, "new", 0.01)
    for name, text in (beamdyn(sheet, "blade.dat") | hawc2(sheet, "blade.st")).items():
        write_text(bench.folder / name, text)


@case
def beam_of_iea15(bench: Bench) -> Iterator[Comparison]:
    """IEA 15 MW from 10 % to 90 % span: our files for BeamDyn and HAWC2 against the published ones."""
    at, *theirs = _beamdyn_matrices(bench.data_file("reference/IEA-15/IEA-15-240-RWT_BeamDyn_blade.dat"))
    mesh = BeamMesh.of(mesh_blade(load_blade("windio:IEA-15-240-RWT", Notes()), 2000))
    _exported(ThinWalledBeam(mesh).properties(), bench)
    positions, *ours = _beamdyn_matrices(bench.folder / "blade.dat")
    inner = (at > 0.099) & (at < 0.901)
    ratios = np.exp(interpolate_points(at[inner], positions, np.log(_invariants(*ours)))) / _invariants(*theirs)[inner]
    limits = {"mass": 0.05, "edge stiffness": 0.05, "flap stiffness": 0.05, "torsion stiffness": 0.15}
    for (name, limit), ratio in zip(limits.items(), ratios.T, strict=True):
        worst = np.abs(ratio - 1).argmax()
        yield near(f"{name}: median ratio", np.median(ratio), 1, limit)
        yield stated(f"{name}: median size of the difference", np.median(np.abs(ratio - 1)))
        yield stated(f"{name}: worst ratio, at {100 * at[inner][worst]:.0f} % span", ratio[worst])
    published = np.array(even_blocks(bench.data_file("reference/IEA-15/IEA_15MW_RWT_Blade_st_FPM.st"))[-1].rows)[inner]
    written = np.array(even_blocks(bench.folder / "blade.st")[-1].rows)
    written, chords = interpolate_points(published[:, 0], written[:, 0], written), mesh.blade.shape.chord(at[inner])
    for name, column in (("centre of gravity", 2), ("elastic centre", 7)):
        miss = np.hypot(*(written - published)[:, column : column + 2].T) / chords
        yield below(f"HAWC2: {name}, median distance over the chord", np.median(miss), 0.02)
    yield below("HAWC2: principal axes, median difference (°)", np.median(np.abs(written - published)[:, 6]), 1)
    for name, column in (("ri_x", 4), ("ri_y", 5), ("K44", 24), ("K55", 27), ("K66", 29)):
        yield near(f"HAWC2: {name}, median ratio", np.median(written[:, column] / published[:, column]), 1, 0.1)


def _against_shell(name: str, bench: Bench) -> Iterator[tuple[str, float]]:
    """Ratios of beam to shell."""
    mesh = mesh_blade(load_blade(name, Notes()), 1000)
    ours, forces = ThinWalledBeam(mesh), stiffness_probes(mesh)
    as_beam, as_shell = ours.solve(new_states(mesh.point_count), forces), solved(Model.clamped(mesh), forces, bench)
    for k, (kind, part) in enumerate(
        (("flapwise tip deflection", 0), ("edgewise tip deflection", 1), ("tip twist", 3))
    ):
        first, second = (section_motion(mesh, each.displacements[k])[-1, part] for each in (as_beam, as_shell))
        yield kind, first / second
    found = natural_modes(Model.clamped(mesh), bench.folder / "modes.inp", 2)
    for order, mode, theirs in zip(("first", "second"), beam_modes(ours.properties(), 2), found, strict=True):
        yield f"{order} frequency ({mode.kind})", mode.frequency / theirs.value
    first, second = (each.stress[:, 0, 0] for each in (as_beam, as_shell))
    yield "fibre stresses under the flapwise load, by least squares", float(first @ second / (second @ second))


@long_case
def beam_against_shell(bench: Bench) -> Iterator[Comparison]:
    """The beam over our shells, on IEA 15 MW and on two small blades whose sections distort."""
    for name, ratio in _against_shell("windio:IEA-15-240-RWT", bench):
        yield near(f"IEA 15 MW: {name}", ratio, 1, 0.05)
    for example in ("small-blade.yaml", "cardenas-blade.yaml"):
        for name, ratio in _against_shell(str(shipped("examples") / example), bench):
            yield near(f"{example}: {name}", ratio, 1, 0.05)


def _lives(example: str, elements: int, bench: Bench) -> list[dict[str, Any]]:
    """On the beam and as shells, under the rigid rotor's loads."""
    keys = {"mesh": {"elements": elements}, "aeroelastic": False, "blocks": {"longest": 5, "stiffness_change": 0.04}}
    return [example_summary(example, bench, model=model, **keys) for model in ("beam", "shell")]


def _same_place(
    blade: str, as_beam: dict[str, Any], as_shell: dict[str, Any], tolerance: float
) -> Iterator[Comparison]:
    """Of the largest Miner sum. The tolerance is that of its span."""
    first, second = as_beam["max_miner_place"], as_shell["max_miner_place"]
    same = all(first[key] == second[key] for key in ("zone", "material", "direction"))
    yield near(f"{blade}: same zone, material and direction ({first['ply']}; {second['ply']})", same, 1, 0)
    yield near(f"{blade}: span of the largest Miner sum (m)", first["span_m"], second["span_m"], tolerance)


@long_case
def beam_life(bench: Bench) -> Iterator[Comparison]:
    """The place of the largest Miner sum on the beam and as shells: IEA 15 MW, and the 12 m blade that distorts."""
    as_beam, as_shell = _lives("iea15-life.yaml", 1000, bench)
    yield from _same_place("IEA 15 MW", as_beam, as_shell, 0.05)
    first, second = as_beam["max_miner_place"], as_shell["max_miner_place"]
    if "chord_share" in second:
        yield near("IEA 15 MW: share of the chord", first.get("chord_share", 0), second["chord_share"], 0.05)
    else:  # a place on a web has none
        yield near(f"IEA 15 MW: the same side ({second['side']})", first["side"] == second["side"], 1, 0)
    yield stated("IEA 15 MW: the sum, beam over shell", as_beam["max_miner_damage"] / as_shell["max_miner_damage"])
    as_beam, as_shell = _lives("small-life.yaml", 600, bench)
    yield from _same_place("12 m blade", as_beam, as_shell, 0.1)
    for summary in (as_beam, as_shell):
        yield stated(f"12 m blade, {summary['model']}: the sum", summary["max_miner_damage"])

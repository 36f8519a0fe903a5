"""Solid sections, refined joints and flaws, against their parents and against closed forms."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Floats
from ..blade.blade_file import read_blade_file
from ..blade.checking import checked
from ..blade.definition import Blade
from ..blade.reading import load_blade
from ..files.writing import write_text
from ..files.yaml_file import read_yaml, to_yaml
from ..loads.nodal import concentrated
from ..materials.elasticity import for_solids
from ..materials.entry import library
from ..materials.material import Material
from ..mesh.mesher import mesh_blade
from ..notes import Notes
from ..shipped import shipped
from ..solver.deck import Model
from ..studies.blade_study import study_blade
from ..studies.runner import run
from ..studies.study import Run
from ..studies.submodel.keys import Settings
from ..submodel.agreement import agreement
from ..submodel.driving import Shells, laminate_strains, section_boundary
from ..submodel.flaw import Debond, debonded
from ..submodel.joints import Bonding, Joint
from ..submodel.loft import lofted, section_levels
from ..submodel.refined_joint import RefinedJoint, refine_joint, seam_names
from ..submodel.section import Plan, SolidSection, solid_section
from ..submodel.sweep import TIED, Driven, drive
from .beams import ISOTROPIC, E
from .check import Bench, Comparison, below, case, long_case, near
from .models import beam_file, solved

LOADS = {"flapwise force": 0, "edgewise force": 1, "pull": 2, "torque": 5}  # the component of each, near the tip
SQUARE = [[1, 0.5], [0, 0.5], [0, -0.5], [1, -0.5]]


@dataclass(frozen=True)
class Cutting:
    """A blade under unit LOADS, with stations for a solid section of one chord at `position`."""

    blade: Blade
    position: float
    half: float
    shells: Shells

    @classmethod
    def of(cls, blade: Blade, position: float, elements: int, bench: Bench) -> "Cutting":
        half = float(blade.shape.chord(position)) / blade.shape.length / 2
        mesh = mesh_blade(blade, elements, stations=(position + half * np.linspace(-1, 1, 4)).tolist())
        station = int(np.abs(mesh.positions - 0.9).argmin())
        forces = np.array([concentrated(mesh, station, np.eye(6)[axis]) for axis in LOADS.values()])
        solution = solved(Model.clamped(mesh), forces, bench)
        solids = {m.name: for_solids(m, Notes()) for m in blade.plain_materials}
        shells = Shells(mesh, forces, solution.displacements, solution.stress)
        return cls(replace(blade, materials=blade.materials | solids), position, half, shells)

    def section(self, sizes: Sequence[float], focus: Joint | None = None, fineness: float = 1.0) -> SolidSection:
        """`sizes` are the bonds' thickness, overhang and tail width."""
        epoxy = library()["epoxy"]
        assert isinstance(epoxy, Material)
        bonding = Bonding(for_solids(epoxy, Notes()), *sizes)
        return solid_section(Plan(self.blade, self.position, bonding, sizes[0], focus, fineness=fineness))

    def solid(
        self, bench: Bench, sizes: Sequence[float], focus: Joint | None = None, fineness: float = 1.0
    ) -> tuple[SolidSection, Driven]:
        section = self.section(sizes, focus, fineness)
        sweep = lofted(section, section_levels(section.plan, self.position - self.half, self.position + self.half))
        return section, drive(sweep, section_boundary(self.shells, section, sweep), bench.folder / "section.inp")

    def mismatches(self, section: SolidSection, driven: Driven) -> dict[str, float]:
        compared = agreement(self.shells, section, driven)
        return {name: compared.mismatch(np.eye(len(LOADS))[[k]]) for k, name in enumerate(LOADS)}


def _blade(data: dict[str, Any]) -> Blade:
    return checked(read_blade_file(data, None), Notes())


@case
def submodel_section(bench: Bench) -> Iterator[Comparison]:
    """A solid section without any local feature returns its parent's strains, and those of beam theory."""
    data = beam_file(10, 1, "circle", {"from": "glass_epoxy_ud", "thickness": 0.002}, layup="[30/-45/0_2]")
    data["stations"][1] |= {"chord": 0.6, "twist": 20, "prebend": 0.5}
    cutting = Cutting.of(_blade(data), 0.4, 600, bench)
    for name, mismatch in cutting.mismatches(*cutting.solid(bench, (0.001, 0.01, 0.01))).items():
        yield below(f"tapered, twisted and bent tube of [30/-45/0_2], {name}: mismatch", mismatch, 0.05)
    outer, inner = 0.5, 0.48
    cutting = Cutting.of(_blade(beam_file(10, 1, "circle", ISOTROPIC, layup="[m:20mm]")), 0.4, 300, bench)
    _, driven = cutting.solid(bench, (0.001, 0.01, 0.01))
    strains, inertia = laminate_strains(driven)[:, driven.sweep.slices // 2], np.pi * (outer**4 - inner**4) / 4
    lever, radius = float(cutting.shells.mesh.nodes[cutting.shells.forces[0].any(axis=1), 2].mean()) - 4, 0.49
    yield near(
        "round tube: largest bending strain, M y / EI", strains[0, :, 0].max(), lever * radius / E / inertia, 0.02
    )
    shear = np.median(np.abs(strains[3, :, 2]))
    yield near("round tube: shear strain in torsion, T r / GJ", shear, radius / (2 * inertia * E / 2.6), 0.02)


def _shear_flow(joint: RefinedJoint) -> float:
    """Per length of the span, between the adhesive and the skin, under the flapwise force."""
    on_skin = np.array(seam_names(joint.coarse, joint.seams)) == "adhesive / suction skin"
    widths = np.linalg.norm(np.diff(joint.coarse.side_ends(joint.seams), axis=1), axis=(1, 2))
    return abs(float(joint.tractions[0, :, 2] @ (widths * on_skin)))


def _peaks(joint: RefinedJoint, case: int) -> Floats:
    """The largest peel and shear on the adhesive."""
    on_bond = np.char.startswith(seam_names(joint.coarse, joint.seams), "adhesive")
    tractions = joint.tractions[case, on_bond]
    return np.array([np.abs(tractions[:, 0]).max(), np.linalg.norm(tractions[:, 1:], axis=1).max()])


@case
def submodel_joint(bench: Bench) -> Iterator[Comparison]:
    """The bond of a web in a box of two cells carries the shear flow of thin-walled theory."""
    wall = 0.004
    data = beam_file(10, 1, SQUARE, ISOTROPIC, layup="[m:4mm]")
    cutting = Cutting.of(_blade(data | {"webs": [{"name": "web", "chord": 0.5, "layup": "[m:4mm]"}]}), 0.4, 400, bench)
    section, driven = cutting.solid(bench, (0.002, 0.01, 0.01), Joint("web"))
    height = 1 - wall
    half = height / 2  # a cell's width
    flange = wall * (wall + 2 * 0.01)  # its area: it takes some of the web's shear before the bond does
    inertia = (wall * half + flange / 2) * height**2 + wall * height**3 / 4
    exact = height / (2 * inertia) * (wall * half * (height + half) - flange * height) / (1.5 * height + half)
    coarse, fine = (refine_joint(section, driven, count, bench.folder / "joint.inp") for count in (2, 4))
    yield near("shear flow through the bond (N/m under 1 N)", _shear_flow(coarse), exact, 0.05)
    yield near("its largest shear traction, refinement 2 over 4", _peaks(coarse, 0)[1] / _peaks(fine, 0)[1], 1, 0.05)


@case
def submodel_flaw(bench: Bench) -> Iterator[Comparison]:
    """A debond through the flat back of a twisted box is a crack in a sheared plate: G t = tau² pi a t / E."""
    wall, torque, length, paris = 0.002, 2e4, 0.15, {"C": 1e-4, "m": 2, "R": 0.1}
    write_text(bench.folder / "box.yaml", to_yaml(beam_file(6, 1, SQUARE, ISOTROPIC, layup="[m:2mm]")))
    study = {
        "format": 1,
        "analysis": "submodel",
        "blade": "box.yaml",
        "mesh": {"elements": 200},
        "loads": [{"type": "point", "moment": [0, 0, torque]}],
        "place": {"span": 3, "side": "trailing edge"},
        "joints": {"adhesive": "m", "thickness": 0.0002, "tail_width": 0.001},
        "interface": {"GIc": 1000, "paris": paris},
        "flaw": {"length": length, "critical_length": 1.5 * length, "sizes": 2},
    }
    write_text(bench.folder / "flaw.yaml", to_yaml(study))
    flaw = run(bench.folder / "flaw.yaml", bench.folder / "flaw")["flaw"]
    shear = torque / (2 * (1 - wall) ** 2 * wall)
    per_length = shear**2 * np.pi / 2 / E * wall / flaw["width_m"]  # the flaw also runs under the strap
    yield near("G (J/m²)", flaw["G_j_m2"], per_length * length, 0.08)
    cycles = (1 - 1 / 1.5) / length / (2 * paris["C"] * (per_length / 1000) ** 2)
    yield near("cycles to 1.5 times the length, by Paris with m = 2", flaw["cycles_to_critical"], cycles, 0.16)


def _example_blade() -> Blade:
    path = shipped("examples") / "iea15-web-joint.yaml"
    return study_blade(Settings.model_validate(read_yaml(path)), Run(path, Notes()))


@long_case
def submodel_blades(bench: Bench) -> Iterator[Comparison]:
    """Solid sections of real blades, with their bonds and scarfs, against their parents; and their joints' meshes."""
    small = load_blade(str(shipped("examples") / "small-blade.yaml"), Notes())
    for name, blade, elements, sizes in (
        ("12 m blade", small, 1200, (0.002, 0.01, 0.03)),
        ("IEA-15", _example_blade(), 2000, (0.009, 0.045, 0.14)),
    ):
        cutting, focus = Cutting.of(blade, 0.4, elements, bench), Joint(blade.webs[0].name, on_suction_side=False)
        section, driven = cutting.solid(bench, sizes, focus)
        for load, mismatch in cutting.mismatches(section, driven).items():
            yield below(f"{name} at 40 % span, {load}: mismatch", mismatch, 0.05)
    path = bench.folder / "joint.inp"
    usual = _peaks(refine_joint(section, driven, 2, path), 0)
    changed = {
        "refinement 4": refine_joint(section, driven, 4, path),
        "twice the reach": refine_joint(section, driven, 2, path, reach=2),
        "a section twice as fine": refine_joint(*cutting.solid(bench, sizes, focus, fineness=2), 2, path),
    }
    for change, joint in changed.items():
        for kind, ratio in zip(("peel", "shear"), usual / _peaks(joint, 0), strict=True):
            yield near(f"IEA-15 web joint, largest {kind}: the default over {change}", ratio, 1, 0.1)
    yield from _flaw_checks(cutting, bench, sizes)


def _flaw_checks(cutting: Cutting, bench: Bench, sizes: Sequence[float]) -> Iterator[Comparison]:
    """A flaw of 1 m in the trailing edge, under the edgewise force."""
    ends, load = cutting.position + cutting.half * np.array([-1, 1]), np.eye(len(LOADS))[1]

    def opened(refinement: int = 2, fineness: float = 1) -> AbstractContextManager[Debond]:
        section = cutting.section(sizes, Joint(), fineness)
        return debonded(cutting.shells, section, ends, 1.0, refinement, TIED, bench.folder / "flaw.inp")

    with opened() as debond:
        usual, (by_closure, by_energy) = debond.rates(load).sum(axis=1).max(), _two_ways(debond, load, cutting)
    yield near("IEA-15, G of a 1 m flaw in the trailing edge: VCCT over -dU/dA", by_closure / by_energy, 1, 0.05)
    for change, keys in {"refinement 4": (4, 1), "a section twice as fine": (2, 2)}.items():
        with opened(*keys) as debond:
            yield near(f"the default over {change}", usual / debond.rates(load).sum(axis=1).max(), 1, 0.1)


def _two_ways(debond: Debond, load: Floats, cutting: Cutting) -> tuple[float, float]:
    """The mean G without contact: by VCCT, and from the strain energy with both fronts one brick back and ahead."""
    by_closure = debond.rates(load, False).sum(axis=1) + debond.rates(-load, False)[:, 0]  # an overlap counts too
    session, held_at = debond.session, debond.displacements(load)[None]
    cracked, energies = debond.cracked.reshape(debond.sweep.slices, -1), []
    for join in (np.logical_and, np.logical_or):
        session.factor(session.ties(join(np.roll(cracked, 1, axis=0), np.roll(cracked, -1, axis=0)).ravel()))
        energies.append(np.vdot(*session.solve(prescribed=held_at)) / 2)
    brick = np.diff(debond.sweep.levels)[cracked[:, 0].argmax()] * cutting.blade.shape.length
    return float(by_closure.mean()), float((energies[0] - energies[1]) / (2 * brick * debond.front.widths.sum()))

"""Bond lines in a blade's deck."""

from collections.abc import Iterator

import numpy as np

from ..blade.reading import load_blade
from ..loads.nodal import LoadCase, stiffness_probes
from ..materials.interface import InterfaceEntry
from ..materials.material import Material
from ..mesh.blade_mesh import BladeMesh
from ..mesh.bond_rows import TRAILING_EDGE, foot_name
from ..mesh.bonds import Glue, with_bonds
from ..mesh.mesher import mesh_blade
from ..mesh.motion import section_motion
from ..notes import Notes
from ..shipped import shipped
from ..solver.deck import Model, deck, linear_step
from ..solver.job import run_deck
from ..solver.results import printed_table
from ..solver.system import stock_solver
from .beams import ISOTROPIC, LENGTH, tip_loads
from .check import Bench, Comparison, Skipped, below, case, long_case, near, stated
from .models import beam, solved

ADHESIVE = Material("paste", E1=3e9, E2=3e9, E3=3e9, G12=1.1e9, G13=1.1e9, G23=1.1e9, nu12=0.36, nu23=0.36)
INTERFACE = InterfaceEntry(GIc=500, GIIc=1100, normal_strength=25e6, stiffness=6e12)


@case
def bonded_tube(bench: Bench) -> Iterator[Comparison]:
    """A tube that is glued along one seam, in torsion: Bredt's shear flow passes through the adhesive."""
    plain = mesh_blade(beam(LENGTH, 1.0, "circle", ISOTROPIC, layup="[m:20mm]"), 300)
    mesh = with_bonds(plain, Glue(ADHESIVE, INTERFACE, 0.005, 0.02), [TRAILING_EDGE])
    solution, area = solved(Model.clamped(mesh), torque := tip_loads(mesh, 5), bench), np.pi * 0.49**2
    assert mesh.bonds and solution.bonds is not None
    shear = np.abs(mesh.bonds.solid.stresses(solution.bonds[0])[:, 4].reshape(len(mesh.bonds.lines), -1).mean(axis=1))
    yield near("shear in the adhesive, T / (2 A w) (Pa)", np.median(shear), 1 / (2 * area * 0.02), 0.02)
    before = solved(Model.clamped(plain), tip_loads(plain, 5), bench).displacements * tip_loads(plain, 5)
    added = (mesh.spans[-1] - mesh.spans[1]) / (4 * area**2) * 0.005 / (1.1e9 * 0.02)
    yield near(
        "twist, with the seam's L t / (4 A² G w)", (solution.displacements * torque).sum(), before.sum() + added, 0.02
    )
    if not (stock := stock_solver()):
        raise Skipped("needs stock CalculiX (ccx) on the PATH")
    steps = [linear_step(LoadCase(torque[0]), "*NODE PRINT, NSET=NALL\nU")]
    run_deck(path := bench.folder / "stock.inp", deck(Model.clamped(mesh), steps), stock)
    theirs, sides = printed_table(path, "displacements")[:, 1:], mesh.elements[:, 4:]
    yield near(
        "stock CalculiX, largest displacement (m)",
        np.abs(theirs[sides]).max(),
        np.abs(solution.displacements[0, sides]).max(),
        1e-4,
    )


def _bonded_blade(name: str, elements: int, thickness: float, width: float, bench: Bench) -> Iterator[Comparison]:
    def tip_and_torsion(mesh: BladeMesh) -> tuple[float, float]:
        moved = solved(Model.clamped(mesh), forces := stiffness_probes(mesh), bench).displacements
        return section_motion(mesh, moved[0])[-1, 0], 1 / float((moved[2] * forces[2]).sum())

    plain = mesh_blade(load_blade(name, Notes()), elements)
    lines = [
        TRAILING_EDGE,
        *(foot_name(web.name, side) for web in plain.blade.webs for side in ("suction", "pressure")),
    ]
    glue, debond = (
        Glue(ADHESIVE, INTERFACE, thickness, width),
        (TRAILING_EDGE, 0.4 * plain.spans[-1], 0.7 * plain.spans[-1]),
    )
    meshes = plain, with_bonds(plain, glue, lines), with_bonds(plain, glue, lines, [debond])
    (tip, torsion), (bonded_tip, bonded), (_, debonded) = map(tip_and_torsion, meshes)
    yield near("tip deflection with whole bonds (m)", bonded_tip, tip, 0.03)
    yield stated("torsional stiffness with whole bonds, over that without", bonded / torsion)
    yield below("the same with 30 % of the trailing edge debonded, over whole", debonded / bonded, 0.98)


@case
def bonded_blade(bench: Bench) -> Iterator[Comparison]:
    """The 12 m blade with bond lines, whole and debonded."""
    yield from _bonded_blade(str(shipped("examples") / "small-blade.yaml"), 200, 0.003, 0.04, bench)


@long_case
def bonded_iea15(bench: Bench) -> Iterator[Comparison]:
    """IEA 15 MW with bond lines, whole and debonded."""
    yield from _bonded_blade("windio:IEA-15-240-RWT", 1000, 0.008, 0.15, bench)

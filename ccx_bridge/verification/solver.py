"""Our shortcuts, each against the long way round."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..blade.reading import load_blade
from ..fatigue.counting import CycleCounter
from ..loads.nodal import LoadCase, resultant, stiffness_probes
from ..loads.unit_cases import UnitCases
from ..materials.card import card
from ..materials.defaults import for_design
from ..materials.laws import new_states, rainflow
from ..materials.material import MODES_OF_DIRECTION, Goodman
from ..materials.points import StressedPoints
from ..mesh.blade_mesh import BladeMesh
from ..mesh.mesher import mesh_blade
from ..notes import Notes
from ..shipped import shipped
from ..solver.deck import Model, deck, linear_step
from ..solver.job import run_deck
from ..solver.results import increments, printed_table
from ..solver.session import open_session
from ..solver.system import stock_solver
from .check import Bench, Comparison, Skipped, below, case, long_case, near, stated
from .damaged import as_elastic, random_damage
from .models import example_life, rigid_example, solved

ELEMENTS = 1000


def _elastic(mesh: BladeMesh, case: LoadCase, bench: Bench, solver: Path | None = None) -> tuple[Floats, Floats]:
    """Displacements and ply stresses as CalculiX prints them, with its own materials."""
    path = bench.folder / "elastic.inp"
    run_deck(
        path,
        deck(Model.clamped(mesh), [linear_step(case, "*NODE PRINT, NSET=NALL\nU\n*EL PRINT, ELSET=EALL\nS")]),
        solver,
    )
    return printed_table(path, "displacements")[:, 1:], printed_table(path, "stresses")[:, [2, 3, 5, 6, 7]]


def _difference(ours: Floats, theirs: Floats) -> float:
    return float(np.abs(ours - theirs).max() / np.abs(theirs).max())


def _loaded_blade(name: str) -> tuple[BladeMesh, Floats]:
    mesh = mesh_blade(load_blade(name, Notes()), ELEMENTS)
    return mesh, np.tensordot([5e3, 2e3, 1e2], stiffness_probes(mesh), 1)


def _stock() -> Path:
    if not (stock := stock_solver()):
        raise Skipped("needs stock CalculiX (ccx) on the PATH")
    return stock


def _against_stock(mesh: BladeMesh, forces: Floats, bench: Bench) -> Iterator[Comparison]:
    moved, stress = _elastic(mesh, LoadCase(forces), bench, _stock())
    run_deck(
        path := bench.folder / "user.inp",
        deck(Model.clamped(mesh), [linear_step(LoadCase(forces), user=True)], user=True),
    )
    (from_deck,) = increments(path, mesh)
    kept = solved(Model.clamped(mesh), forces[None], bench)
    sides = mesh.elements[:, 4:]  # at a corner, CalculiX prints another mean through the thickness than it solves for
    yield below(
        "from a deck: displacements, over the largest", _difference(from_deck.displacements[sides], moved[sides]), 1e-5
    )
    yield below("from a deck: ply stresses, over the largest", _difference(from_deck.stress, stress), 1e-5)
    yield below(
        "in a session: displacements, over the largest", _difference(kept.displacements[0, sides], moved[sides]), 1e-5
    )
    yield below("in a session: ply stresses, over the largest", _difference(kept.stress[:, :, 0], stress), 1e-5)
    shifted = _elastic(replace(mesh, nodes=mesh.nodes + 1), LoadCase(forces), bench, _stock())[1]
    yield stated("stock against itself, moved by 1 m: ply stresses", _difference(shifted, stress))
    applied = resultant(mesh.nodes, forces)
    yield below("root force left over, of the load", _difference(-kept.reactions[0, :3], applied[:3]), 1e-5)
    yield below("root moment left over, of the load", _difference(-kept.reactions[0, 3:], applied[3:]), 1e-3)


@case
def umat_against_stock(bench: Bench) -> Iterator[Comparison]:
    """The small example blade: the undamaged UMAT against stock CalculiX, and the reactions against the loads."""
    yield from _against_stock(*_loaded_blade(str(shipped("examples") / "small-blade.yaml")), bench)


@long_case
def umat_on_iea15(bench: Bench) -> Iterator[Comparison]:
    """The same on IEA 15 MW, whose 2 mm skins on a 117 m blade put stock CalculiX's own round-off above 1e-5."""
    yield from _against_stock(*_loaded_blade("windio:IEA-15-240-RWT"), bench)


@case
def damaged_stiffness(bench: Bench) -> Iterator[Comparison]:
    """A session's damaged blade against CalculiX assembling the same moduli as elastic materials."""
    mesh, forces = _loaded_blade("windio:IEA-15-240-RWT")
    states = random_damage(mesh, 1)
    with open_session(Model.clamped(mesh), bench.folder / "session.inp") as session:
        ours = session.solve(states, forces[None])
    moved, stress = _elastic(as_elastic(mesh, states), LoadCase(forces), bench, stock_solver())
    yield below("displacements, over the largest", _difference(ours.displacements[0], moved), 1e-4)
    yield below("ply stresses, over the largest", _difference(ours.stress[:, :, 0], stress), 1e-4)


@case
def superposition(bench: Bench) -> Iterator[Comparison]:
    """Superposed unit load cases against direct solves of single instants, with CalculiX's own gravity and rotation."""
    _, mesh, operation, cases = rigid_example("iea15-life.yaml", mesh={"elements": ELEMENTS})
    stress = solved(Model.clamped(mesh), cases.forces, bench).stress
    root = cases.factors @ resultant(mesh.nodes, cases.forces)
    labels = np.repeat([ply.label for ply in mesh.plies], len(stress) // len(mesh.plies))
    instants = {"largest flap moment": root[:, 4].argmax(), "largest edge moment": root[:, 3].argmax()}
    for name, instant in (instants | {"strongest wind": operation.wind.argmax()}).items():
        direct = _elastic(mesh, operation.motion.load_case(mesh, int(instant)), bench, stock_solver())[1][:, :3]
        summed = stress[:, :3] @ cases.factors[instant]
        errors = {label: _difference(summed[labels == label], direct[labels == label]) for label in set(labels)}
        for wall, in_web in (("skin", False), ("web", True)):
            worst = max(error for label, error in errors.items() if label.startswith("web") == in_web)
            yield below(f"{name}: worst {wall} ply, over its largest stress", worst, 0.03)


@case
def shared_counts(bench: Bench) -> Iterator[Comparison]:
    """Miner sums from shared, classed rainflow counts against counting each point's own history, cycle by cycle."""
    _, mesh, _, cases = rigid_example("iea15-life.yaml", mesh={"elements": ELEMENTS})
    yield from _against_own_counts(mesh, cases, bench)


@long_case
def long_counts(bench: Bench) -> Iterator[Comparison]:
    """The same under the default loads, whose records are so long that neighbouring cells share their counts."""
    _, mesh, _, cases = example_life("iea15-life.yaml", mesh={"elements": ELEMENTS})
    yield from _against_own_counts(mesh, cases, bench)


def _against_own_counts(mesh: BladeMesh, cases: UnitCases, bench: Bench) -> Iterator[Comparison]:
    stress = solved(Model.clamped(mesh), cases.forces, bench).stress
    points = StressedPoints(np.array([card(for_design(m)) for m in mesh.materials]), mesh.material_of_point, stress)
    counter = CycleCounter(cases, mesh.point_strengths)
    rates = points.miner_rates(counter.spectra(stress))
    ratios = []
    for point, direction in np.random.default_rng(1).permutation(np.argwhere((rates > 1e-5) & (rates < 100)))[:200]:
        material, history = mesh.materials[mesh.material_of_point[point]], cases.factors @ stress[point, direction]
        tension, compression = (material.strengths[mode] for mode in MODES_OF_DIRECTION[direction])
        model = for_design(material).life[direction]
        assert isinstance(model, Goodman)
        rate = 0.0
        for (start, end), repeats in zip(pairwise(cases.starts), cases.repeats, strict=True):
            ranges, means, counts = rainflow(history[start:end])
            room = tension + compression - abs(2 * means - tension + compression)
            rate += repeats * counts @ (ranges / np.maximum(room, ranges)) ** model.slope
        ratios.append(rates[point, direction] / rate)
    yield near("Miner sum, median ratio of 200", np.median(ratios), 1, 0.02)
    yield near("Miner sum, worst ratio of 200", max(ratios, key=lambda ratio: abs(ratio - 1)), 1, 0.15)
    sample = points.all[::20].copy()
    few, every = (
        points.hashin(instants, sample, new_states(len(sample))).max(axis=1)
        for instants in (cases.factors[counter.extreme_instants(stress)], cases.factors)
    )
    yield near(
        "Hashin index at the chosen instants, worst ratio", (few[every > 0.1] / every[every > 0.1]).min(), 1, 0.02
    )

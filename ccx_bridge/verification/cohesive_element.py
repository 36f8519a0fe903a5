"""The cohesive UMAT in CalculiX's own Newton steps: one element against its laws, and a specimen against a session."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.integrate import quad

from ..arrays import Floats
from ..fracture.cohesive_solver import CohesiveSolver, Control
from ..fracture.path_following import cycled, onset
from ..fracture.specimens import CohesiveSpecimen, tension_stiffness
from ..materials.cohesive import CohesivePoints, cohesive_card
from ..materials.elasticity import Blend
from ..materials.interface import InterfaceEntry
from ..mesh.solid import SolidMesh, block, with_cohesive
from ..mesh.specimen import Lamina, Specimen, mesh_specimen
from ..solver.job import run_deck, try_deck
from ..solver.keywords import force_lines, step
from ..solver.results import printed_history
from ..solver.solid_deck import UmatStepping, boundary_lines, solid_deck, stroke_step
from ..solver.solid_session import open_solid
from .check import Bench, Comparison, below, case, near

# IM7/8552, as in CompDam's single-element tests.
GLUE = InterfaceEntry(GIc=240, GIIc=739, eta=2.1, normal_strength=80.1e6, shear_strength=97.6e6, stiffness=2e14)
MIXES = (0.0, 0.25, 0.5, 0.75, 1.0)
SIDE = 1e-3


def _isotropic(modulus: float) -> Floats:
    return modulus * np.diag([1, 1, 1, 0.5, 0.5, 0.5])


def _one_element(interface: InterfaceEntry) -> tuple[SolidMesh, Floats]:
    """Between two stiff bricks, and which nodes belong to the upper one."""
    nodes, bricks = block(np.array([0, SIDE]), np.array([0, SIDE]), np.array([-SIDE, 0, SIDE]))
    mesh = SolidMesh(nodes, bricks[0, 0], (Blend("", _isotropic(1e13)),), np.zeros(2, int), np.array([np.eye(3)] * 2))
    mesh = with_cohesive(mesh, np.array([0]), np.array([1]), (interface,), np.array([0]))
    return mesh, 1.0 * np.isin(np.arange(len(mesh.nodes)), mesh.bricks[1])


def _work(interface: InterfaceEntry, final: Floats, path: Path) -> float:
    """Per area, on the way to the jump `final`. Halfway, the element is unloaded and pressed shut."""
    mesh, upper = _one_element(interface)
    held, shares, counts = np.ones(mesh.nodes.shape, bool), (0.1, -0.001, 0.1, 1.0), (100, 10, 10, 100)
    steps = ["*NSET, NSET=UPPER", *(str(node + 1) for node in np.flatnonzero(upper))]
    for share, count in zip(shares, counts, strict=True):
        moved = boundary_lines(held, share * np.outer(upper, final))
        steps.append(
            step(", INC=1000", [f"*STATIC, DIRECT\n{1 / count:.12g}, 1", *moved, "*NODE PRINT, NSET=UPPER\nU, RF"])
        )
    run_deck(path, solid_deck("one element", mesh, steps))
    jumps = np.pad(printed_history(path, "displacements")[1][:, 0], ((1, 0), (0, 0)))
    forces = np.pad(printed_history(path, "forces")[1].sum(axis=1), ((1, 0), (0, 0)))
    return float(np.trapezoid(forces, jumps, axis=0).sum()) / SIDE**2


@case
def cohesive_energy(bench: Bench) -> Iterator[Comparison]:
    """One cohesive element, torn at five mode mixes, takes the toughness of its law."""
    shear_stiffness = 2e14 * 240 / 739 * (97.6 / 80.1) ** 2
    exponential = GLUE.model_copy(update={"law": "exponential", "stiffness": None})
    for mix in MIXES:
        direction = np.array([0.6, 0.8, 0]) * np.sqrt(mix * 2e14 / shear_stiffness) + [0, 0, np.sqrt(1 - mix)]
        work = _work(GLUE, 2e-5 * direction, bench.folder / "bilinear.inp")
        yield near(f"bilinear, mix {mix:g} (J/m²)", work, 240 + (739 - 240) * mix**2.1, 0.01)
        x, y = np.sqrt(1 - mix), np.sqrt(mix)  # the jumps over their lengths of reference
        exact = quad(
            lambda t, x=x, y=y: (240 * x * x + 2 * 739 * y * y * (1 + x * t)) * t * np.exp(-x * t - (y * t) ** 2), 0, 30
        )
        lengths = np.array([739 / (np.sqrt(math.e / 2) * 97.6e6), 0, 240 / (math.e * 80.1e6)])
        work = _work(exponential, 14 * lengths * [y, 0, x], bench.folder / "exponential.inp")
        yield near(f"exponential, mix {mix:g} (J/m²)", work, exact[0], 0.01)


@case
def cohesive_fatigue(bench: Bench) -> Iterator[Comparison]:
    """One cohesive element at half its strength fails after N = gamma (E / s)^beta (1 - s^(beta + 1)) cycles."""
    mesh, upper = _one_element(GLUE)
    for name, axis, strength, mix in (("opening", 2, 80.1e6, 0), ("shear", 0, 97.6e6, 1)):
        e = 0.2 * (1 - 0.42 * mix)
        endurance = 2 * e / (e + 1 + 0.1 * (e - 1))
        beta = -7 * 0.95 / np.log10(endurance)
        life, load = 1e7 * (endurance / 0.5) ** beta * (1 - 0.5 ** (beta + 1)), 0.5 * strength * SIDE**2
        pattern = np.outer(upper * (mesh.nodes[:, 2] == 0), np.eye(3)[axis]) / 4
        held = ~np.outer(upper, np.eye(3)[axis]).astype(bool)
        body = ["*STATIC, DIRECT\n0.001, 1.2", *boundary_lines(held), *force_lines(load * pattern)]
        steps = [step(", AMPLITUDE=STEP, INC=2000", [*body, "*NODE PRINT, NSET=NALL\nU"])]
        try_deck(
            path := bench.folder / "cycles.inp", solid_deck(name, mesh, steps, stepping=UmatStepping(0, life, 0.1))
        )
        times, moved = printed_history(path, "displacements")
        yield near(f"{name}, UMAT (cycles)", life * times[moved.max(axis=(1, 2)) < 2e-5].max(), life, 0.02)
        with open_solid(mesh, held, bench.folder / "jumps.inp") as session:
            solid = CohesiveSolver(session, CohesivePoints(cohesive_card(GLUE, 0.1)[None], np.zeros(4, int)), pattern)
            first = onset(solid, solid.points.new_states())
            *_, (cycles, _) = cycled(solid, first, Control(load, load=1), 2 * life, lambda s: s.damage.mean() > 0.6)
        yield near(f"{name}, cycle jumps (cycles)", cycles, life, 0.02)


@case
def cohesive_deck(bench: Bench) -> Iterator[Comparison]:
    """A DCB through its peak: CalculiX's own Newton steps on the written deck, against the session."""
    arm, soft = (
        (Lamina("", _isotropic(7e10), 1e-3),),
        GLUE.model_copy(update={"normal_strength": 2e7, "stiffness": 2e13}),
    )
    model = mesh_specimen(Specimen("dcb", arm, arm, soft, 0.025, 0.005, 0.01), 5e-4, 0.008, 1)
    with open_solid(model.mesh, model.held, bench.folder / "solid.inp") as session:
        points = list(CohesiveSpecimen(model, session, 0.003).static(fineness=2))
    steps = stroke_step(model.held, model.pattern, points[-1].stroke, 25)
    run_deck(
        path := bench.folder / "dcb.inp", solid_deck("dcb", model.mesh, [steps], model.cracked(), UmatStepping(1e-4))
    )
    strokes = printed_history(path, "displacements")[1][:, 0, 0]
    loads = -printed_history(path, "forces")[1][:, :, 2].sum(axis=1)
    ours = np.interp(strokes, [0, *(p.stroke for p in points)], [0, *(p.load for p in points)])
    yield below("largest difference, over the peak load", np.abs(loads - ours).max() / ours.max(), 0.01)
    yield below("last load, over the peak load", loads[-1] / loads.max(), 0.9)


@case
def lap_joint_bending(bench: Bench) -> Iterator[Comparison]:
    """How a pull straightens a lap joint, against CalculiX's large-deflection steps."""
    arm, whole = (Lamina("", _isotropic(4e10), 2e-3),), InterfaceEntry(GIc=1e3)
    model = mesh_specimen(Specimen("lap_joint", arm, arm, whole, 0.12, 0.025, 0.0, overlap=0.02), 2e-3, 0.01, 1)
    with open_solid(model.mesh, model.held, bench.folder / "solid.inp") as session:
        stiffening, linear = tension_stiffness(model), session.solve(5e3 * model.pattern[None])[0][0]
        session.factor(added=5e3 * stiffening)
        ours = session.solve(5e3 * model.pattern[None])[0][0]
    body = [
        "*STATIC\n0.25, 1",
        *boundary_lines(model.held),
        *force_lines(5e3 * model.pattern),
        "*NODE PRINT, NSET=NALL\nU",
    ]
    run_deck(path := bench.folder / "lap.inp", solid_deck("lap", model.mesh, [step(", NLGEOM", body)]))
    exact = printed_history(path, "displacements")[1][-1]
    yield near("largest deflection (m)", np.abs(ours[:, 2]).max(), np.abs(exact[:, 2]).max(), 0.02)
    yield below("the same over the linear one", np.abs(ours[:, 2]).max() / np.abs(linear[:, 2]).max(), 0.7)

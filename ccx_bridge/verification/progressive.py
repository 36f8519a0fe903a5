"""The whole fatigue loop: against a closed form, and on a blade that is loaded until it fails."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..ageing.block_rule import BlockRule
from ..ageing.life import Ageing
from ..ageing.state import Life
from ..fatigue.structure import STIFFNESSES, Structure
from ..loads.nodal import concentrated
from ..loads.unit_cases import UnitCases
from ..materials.laws import failed_modes
from ..mesh.blade_mesh import BladeMesh
from ..mesh.mesher import mesh_blade
from ..solver.deck import Model
from ..solver.session import open_session
from .check import Bench, Comparison, above, below, case, long_case, near, stated
from .models import beam, rigid_example

EXAMPLE = "small-life.yaml"


def lived(
    mesh: BladeMesh, cases: UnitCases, rule: BlockRule, years: float, bench: Bench, until_first_failure: bool = False
) -> tuple[Life, Structure, Any]:
    """The life, its structure, and the last unit stresses."""
    life = Life.new(mesh.point_count, rule)
    with open_session(Model.clamped(mesh), bench.folder / "life.inp") as session:
        structure = Structure(mesh, session, cases.forces, 0.5)
        for _ in Ageing.under(structure, cases, rule).live(life, years):
            if until_first_failure and life.failures.first:
                break
        return life, structure, structure.response(life.states).solution.stress


@case
def tube_life(bench: Bench) -> Iterator[Comparison]:
    """A tube under pulls of two sizes. With linear strength loss it fails when Σ n (Rs - S) / N = Rs - largest S."""
    strength, slope = 600e6, 10
    ply = {"E1": 40e9, "E2": 10e9, "G12": 4e9, "nu12": 0, "density": 1900, "Xt": strength, "Xc": strength}
    mesh = mesh_blade(
        beam(10.0, 1.0, "circle", ply | {"fatigue": {"slope": slope, "law": "goodman"}}, layup="[0:4mm]"),
        600,
        slenderness=30,
    )
    peaks, counts, repeats = np.array([300e6, 200e6]), np.array([1, 200]), 1000.0
    history = np.array([0, peaks[0], *[0, peaks[1]] * counts[1], 0])
    pull = concentrated(mesh, len(mesh.positions) - 1, np.eye(6)[2] * np.pi * 0.996 * 0.004)
    cases = UnitCases(pull[None], history[:, None], np.array([0, len(history)]), np.array([repeats]), 0.0)
    life, *_ = lived(mesh, cases, BlockRule(2.0, 0.01), 100, bench)
    lives = ((strength - peaks / 2) / (peaks / 2)) ** slope
    expected = (strength - peaks[0]) / (repeats * counts * (strength - peaks) / lives).sum()
    # Life goes with the twelfth power of stress here, so 2 % in life is under 0.2 % in stress.
    yield near("years to first failure", life.failures.first_when, expected, 0.02)
    yield near("years to collapse", life.years, expected, 0.02)


def _loss(life: Life, name: str) -> float:
    return 1 - life.history[-1][f"{name}_stiffness"]


@long_case
def overloaded_blade(bench: Bench) -> Iterator[Comparison]:
    """The small example blade: load moves to intact plies, stiffness never rises, and the blocks are short enough."""
    study, mesh, _, cases = rigid_example(EXAMPLE, mesh={"elements": 600})
    rule = study.blocks.rule(study.years)
    life, structure, aged = lived(mesh, cases, rule, study.years, bench)
    yield above("share of the mass that has failed", life.history[-1]["failed_fraction"], 0.005)
    stiffness = np.array([[row[f"{name}_stiffness"] for name in STIFFNESSES] for row in life.history])
    yield below("largest rise of any stiffness in a block", np.diff(stiffness, axis=0).max(), 1e-9)

    peak = cases.factors[np.abs(cases.factors[:, 0]).argmax()]
    new, old = (
        mesh.by_ply(np.abs(s[:, :2, : len(peak)] @ peak)).mean(axis=1) for s in (structure.new.solution.stress, aged)
    )
    cracked = mesh.by_ply(failed_modes(life.states)[:, 2:4].any(axis=1)).all(axis=1)
    intact = ~mesh.by_ply(failed_modes(life.states)).any(axis=(1, 2))
    beside = intact & np.isin(mesh.element_of_ply, mesh.element_of_ply[cracked])
    yield below("cracked plies: transverse stress, aged over new", old[cracked, 1].sum() / new[cracked, 1].sum(), 0.1)
    yield above("their intact neighbours: fibre stress, aged over new", old[beside, 0].sum() / new[beside, 0].sum(), 1)

    halved, *_ = lived(mesh, cases, BlockRule(rule.longest / 2, rule.stiffness_change / 2), study.years, bench)
    yield stated("halved blocks: number of blocks, over that before", len(halved.history) / len(life.history))
    yield near("halved blocks: years to first failure", halved.failures.first_when, life.failures.first_when or 0, 0.05)
    for name in STIFFNESSES:
        yield near(f"halved blocks: {name} stiffness lost", _loss(halved, name), _loss(life, name), 0.05)

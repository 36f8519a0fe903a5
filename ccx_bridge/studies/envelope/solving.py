"""Solving the shell for the instants that govern: in strength, in buckling, and raised to failure."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Ints
from ...design.cases import TO_FAILURE, Situations, instants_of
from ...design.envelope import GoverningBuckle, solve_buckling, solve_statics
from ...design.governing import CASE_TOLERANCE, Demands
from ...design.instants import Instants, load_cases
from ...fatigue.progressive_failure import load_to_failure
from ...fatigue.structure import Structure
from ...materials.audit import state_sudden_loss
from ...mesh.blade_mesh import BladeMesh
from ...mesh.mesher import SLENDER
from ...solver.deck import Model
from ...solver.session import open_session
from ..buckling import SLENDERNESS
from ..damage_views import COLLAPSE_STIFFNESS, failure_place, state_collapse
from ..study import Run
from .basis import Basis
from .figures import Envelope

BUCKLING_SOLVES = 6


def slenderness_for(basis: Basis) -> float:
    return SLENDER if basis.buckling == "none" else SLENDERNESS


def _by_case(instants: Instants) -> list[Ints]:
    return [np.flatnonzero(instants.case == name) for name in dict.fromkeys(instants.case)]


def static_envelope(basis: Basis, mesh: BladeMesh, demands: Demands, folder: Path, run: Run) -> Envelope:
    each = [demands.for_strength(among, CASE_TOLERANCE) for among in _by_case(demands.instants)]
    solved = np.unique(np.concatenate([demands.for_strength(np.arange(len(demands.instants))), *each]))
    run.progress(f"Solving {len(solved)} governing instants", 0.1)
    return Envelope(mesh, demands, solve_statics(mesh, demands, solved, basis.resistance, folder / "model.inp"))


def _clear_decks(folder: Path) -> None:
    for stale in folder.glob("buckling-*"):
        stale.unlink()


def with_one_buckle(basis: Basis, envelope: Envelope, instant: int, folder: Path, run: Run) -> Envelope:
    _clear_decks(folder)
    run.progress(f"Buckling in {envelope.demands.instants.case[instant]}", 0.2)
    deck, crimps_at = folder / "buckling-1.inp", envelope.statics.crimps_at
    found = solve_buckling(envelope.mesh, envelope.demands, instant, basis.resistance, deck, 1, crimps_at)
    return replace(envelope, buckles=found)


def with_buckling(
    basis: Basis, envelope: Envelope, folder: Path, run: Run, modes: int = 1, suspects: Sequence[int] = ()
) -> Envelope:
    """Instants among `suspects` are solved first; if one of them buckles, the rest are left out. More than the usual
    number are solved while the loads that they miss could turn the verdict. Those that the envelope has are kept."""
    if basis.buckling == "none":
        return envelope
    demands, solved = envelope.demands, dict[int, list[GoverningBuckle]]()
    crimps_at = np.inf if basis.buckling == "every_case" else envelope.statics.crimps_at
    for buckle in envelope.buckles:
        solved.setdefault(buckle.instant, []).append(buckle)
    if not solved:
        _clear_decks(folder)

    def lowest_after(instants: Iterable[int]) -> float:
        for instant in (int(instant) for instant in instants if instant not in solved):
            run.progress(f"Buckling in {demands.instants.case[instant]}", 0.9 - 0.6 * 0.8 ** len(solved))
            deck = folder / f"buckling-{len(solved) + 1}.inp"
            solved[instant] = solve_buckling(envelope.mesh, demands, instant, basis.resistance, deck, modes, crimps_at)
        return min((buckles[0].mode.value for buckles in solved.values()), default=np.inf)

    governing, missed = demands.for_buckling(np.arange(len(demands.instants)), 2 * BUCKLING_SOLVES)
    count = min(BUCKLING_SOLVES, len(governing))
    if lowest_after(suspects) >= 1:
        for among in _by_case(demands.instants) if basis.buckling == "every_case" else []:
            lowest_after(demands.for_buckling(among, BUCKLING_SOLVES)[0])
        while 0 <= (lowest := lowest_after(governing[:count])) - 1 < lowest * missed[count - 1] and count < len(missed):
            count += 1
    buckles = [buckle for found in solved.values() for buckle in found]
    return replace(envelope, buckles=buckles, missed_by_buckling=float(missed[count - 1]))


def to_failure(mesh: BladeMesh, situations: Situations, folder: Path, run: Run) -> list[dict[str, Any]]:
    """The blade's weight, each way flapwise, raised until it collapses. The factors are multiples of the weight."""
    state_sudden_loss(mesh.materials, run.notes)
    state_collapse(COLLAPSE_STIFFNESS, run.notes)
    run.notes.assume("Shah's case 7 has no partial factors, and leaves buckling out.")
    weights, rows = load_cases(situations.rotor, instants_of(situations, [TO_FAILURE], 1, 1), mesh), []
    with open_session(Model.clamped(mesh), folder / "to-failure.inp") as session:
        for way, case in zip(("suction side", "pressure side"), weights, strict=True):
            structure = Structure(mesh, session, case.nodal(mesh)[None], COLLAPSE_STIFFNESS)
            result = load_to_failure(structure, 1e4, 0.1, lambda at: run.progress(f"Failing plies at {at:.3g} g", 0.92))
            first = failure_place(mesh, result.failures, "first_failure_g") or {"first_failure_g": None}
            rows.append({"towards": way, "collapse_g": result.collapse and result.history[-1]["load_factor"]} | first)
    return rows

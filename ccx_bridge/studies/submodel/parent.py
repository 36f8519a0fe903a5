"""The first tier: the whole blade in shells, under the loads in service or under given ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from ...ageing.life import Ageing
from ...ageing.state import Life
from ...arrays import Floats, Ints
from ...errors import InputError
from ...fatigue.counting import CycleCounter
from ...fatigue.structure import Structure
from ...files.schema import at
from ...loads.unit_cases import LoadHistory, UnitCases, cycle_cases, unit_cases
from ...materials.card import card
from ...materials.defaults import with_fatigue_defaults
from ...materials.laws import new_states
from ...materials.points import StressedPoints
from ...mesh.blade_mesh import BladeMesh
from ...notes import Notes
from ...solver.deck import Model
from ...solver.session import Session, open_session
from ...strength.stresses import as_when_new, assessed_stress
from ...submodel.driving import Shells
from ..applied_loads import load_case, load_stations
from ..blade_study import study_blade
from ..damage_views import COLLAPSE_STIFFNESS
from ..life.loads import prepare, ultimate_forces
from ..life.settings import BlockRuleEntry
from ..meshing import study_mesh
from ..study import Run
from ..wording import in_years
from .keys import Settings

AGEING_BLOCKS = 5  # the fewest


@dataclass(frozen=True)
class ParentLoads:
    """The cases of `cycles` come first among `forces`. A period of them is a year in service, or else one cycle."""

    mesh: BladeMesh
    cycles: UnitCases
    forces: Floats
    history: LoadHistory | None


@dataclass(frozen=True)
class Parent:
    """`instants` holds the factors on the cases at which the ultimate load is checked. Where those are the extremes
    of the cycles, `extremes` has their numbers. `years` is None for `loads`."""

    shells: Shells
    cycles: UnitCases
    instants: Floats
    years: float | None
    extremes: Ints | None = None

    @property
    def mesh(self) -> BladeMesh:
        return self.shells.mesh

    @property
    def clock(self) -> str:
        """What the periods of the cycles are."""
        return "years" if self.years else "cycles"

    @property
    def load_name(self) -> str:
        return "the ultimate load" if self.years else "the given load"

    @cached_property
    def measures(self) -> dict[str, Floats]:
        """By name, for each ply of each element. Only fibre plies count. The first measure ranks the places."""
        mesh = self.mesh
        cards, stress = np.array([card(m) for m in mesh.materials]), assessed_stress(mesh, self.shells.stress)
        points, found = StressedPoints(cards, mesh.material_of_point, stress), {}
        if self.years:
            cyclic = StressedPoints(cards, mesh.material_of_point, stress, len(self.cycles.forces))
            found["miner_sum"] = self.years * cyclic.miner_rates(
                CycleCounter(self.cycles, mesh.point_strengths).spectra(stress)
            )
        found["hashin_index"] = points.hashin(self.instants, points.all, new_states(mesh.point_count))
        counts = [ply.material.kind == "ply" and any(ply.material.strengths) for ply in mesh.plies]
        return {name: np.where(counts, mesh.by_ply(values).max(axis=(1, 2)), np.nan) for name, values in found.items()}

    @cached_property
    def severity(self) -> Floats:
        """The first measure of each element's worst ply; -1 where nothing is assessed."""
        worst = np.full(len(self.mesh.elements), -1.0)
        np.fmax.at(worst, self.mesh.element_of_ply, next(iter(self.measures.values())))
        return worst


def first_loading(study: Settings, run: Run) -> ParentLoads:
    """On the blade's usual mesh."""
    also = [study.ply_drop.resin if study.kind == "ply_drop" else study.joints.adhesive]
    if study.loads:
        blade = study_blade(study, run, also)
        if study.kind == "ply_drop":
            aged = {m.name: with_fatigue_defaults(m, run.notes) for m in blade.plain_materials if m.kind == "ply"}
            blade = replace(blade, materials=blade.materials | aged)
        mesh, history, cycles = study_mesh(study, blade, run, load_stations(study.loads, blade)), None, None
    else:
        mesh, history, cycles = prepare(study, run, also)
    return _loading(study, mesh, history, cycles, run)


def remeshed(study: Settings, loading: ParentLoads, stations: Sequence[float], run: Run) -> ParentLoads:
    """With further stations, at which a sub-model is cut out."""
    blade, history = loading.mesh.blade, loading.history
    loaded = load_stations(study.loads or study.ultimate.loads or [], blade)
    ends = [end for layer in blade.layers if layer.web for end in layer.span_ends]  # a station near one would move it
    mesh = study_mesh(study, blade, Run(run.path, Notes()), [*stations, *loaded, *ends])
    run.notes.assume(
        f"The parent is the {'aged' if study.age else 'new'} blade in {len(mesh.elements)} layered shells, held "
        "at the root, and linear."
    )
    return _loading(study, mesh, history, unit_cases(mesh, history, study.load_factor) if history else None, run)


def _loading(
    study: Settings, mesh: BladeMesh, history: LoadHistory | None, cycles: UnitCases | None, run: Run
) -> ParentLoads:
    if cycles is None:
        assert study.loads
        forces = study.load_factor * load_case(study.loads, mesh, run.notes, run.path, "loads").nodal(mesh)[None]
        cycles = cycle_cases(forces, np.full((1, 1), study.stress_ratio), np.ones((1, 1)), np.ones(1))
        return ParentLoads(mesh, cycles, forces, None)
    ultimate = ultimate_forces(study, mesh, run)
    return ParentLoads(
        mesh, cycles, cycles.forces if ultimate is None else np.concatenate([cycles.forces, ultimate]), history
    )


def _aged_states(loading: ParentLoads, session: Session, age: float, run: Run) -> Floats:
    mesh, rule = loading.mesh, BlockRuleEntry().rule(age, AGEING_BLOCKS)
    life, structure = (
        Life.new(mesh.point_count, rule),
        Structure(mesh, session, loading.cycles.forces, COLLAPSE_STIFFNESS),
    )
    for _ in Ageing.under(structure, loading.cycles, rule).live(life, age):
        run.progress(f"Ageing the shells: year {life.years:.3g}", 0.25 + 0.1 * life.years / age)
    if life.collapse:
        with at(run.path, "age"):
            raise InputError(f"the blade does not get so old. After {in_years(life.years)}, {life.collapse}")
    run.notes.assume(
        f"The shells' plies have aged for {age:g} years as in a life, under the new blade's loads and without debonds. "
        f"{100 * life.history[-1]['failed_fraction']:.2g} % of the mass has failed."
    )
    return life.states


def _solved_shells(loading: ParentLoads, path: Path, age: float, run: Run | None) -> Shells:
    mesh = loading.mesh
    with open_session(Model.clamped(mesh), path) as session:
        states = _aged_states(loading, session, age, run) if age and run else None
        solution = session.solve(new_states(mesh.point_count) if states is None else states, loading.forces)
    stress = solution.stress if states is None else as_when_new(mesh, solution.stress, states)
    return Shells(mesh, loading.forces, solution.displacements, stress, states)


def solve_parent(
    study: Settings, loading: ParentLoads, path: Path, extremes: Ints | None = None, ageing: Run | None = None
) -> Parent:
    """`extremes` are those of the same loads on another mesh. In a run for `ageing`, the blade has the study's age."""
    mesh, cycles, last_case = loading.mesh, loading.cycles, np.eye(len(loading.forces))[-1:]
    shells = _solved_shells(loading, path, study.age, ageing)
    if study.loads:
        return Parent(shells, cycles, last_case, None)
    if study.ultimate.loads:
        return Parent(shells, cycles, study.ultimate.factor * last_case, study.years)
    if extremes is None:
        extremes = CycleCounter(cycles, mesh.point_strengths).extreme_instants(shells.stress)
    return Parent(shells, cycles, study.ultimate.factor * cycles.at(extremes), study.years, extremes)

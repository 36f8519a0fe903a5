"""A blade in service: its loads as unit cases on its mesh, and how they change in its life."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Self

import numpy as np

from ...ageing.stages import LoadSource, Stage, block_program, in_order
from ...arrays import Floats
from ...blade.definition import Blade
from ...errors import SolverError
from ...files.schema import at
from ...loads.unit_cases import LoadHistory, SampledLoads, UnitCases, unit_cases
from ...materials.defaults import with_fatigue_defaults
from ...mesh.blade_mesh import BladeMesh
from ..aeroelastic import Aeroelastic
from ..applied_loads import load_case
from ..blade_study import study_blade
from ..meshing import Mesher
from ..study import Run, state_defaults
from .recorded_loads import recorded_loads
from .service_study import ServiceStudy, at_design_site
from .simulation import Simulation

MOST_STAGES = 200  # a block program with more blocks than this in the life is mixed


@dataclass(eq=False)
class Service:
    """A blade's mesh, and the loads of the new blade: their `history`, and its unit `cases` on that mesh."""

    study: ServiceStudy
    run: Run
    mesher: Mesher
    mesh: BladeMesh
    simulation: Simulation
    history: LoadHistory
    sampled: SampledLoads
    cases: UnitCases
    _softened: tuple[Floats, Stage] | None = field(default=None, init=False)  # the last that was asked for

    @classmethod
    def prepare(cls, study: ServiceStudy, run: Run, also: Sequence[str] = ()) -> Self:
        """Takes a study through each step to its unit cases. `also` names materials to keep besides the blade's own."""
        blade = study_blade(study, run, also)
        study = study.model_copy(update={"site": at_design_site(study, blade.site, run.notes)})
        mesher = _mesher(study, blade, run)
        mesh = mesher.usual
        simulation = Simulation(study, run, mesh)
        history = recorded_loads(study.recorded, simulation) if study.recorded else simulation.new_loads()
        with at(run.path, *["recorded"] * bool(study.recorded)):
            sampled = SampledLoads(history, study.load_factor)
            cases = sampled.cases_on(mesh)
        state_defaults(study, "", run.notes, {"years": ""})
        run.notes.assume(
            "Stresses are linear in the section loads. Buckling, panel bending by air pressure and the fatigue of "
            "cores in transverse shear are not assessed."
        )
        return cls(study, run, mesher, mesh, simulation, history, sampled, cases)

    def take(self, mesh: BladeMesh) -> None:
        """Brings the same loads to another mesh."""
        if mesh is not self.mesh:
            self.mesh, self.cases = mesh, self.sampled.cases_on(mesh)
            self.simulation.take(mesh)

    def cases_of_another(self, mesh: BladeMesh) -> UnitCases:
        """Those of a blade with this one's shape and rotor, but with other plies. Its weight is always its own."""
        history = self.simulation.loads_of_another(mesh)
        return self.sampled.cases_on(mesh) if history is None else unit_cases(mesh, history, self.study.load_factor)

    def state_cases(self) -> None:
        self._warn_of_reduction(self.cases)

    def _reduced(self, history: LoadHistory) -> UnitCases:
        cases = unit_cases(self.mesh, history, self.study.load_factor)
        self._warn_of_reduction(cases)
        return cases

    def _warn_of_reduction(self, cases: UnitCases) -> None:
        if cases.error > 0.005:
            self.run.notes.warn(f"The unit load cases miss up to {100 * cases.error:.1f} % of a section's load.")

    def source(self) -> LoadSource:
        if self.simulation.aeroelastic:
            return partial(self._refreshed, self.simulation.aeroelastic)
        return in_order(self.program() or [Stage(self.cases)])

    def program(self) -> list[Stage] | None:
        """The blocks of a block program that runs in its order."""
        recorded, years = self.study.recorded, self.study.years
        if recorded and [file.type for file in recorded.files] == ["blocks"]:
            passes = recorded.files[0].repeats
            if passes and np.ceil(passes * years) * len(self.cases.repeats) <= MOST_STAGES:
                self.run.notes.assume("The blocks are applied in their order, at an even rate of cycles.")
                return block_program(self.cases, passes, years)
            self.run.notes.assume("The block program recurs so often that its blocks are mixed, whatever their order.")
        return None

    def _refreshed(self, aeroelastic: Aeroelastic, years: float, states: Floats | None) -> Stage:
        if states is None:
            return Stage(self.cases, softening=aeroelastic.refresh)
        if self._softened is None or not np.array_equal(self._softened[0], states):
            self._softened = states, self._softened_stage(aeroelastic, years, states)
        return self._softened[1]

    def _softened_stage(self, aeroelastic: Aeroelastic, years: float, states: Floats) -> Stage:
        self.run.progress("Simulating the softened blade", 0.2 + 0.75 * years / self.study.years)
        try:
            history = self.simulation.flexible_loads(aeroelastic, states)
            return Stage(self._reduced(history), softening=aeroelastic.refresh)
        except SolverError as error:
            self.run.notes.warn(
                f"After {years:.3g} years, {str(error).partition('. ')[0]}. The life goes on under the new blade's "
                "loads, which is not on the safe side."
            )
            return Stage(self.cases)


def _mesher(study: ServiceStudy, blade: Blade, run: Run) -> Mesher:
    """Of the blade in service, whose materials all have fatigue laws."""
    with_laws = {m.name: with_fatigue_defaults(m, run.notes) for m in blade.plain_materials}
    blade = study.in_service(replace(blade, materials=blade.materials | with_laws), run.notes)
    return Mesher(study, blade, run, study.stations(blade), as_beam=study.on_beam)


def prepare(study: ServiceStudy, run: Run, also: Sequence[str] = ()) -> tuple[BladeMesh, LoadHistory, UnitCases]:
    service = Service.prepare(study, run, also)
    service.mesher.state(service.mesh)
    service.state_cases()
    return service.mesh, service.history, service.cases


def ultimate_forces(study: ServiceStudy, mesh: BladeMesh, run: Run) -> Floats | None:
    loads = study.ultimate.loads
    usual = "the recorded loads" if study.recorded else "normal operation; storms and gusts are not assessed"
    kind = "the given loads" if loads else f"the extremes of {usual}"
    run.notes.assume(f"The ultimate load is {study.ultimate.factor:g} times {kind}.")
    if not loads:
        return None
    return study.load_factor * load_case(loads, mesh, run.notes, run.path, "ultimate", "loads").nodal(mesh)[None]

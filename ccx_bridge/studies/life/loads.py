"""The loads of a blade in service: recorded, or simulated on a rigid or a flexible rotor."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property, partial
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from ...ageing.stages import LoadSource, Stage, in_order
from ...arrays import Floats
from ...beam.aeroelastic import aeroelastic_loads
from ...beam.exports import Sheet
from ...beam.flexible_rotor import FlexibleRotor
from ...beam.modes import DAMPING
from ...beam.thin_walled import BeamMesh, ThinWalledBeam
from ...blade.definition import Blade
from ...blade.turbine import DesignSite
from ...errors import SolverError, located
from ...files.schema import Entry, at
from ...files.units import PositiveNumber, Years
from ...loads import slow_cycles
from ...loads.inflow import Weather
from ...loads.operation import operate
from ...loads.recorded.entries import Recorded
from ...loads.recorded.recording import read_recording
from ...loads.rotor import OperatingCurve, Rotor
from ...loads.site import Climate, Site, bin_shares, climate_of
from ...loads.unit_cases import LoadHistory, UnitCases, unit_cases
from ...materials.defaults import with_fatigue_defaults
from ...mesh.blade_mesh import BladeMesh
from ...mesh.mesher import mesh_blade
from ...notes import Notes
from .. import common
from ..aeroelastic import Aeroelastic, Switched, rigid_instead
from ..applied_loads import Loads, load_case, load_stations
from ..common import BladeStudy, Run
from ..meshing import Mesher

WEIBULL_UNITS = {"mean_wind": " m/s", "weibull_shape": ""}
AIR_UNITS = {"shear": "", "air_density": " kg/m³"}
SERIES_UNITS = {"seed": "", "bin_width": " m/s", "duration": " s"}
SAME_MASS = 0.08
MOST_STAGES = 200  # a block program with more blocks than this in the life is mixed


class Ultimate(Entry):
    factor: PositiveNumber = 1.35
    loads: Loads | None = None


class ServiceStudy(BladeStudy):
    """The keys that define a blade's loads in service."""

    years: Annotated[Years, Field(gt=0, le=1000)] = 20.0
    site: Site = Site()
    recorded: Recorded | None = None
    aeroelastic: Switched = None
    ultimate: Ultimate = Ultimate()

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.recorded and self.aeroelastic and self.aeroelastic.enabled:
            raise ValueError("the loads are either 'recorded' or 'aeroelastic': leave one out")
        if self.bonds and self.on_beam:
            raise ValueError("the beam has no bond lines: leave out 'bonds', or take 'model: shell'")
        return self

    @property
    def on_beam(self) -> bool:
        return False

    def in_service(self, blade: Blade, notes: Notes) -> Blade:
        """The blade that is meshed, from the one whose materials have their fatigue laws."""
        return blade

    def stations(self, blade: Blade) -> list[float]:
        """The positions at which every mesh needs one."""
        return list(load_stations(self.ultimate.loads or [], blade))

    def state_model(self, mesh: BladeMesh, notes: Notes) -> None:
        if not self.on_beam:
            return super().state_model(mesh, notes)
        notes.assume(
            f"The blade is a thin-walled beam of {len(mesh.spans) - 1} sections and {len(mesh.elements)} walls, held "
            "at the root. Sections keep their shape, so there are no local peaks of stress where the shape or the "
            "layup changes. Bond lines, bolts and delamination are not assessed."
        )


class Service:
    """The mesh and the new blade's loads. `also` names materials to keep besides the blade's own."""

    def __init__(self, study: ServiceStudy, run: Run, also: Sequence[str] = ()) -> None:
        blade, notes = common.study_blade(study, run, also), run.notes
        study = study.model_copy(update={"site": _at_design_site(study, blade.site, notes)})
        self.study, self.run = study, run
        blade = replace(
            blade, materials=blade.materials | {m.name: with_fatigue_defaults(m, notes) for m in blade.plain_materials}
        )
        blade = study.in_service(blade, notes)
        self.mesher = Mesher(study, blade, run, study.stations(blade), as_beam=study.on_beam)
        self.mesh = self.mesher.usual
        wanted = study.aeroelastic or Aeroelastic(enabled=not study.recorded)
        self.aeroelastic = wanted if wanted.enabled else None
        self.flexible_curve: OperatingCurve | None = None  # the new blade's, once it is known
        self.curve: OperatingCurve | None = None  # that of the simulated loads
        self._softened: tuple[Floats, Stage] | None = None  # the last that was asked for
        self._another: tuple[float, LoadHistory] | None = None  # the last other blade's mass and loads
        self.history = self._read(study.recorded) if study.recorded else self._simulated()
        with at(run.path, *["recorded"] * bool(study.recorded)):
            self.cases = unit_cases(self.mesh, self.history, study.load_factor)
        common.state_defaults(study, "", notes, {"years": ""})
        notes.assume(
            "Stresses are linear in the section loads. Buckling, panel bending by air pressure and the fatigue of "
            "cores in transverse shear are not assessed."
        )

    def take(self, mesh: BladeMesh) -> None:
        """Brings the same loads to another mesh."""
        if mesh is not self.mesh:
            self.mesh, self.cases = mesh, unit_cases(mesh, self.history, self.study.load_factor)
            vars(self).pop("beam", None)

    def cases_of_another(self, mesh: BladeMesh) -> UnitCases:
        """Those of a blade with this one's shape and rotor, but with other plies. Its weight is always its own. It
        vibrates as the last such blade did, if their masses are much the same."""
        if self.aeroelastic and not (self._another and abs(mesh.mass / self._another[0] - 1) < SAME_MASS):
            other = copy(self)
            other.mesh, other.flexible_curve, other.run = mesh, None, replace(self.run, notes=Notes())
            vars(other).pop("beam", None)
            other._weather = self._weather.noting(other.run.notes)
            self._another = mesh.mass, other._flexible_loads(self.aeroelastic, None)
        return unit_cases(mesh, self._another[1] if self._another else self.history, self.study.load_factor)

    def state_cases(self) -> None:
        self._warn_of_reduction(self.cases)

    @cached_property
    def beam(self) -> ThinWalledBeam:
        return ThinWalledBeam(self.mesh)

    @cached_property
    def climate(self) -> Climate:
        site, run = self.study.site, self.run
        if not (site.logger or site.classes):
            common.state_defaults(site, "site", run.notes, WEIBULL_UNITS)
        with at(run.path, "site"):
            return climate_of(site, self.mesh.blade.turbine.hub_height, run.path.parent, run.notes)

    @cached_property
    def rotor(self) -> Rotor:
        site = self.study.site
        common.state_defaults(site, "site", self.run.notes, AIR_UNITS)
        return Rotor.of(self.mesh.blade, self.run.notes, site.air_density, site.shear)

    def flexible(self, states: Floats | None) -> FlexibleRotor:
        return FlexibleRotor.of(self.rotor, self.beam.properties(states))

    def _read(self, recorded: Recorded) -> LoadHistory:
        def shares(winds: Floats) -> Floats:
            common.state_defaults(self.study.site, "site", run.notes, {"bin_width": " m/s"})
            return bin_shares(self.climate, winds, self.study.site.bin_width, run.notes)

        def report(doing: str, share: float) -> None:
            run.progress(doing, 0.03 + 0.06 * share)

        run = self.run
        shape = self.mesh.blade.shape
        return read_recording(recorded, run.path, shape, shares, run.notes, report, self._principal_twist)

    def _principal_twist(self, span: float) -> float:
        sheet = self._exported
        return float(np.interp(span, self.mesh.blade.shape.span(sheet.positions), sheet.structural_twist))

    @cached_property
    def _exported(self) -> Sheet:
        """The beam as `bladelife export` writes it by default."""
        mesh = BeamMesh.of(mesh_blade(self.mesh.blade, common.USUAL_ELEMENTS))
        return Sheet.of(ThinWalledBeam(mesh).properties(), "new", DAMPING)

    def _simulated(self) -> LoadHistory:
        site, notes = self.study.site, self.run.notes
        self.run.progress("Simulating the wind", 0.04)
        common.state_defaults(
            site, "site", notes, ({} if site.logger or site.classes else {"turbulence": ""}) | SERIES_UNITS
        )
        climate = self.climate
        with located(self.run.path):
            if self.aeroelastic and (history := self._new_flexible_loads(self.aeroelastic)):
                return history
            self.aeroelastic, operation = None, operate(self.rotor, site, notes, climate)
            self.curve = operation.curve
            return self._whole_year(operation)

    def _new_flexible_loads(self, aeroelastic: Aeroelastic) -> LoadHistory | None:
        """None if the flexible rotor is only the default, and has no answer."""
        try:
            history = self._flexible_loads(aeroelastic, None)
        except SolverError as error:
            if self.study.aeroelastic or self.study.on_beam:
                raise
            self.run.notes.warn(rigid_instead(error))
            return None
        self.run.notes.assume(
            f"Loads are aeroelastic, from one blade on a rigid hub, with {100 * aeroelastic.damping:g} % of "
            "critical damping. The wake and stall lag behind the flow. Loads are simulated again whenever a "
            f"stiffness has fallen by {100 * aeroelastic.refresh:g} %."
        )
        self.curve = self.flexible_curve
        return history

    @cached_property
    def _weather(self) -> Weather:
        return Weather(self.rotor, self.study.site, self.climate, self.run.notes)

    def _flexible_loads(self, aeroelastic: Aeroelastic, states: Floats | None) -> LoadHistory:
        rotor, weather = self.flexible(states), self._weather
        curve = rotor.operating_curve(weather.top_wind, weather.notes, self.flexible_curve)
        self.flexible_curve = self.flexible_curve or curve
        return self._whole_year(aeroelastic_loads(rotor, curve, weather, aeroelastic.damping))

    def _whole_year(self, running: LoadHistory) -> LoadHistory:
        if not self.study.site.has_slow_cycles:
            return running
        self.run.notes.assume(slow_cycles.METHOD)
        return slow_cycles.with_slow_cycles(running, self.mesh)

    def _reduced(self, history: LoadHistory) -> UnitCases:
        cases = unit_cases(self.mesh, history, self.study.load_factor)
        self._warn_of_reduction(cases)
        return cases

    def _warn_of_reduction(self, cases: UnitCases) -> None:
        if cases.error > 0.005:
            self.run.notes.warn(f"The unit load cases miss up to {100 * cases.error:.1f} % of a section's load.")

    def source(self) -> LoadSource:
        if self.aeroelastic:
            return partial(self._refreshed, self.aeroelastic)
        return in_order(self.program() or [Stage(self.cases)])

    def program(self) -> list[Stage] | None:
        """The blocks of a block program that runs in its order."""
        recorded, years = self.study.recorded, self.study.years
        if recorded and [file.type for file in recorded.files] == ["blocks"]:
            passes = recorded.files[0].repeats
            if passes and np.ceil(passes * years) * len(self.cases.repeats) <= MOST_STAGES:
                self.run.notes.assume("The blocks are applied in their order, at an even rate of cycles.")
                return _program(self.cases, passes, years)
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
            return Stage(self._reduced(self._flexible_loads(aeroelastic, states)), softening=aeroelastic.refresh)
        except SolverError as error:
            self.run.notes.warn(
                f"After {years:.3g} years, {str(error).partition('. ')[0]}. The life goes on under the new blade's "
                "loads, which is not on the safe side."
            )
            return Stage(self.cases)


def _at_design_site(study: ServiceStudy, design: DesignSite, notes: Notes) -> Site:
    """The study's site, with what the blade's file says in place of the usual defaults."""
    site, is_measured = study.site, bool(study.site.logger or study.site.classes)
    own = site.model_fields_set | ({"mean_wind", "weibull_shape", "turbulence"} if is_measured else set())
    taken = {key: value for key, value in design.defaults().items() if key not in own}
    if taken:
        of_class = f" (class {design.wind_class} {design.turbulence or ''})".replace(" )", ")") * bool(
            design.wind_class
        )
        values = ", ".join(f"{key} = {value}" for key, value in taken.items())
        notes.assume(f"The site is the one that the blade's file is designed for{of_class}: {values}.")
    if design.years and design.years != study.years and "years" not in study.model_fields_set:
        notes.warn(
            f"The blade's file is designed for {design.years:g} years. Without 'years', {study.years:g} are taken."
        )
    checked = Site.model_validate(taken)
    return site.model_copy(update={key: getattr(checked, key) for key in taken})


def _program(cases: UnitCases, passes: float, years: float) -> list[Stage]:
    """Each record by itself, for its share of a pass."""
    rate, ends = cases.repeats.sum(keepdims=True), np.cumsum(cases.repeats) / cases.repeats.sum()
    blocks = [UnitCases(cases.forces, record, np.array([0, len(record)]), rate) for record in cases.records()]
    return [
        Stage(block, float(done + end) / passes)
        for done in range(int(np.ceil(passes * years)))
        for block, end in zip(blocks, ends, strict=True)
    ]


def prepare(study: ServiceStudy, run: Run, also: Sequence[str] = ()) -> tuple[BladeMesh, LoadHistory, UnitCases]:
    service = Service(study, run, also)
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

"""Simulating a blade's loads in service, on a rigid or a flexible rotor."""

from copy import copy
from dataclasses import replace
from functools import cached_property

from ...arrays import Floats
from ...beam.aeroelastic import aeroelastic_loads
from ...beam.flexible_rotor import FlexibleRotor
from ...beam.thin_walled import ThinWalledBeam
from ...errors import SolverError, located
from ...files.schema import at
from ...loads import slow_cycles
from ...loads.inflow import Weather
from ...loads.operation import operate
from ...loads.rotor import OperatingCurve, Rotor
from ...loads.site import Climate, climate_of
from ...loads.unit_cases import LoadHistory
from ...mesh.blade_mesh import BladeMesh
from ...notes import Notes
from ..aeroelastic import Aeroelastic, rigid_instead
from ..study import Run, state_defaults
from .service_study import ServiceStudy

WEIBULL_UNITS = {"mean_wind": " m/s", "weibull_shape": ""}
AIR_UNITS = {"shear": "", "air_density": " kg/m³"}
SERIES_UNITS = {"seed": "", "bin_width": " m/s", "duration": " s"}
SAME_MASS = 0.08


class Simulation:
    """The study's rotor in the wind of its site. `aeroelastic` is None if the loads are not a flexible rotor's."""

    def __init__(self, study: ServiceStudy, run: Run, mesh: BladeMesh) -> None:
        self.study, self.run, self.mesh = study, run, mesh
        wanted = study.aeroelastic or Aeroelastic(enabled=not study.recorded)
        self.aeroelastic = wanted if wanted.enabled else None
        self.flexible_curve: OperatingCurve | None = None  # the new blade's, once it is known
        self.curve: OperatingCurve | None = None  # that of the simulated loads
        self._another: tuple[float, LoadHistory] | None = None  # the last other blade's mass and loads

    def take(self, mesh: BladeMesh) -> None:
        """From now on the beam is that of another mesh."""
        self.mesh = mesh
        vars(self).pop("beam", None)

    def loads_of_another(self, mesh: BladeMesh) -> LoadHistory | None:
        """Of a blade with this one's shape and rotor, but with other plies. It vibrates as the last such blade did, if
        their masses are much the same. None if the loads do not depend on the plies."""
        if self.aeroelastic and not (self._another and abs(mesh.mass / self._another[0] - 1) < SAME_MASS):
            other = copy(self)
            other.take(mesh)
            other.flexible_curve, other.run = None, replace(self.run, notes=Notes())
            other._weather = self._weather.noting(other.run.notes)
            self._another = mesh.mass, other.flexible_loads(self.aeroelastic, None)
        return self._another[1] if self._another else None

    @cached_property
    def beam(self) -> ThinWalledBeam:
        return ThinWalledBeam(self.mesh)

    @cached_property
    def climate(self) -> Climate:
        site, run = self.study.site, self.run
        if not (site.logger or site.classes):
            state_defaults(site, "site", run.notes, WEIBULL_UNITS)
        with at(run.path, "site"):
            return climate_of(site, self.mesh.blade.turbine.hub_height, run.path.parent, run.notes)

    @cached_property
    def rotor(self) -> Rotor:
        site = self.study.site
        state_defaults(site, "site", self.run.notes, AIR_UNITS)
        return Rotor.of(self.mesh.blade, self.run.notes, site.air_density, site.shear)

    def flexible(self, states: Floats | None) -> FlexibleRotor:
        return FlexibleRotor.of(self.rotor, self.beam.properties(states))

    def new_loads(self) -> LoadHistory:
        site, notes = self.study.site, self.run.notes
        self.run.progress("Simulating the wind", 0.04)
        state_defaults(site, "site", notes, ({} if site.logger or site.classes else {"turbulence": ""}) | SERIES_UNITS)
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
            history = self.flexible_loads(aeroelastic, None)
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

    def flexible_loads(self, aeroelastic: Aeroelastic, states: Floats | None) -> LoadHistory:
        rotor, weather = self.flexible(states), self._weather
        curve = rotor.operating_curve(weather.top_wind, weather.notes, self.flexible_curve)
        self.flexible_curve = self.flexible_curve or curve
        return self._whole_year(aeroelastic_loads(rotor, curve, weather, aeroelastic.damping))

    def _whole_year(self, running: LoadHistory) -> LoadHistory:
        if not self.study.site.has_slow_cycles:
            return running
        self.run.notes.assume(slow_cycles.METHOD)
        return slow_cycles.with_slow_cycles(running, self.mesh)

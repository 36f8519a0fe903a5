"""The keys that define a blade's loads in service, and the site that they stand for."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ...blade.definition import Blade
from ...blade.turbine import DesignSite
from ...files.schema import Entry
from ...files.units import PositiveNumber, Years
from ...loads.recorded.entries import Recorded
from ...loads.site import Site
from ...mesh.blade_mesh import BladeMesh
from ...notes import Notes
from ..aeroelastic import Switched
from ..applied_loads import Loads, load_stations
from ..blade_study import BladeStudy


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


def at_design_site(study: ServiceStudy, design: DesignSite, notes: Notes) -> Site:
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

"""Hand methods for a first estimate of life: GL's simplified spectrum, and Miner's rule on an M-N curve."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from ...errors import InputError
from ...files.schema import Entry, Listed, at
from ...files.units import Fraction, Number, Positive, PositiveNumber, Rpm, Years
from ...hand_methods.gl_spectrum import Spectrum
from ...materials.classes import fibre_of
from ...materials.laws import new_states
from ...report.outcome import Outcome
from ...report.paraview import write_vtu
from ...solver.deck import Model
from ...solver.session import open_session
from ..applied_loads import Aerodynamic, Load, Spin, load_case, load_stations
from ..blade_study import BladeStudy, study_blade
from ..findings import Finding, combined
from ..folder import ResultsFolder
from ..mesh_views import model_summary
from ..meshing import study_mesh
from ..study import Run, state_defaults
from .along_blade import WallStresses, blade_finding, rated_load
from .places import LaminatePlace, ServiceSpectrum, life_span, place_result, places_finding
from .programs import MNCurveEntry, ProgramEntry, cycles_text, program_rows, programs_finding, read_curve

MINUTES_PER_YEAR = 365.25 * 24 * 60
MOST_FIGURES = 6
LEAST_SHARE = 0.005  # of the curve's moment: a program below it has probably lost its unit


class SpectrumSafety(Entry):
    static: PositiveNumber = Spectrum.static
    fatigue: PositiveNumber = Spectrum.fatigue


class Settings(BladeStudy):
    blade: str = ""
    loads: list[Load] = Field(default_factory=list)
    places: list[LaminatePlace] = Field(default_factory=list)
    years: Annotated[Years, Positive] = 20
    cycles_per_year: PositiveNumber | None = None
    rpm: Annotated[Rpm, Positive] | None = None
    slope: Annotated[Number, Field(ge=1, le=50)] = Spectrum.slope
    safety: SpectrumSafety = SpectrumSafety()
    reversed_share: Fraction = 0
    curve: MNCurveEntry | str | None = None
    programs: list[ProgramEntry] = Field(default_factory=list)
    magnification: Annotated[list[PositiveNumber], Listed, Field(min_length=1)] = Field(default_factory=lambda: [1.0])
    damage_limit: PositiveNumber = 1

    @model_validator(mode="after")
    def _has_a_task(self) -> Self:
        if not (self.blade or self.places or self.programs):
            raise ValueError("give 'places', a 'blade' or 'programs'")
        if bool(self.programs) != bool(self.curve):
            raise ValueError("'programs' and an M-N 'curve' go together")
        if self.cycles_per_year and self.rpm:
            raise ValueError("give either 'cycles_per_year' or 'rpm'")
        if not self.blade and (
            self.loads or self.materials or self.zones or any(p.span is not None for p in self.places)
        ):
            raise ValueError("'loads', 'materials', 'zones' and a place's 'span' need a 'blade'")
        return self


def analyse(study: Settings, run: Run, results: ResultsFolder) -> Outcome:
    findings, summary, figures, blade_map = list[Finding](), dict[str, Any](), dict[str, str](), None
    blocks = _programs(study, run) if study.programs else None
    walls, rpm = _solved(study, run, results) if study.blade else (None, None)
    service = _service(study, rpm, run) if walls or study.places else None
    if walls and service:
        with at(run.path, "blade"):
            finding, blade_map = blade_finding(walls, service, run.notes)
        findings.append(finding)
        summary |= model_summary(walls.mesh) | {"worst": finding.summary}
        figures["Life of the blade"] = life_span(finding.summary["life_cycles"], service)
    if study.places and service:
        summary["places"] = _places(study, walls, service, run)
        findings.append(places_finding(summary["places"], service))
        lives = {place["name"]: place["life_cycles"] for place in summary["places"] if "life_cycles" in place}
        figures |= {f"Life: {name}": life_span(lives[name], service) for name in list(lives)[:MOST_FIGURES]}
    if service:
        summary |= {"damage_constants": service.spectrum.constants, "cycles_per_year": service.cycles_per_year}
    if blocks:
        findings.append(blocks)
        summary["programs"] = blocks.rows
        factor = study.magnification[0]
        shortest = min(row["life_cycles"] for row in blocks.rows if row["magnification"] == factor)
        figures["Shortest life of a program" + f", its loads times {factor:g}" * (factor != 1)] = cycles_text(shortest)
    if blade_map:
        write_vtu(results.working / "results.vtu", blade_map.mesh, blade_map.fields, {})
    else:
        results.begin()
    return combined(findings, summary, figures, blade_map)


def _per_year(study: Settings, rpm: float | None, run: Run) -> float | None:
    if study.cycles_per_year or not (rpm := study.rpm or rpm):
        return study.cycles_per_year
    run.notes.assume(f"A cycle is one turn of the rotor, which runs all year at {rpm:.3g} rpm.")
    return rpm * MINUTES_PER_YEAR


def _service(study: Settings, rpm: float | None, run: Run) -> ServiceSpectrum:
    run.notes.assume(
        "GL's simplified spectrum is a conservative first estimate: its ranges follow from the mean stress alone."
    )
    state_defaults(study, "", run.notes, {"years": "", "slope": "", "reversed_share": ""})
    state_defaults(study.safety, "safety", run.notes, {"static": "", "fatigue": ""})
    if not (per_year := _per_year(study, rpm, run)):
        run.notes.warn("Without 'cycles_per_year' or 'rpm', lives are in cycles, and the damage is not assessed.")
    spectrum = Spectrum(study.slope, study.safety.static, study.safety.fatigue)
    return ServiceSpectrum(spectrum, study.years, per_year, study.reversed_share, study.load_factor)


def _solved(study: Settings, run: Run, results: ResultsFolder) -> tuple[WallStresses, float | None]:
    """The blade's walls under the mean load, and the rotor speed of that load."""
    blade = study_blade(study, run)
    with at(run.path, "blade"):
        loads = study.loads or [rated_load(blade, run.notes)]
    if "slope" not in study.model_fields_set and "carbon" in map(fibre_of, blade.plain_materials):
        run.notes.warn(
            "The slope and the safety factors are GL's for glass. They are too severe for this blade's carbon."
        )
    spans = [place.span for place in study.places if place.span is not None]
    stations = [*load_stations(loads, blade), *np.ravel(blade.shape.position(np.array(spans))).tolist()]
    mesh = study_mesh(study, blade, run, stations)
    forces = load_case(loads, mesh, run.notes, run.path, "loads").scaled(study.load_factor).nodal(mesh)
    for index, place in enumerate(study.places):
        if (place.span or 0) > mesh.spans[-1] * (1 + 1e-6):
            with at(run.path, "places", index, "span"):
                raise InputError(f"{place.span:g} m is not on the blade, which runs from 0 to {mesh.spans[-1]:g} m")
    run.progress("Solving", 0.2)
    with open_session(Model.clamped(mesh), results.begin() / "model.inp") as session:
        stress = session.solve(new_states(mesh.point_count), forces[None]).stress[:, :, 0]
    return WallStresses.of(mesh, stress), next(
        (load.rpm for load in loads if isinstance(load, Aerodynamic | Spin)), None
    )


def _places(study: Settings, walls: WallStresses | None, service: ServiceSpectrum, run: Run) -> list[dict[str, Any]]:
    found: list[dict[str, Any]] = []
    for index, place in enumerate(study.places):
        name = place.name or f"Place {index + 1}"
        with at(run.path, "places", index):
            if any(other["name"] == name for other in found):
                raise InputError(f"two places are called '{name}'")
            on_blade = walls.at(place, service) if walls and place.span is not None else {}
            found.append(place_result(place, name, on_blade, service, run.notes))
    return found


def _programs(study: Settings, run: Run) -> Finding:
    assert study.curve
    with at(run.path, "curve"):
        curve = read_curve(study.curve, run.path.parent)
    rows, programs, per_year = list[dict[str, Any]](), {}, _per_year(study, None, run)
    for index, entry in enumerate(study.programs):
        name = entry.name or f"Program {index + 1}"
        with at(run.path, "programs", index):
            if name in programs:
                raise InputError(f"two programs are called '{name}'")
            programs[name] = program = entry.build(run.path.parent).scaled(study.load_factor)
        found = program_rows(entry, program, curve, study.magnification, study.damage_limit, per_year)
        rows += [{"program": name} | row for row in found]
        if (program.rates(curve, max(study.magnification)) >= 1).any():
            run.notes.warn(f"{name}: a block exceeds the curve's moment at one cycle, so it fails at once.")
        if (largest := program.amplitudes.max()) < LEAST_SHARE * curve.strength:
            run.notes.warn(
                f"{name}: its largest moment is {largest:g} N·m, beside the curve's {curve.strength:g} N·m. "
                "A bare number is in N·m: check the units."
            )
        if program.means.any():
            run.notes.assume("A mean moment lowers the M-N curve along a straight line to zero at the curve's moment.")
    run.notes.assume(
        f"Programs repeat until Miner's sum is {study.damage_limit:g}. The order of the blocks does no harm of its own."
    )
    return programs_finding(rows, programs, curve, study.damage_limit)

"""A fracture specimen: DCB, ENF, MMB, SLB or a single lap joint, under a rising load or under cycles."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import SolverError
from ...files.schema import at
from ...files.writing import write_text
from ...fracture.specimens import (
    CohesiveSpecimen,
    CurvePoint,
    first_peak,
    sharp_fatigue,
    sharp_growth,
    tension_stiffness,
)
from ...materials.cohesive import normal_stiffness
from ...materials.interface import InterfaceEntry
from ...mesh.specimen import Specimen, SpecimenModel, mesh_specimen
from ...report.outcome import Outcome, rounded
from ...report.solid_paraview import write_solid_vtu
from ...solver.solid_deck import UmatStepping, solid_deck, stroke_step
from ...solver.solid_session import SolidSession, open_solid, require_room
from ..folder import ResultsFolder
from ..study import Run, state_defaults
from .entries import Settings, specimen_of
from .results import FEWEST_IN_ZONE, Curves, process_zone_of, specimen_outcome

IN_ZONE = 3  # elements in the estimated process zone
MOST_COLUMNS = 800
DECK_VISCOSITY = 1e-4  # of the step time
SETTLED_PULL = 0.02


def analyse(study: Settings, run: Run, results: ResultsFolder) -> Outcome:
    specimen = specimen_of(study, run)
    growth = study.growth or _usual_growth(study, specimen)
    model = _meshed(study, specimen, growth)
    with at(run.path, "mesh"):
        require_room(model.mesh)
    folder = results.begin()
    curves = _tested(study, model, growth, folder, run)
    while finer := _finer(study, model, growth, curves):
        with at(run.path, "mesh"):
            require_room(finer.mesh)
        model, curves = finer, _tested(study, finer, growth, folder, run)
    _state_model(study, model, growth, run)
    write_text(folder / "model.inp", _deck(study, model, curves.static))
    if curves.shape is not None:
        write_solid_vtu(folder / "specimen.vtu", model.mesh, curves.shape)
    return specimen_outcome(study, model, curves, run.notes)


def _tested(study: Settings, model: SpecimenModel, growth: float, folder: Path, run: Run) -> Curves:
    curves = Curves()
    with open_solid(model.mesh, model.held, folder / "solid.inp") as session:
        test = _Test(study, model, session, growth, run)
        try:
            test.static(curves)
            if study.fatigue:
                test.fatigue(curves)
        except SolverError as error:
            if not curves.static:
                raise
            curves.stopped = str(error)
    return curves


def _finer(study: Settings, model: SpecimenModel, growth: float, curves: Curves) -> SpecimenModel | None:
    """The default mesh rests on an estimate of the process zone. A zone that comes out too short sets the next."""
    if study.method != "cohesive" or study.mesh.size or curves.stopped:
        return None
    if (zone := process_zone_of(curves.static)) >= FEWEST_IN_ZONE * model.size:
        return None
    finer = _meshed(study, model.specimen, growth, max(zone, model.size) / IN_ZONE)
    return finer if finer.size < model.size else None


def _deck(study: Settings, model: SpecimenModel, points: list[CurvePoint]) -> str:
    """For CalculiX's own Newton steps: the whole cohesive curve, or the sharp starter crack at its critical load."""
    mesh, stroke, increments = model.mesh, max(point.stroke for point in points), 100
    if study.method == "vcct":
        mesh = replace(mesh, interfaces=(InterfaceEntry(GIc=model.specimen.interface.GIc),))
        stroke, increments = points[0].stroke, 1
    steps = stroke_step(model.held, model.pattern / model.share, stroke, increments, large=study.type == "lap_joint")
    title = f"{study.type}, {100 * model.share:g} % of its width"
    return solid_deck(title, mesh, [steps], model.cracked(), UmatStepping(DECK_VISCOSITY))


def _usual_growth(study: Settings, s: Specimen) -> float:
    """Two thirds of the starter crack, or enough for the process zone and any bridging to form."""
    wanted, is_lap = 2 / 3 * s.crack, s.kind == "lap_joint"
    if study.method == "cohesive":
        wanted = max(wanted, 3 * s.process_zone(s.interface, shear=s.kind == "enf"))
        wanted = max(wanted, 2 * s.process_zone(s.interface.bridging) if s.interface.bridging else 0)
    room = 0.7 * (s.ligament if s.kind == "dcb" or is_lap else s.span / 2 - s.crack)
    return room if is_lap else min(wanted, room)


def _meshed(study: Settings, s: Specimen, growth: float, chosen: float | None = None) -> SpecimenModel:
    size = min(min(s.arms) / 2, growth / 10, (s.crack or np.inf) / 4)
    if study.method == "vcct":
        size, ahead, across = size * 2 / 3, 0.0, 8
    else:
        size, across = min(size, s.process_zone(s.interface, shear=s.kind == "enf") / IN_ZONE), 4
        ahead = 1.5 * s.process_zone(s.interface, shear=s.kind != "dcb")
    size = max(study.mesh.size or chosen or size, (growth + ahead) / MOST_COLUMNS)
    fine = min(growth + max(ahead, size), s.ligament)
    return mesh_specimen(s, size, fine, study.mesh.across or across)


def _state_model(study: Settings, model: SpecimenModel, growth: float, run: Run) -> None:
    notes, interface, half = run.notes, model.specimen.interface, " on half the width" * (model.share < 1)
    notes.assume(
        f"The model is {len(model.mesh.bricks):,} elastic bricks{half}, {1e3 * model.size:.3g} mm long at the crack. "
        f"The crack keeps to its plane and is followed for {1e3 * growth:.3g} mm. Its faces touch without friction."
    )
    if study.type == "lap_joint":
        notes.assume("The grips keep the ends from turning. The pull stiffens the joint as it does at the peak load.")
    else:
        notes.assume(
            "Deflections are small, and loads and supports are lines: blocks, hinges and levers weigh nothing."
        )
    if study.method == "vcct":
        notes.assume("The front stays straight, and moves when G over its whole width reaches Gc.")
        if interface.bridging:
            notes.warn("VCCT has no bridging, so that part of the interface is not used.")
    elif interface.law == "bilinear" and not interface.stiffness:
        notes.assume(f"The interface's stiffness is {rounded(normal_stiffness(interface) / 1e9)} N/mm³.")
    if study.fatigue and study.method == "cohesive":
        state_defaults(interface.fatigue, "CF20", notes, dict.fromkeys(("gamma", "epsilon", "eta", "p_offset"), ""))
    if study.fatigue and study.method == "vcct" and interface.paris:
        state_defaults(interface.paris, "the Paris law", notes, {"threshold": " J/m²", "R": ""})
    for block in study.fatigue:
        state_defaults(block, "fatigue", notes, {"R": ""})


@dataclass
class _Test:
    study: Settings
    model: SpecimenModel
    session: SolidSession
    growth: float
    run: Run
    stiffening: Any = field(init=False)

    def __post_init__(self) -> None:
        self.stiffening = tension_stiffness(self.model) if self.study.type == "lap_joint" else None

    def static(self, curves: Curves) -> None:
        """Before cohesive cycles, the static curve is needed only as far as its peak."""
        only_peak = bool(self.study.fatigue) and self.study.method == "cohesive"
        last = self._follow(self._static(self._peak_pull()), curves.static, "Static", only_peak)
        curves.shape = last.shape() if last.shape else None

    def fatigue(self, curves: Curves) -> None:
        blocks, peak = [block.build() for block in self.study.fatigue], first_peak(curves.static)[0]
        pull = max(block.peak * (1 if block.is_load else peak.load / peak.stroke) for block in blocks)
        if self.study.method == "cohesive":
            cycles = CohesiveSpecimen(self.model, self.session, self.growth, self._added(pull)).fatigue(blocks)
        else:
            critical = curves.static if self.stiffening is None else list(self._static(pull))
            cycles = sharp_fatigue(self.model, critical, blocks)
        self._follow(cycles, curves.fatigue, "Fatigue")

    def _added(self, pull: float) -> Any:
        return None if self.stiffening is None else pull * self.stiffening

    def _static(self, pull: float) -> Iterator[CurvePoint]:
        if self.study.method == "vcct":
            return sharp_growth(self.model, self.session, self.growth, self._added(pull))
        return CohesiveSpecimen(self.model, self.session, self.growth, self._added(pull)).static()

    def _peak_pull(self) -> float:
        """A lap joint bends less the harder it is pulled, so its peak load is found by repetition."""
        if self.stiffening is None:
            return 0.0
        pull = 0.0
        for _ in range(12):
            points: list[CurvePoint] = []
            self._follow(self._static(pull), points, "Finding the peak", only_peak=True)
            before, pull = pull, first_peak(points)[0].load
            if abs(before / pull - 1) < SETTLED_PULL:
                return pull
        raise SolverError("the lap joint's peak load does not settle as the pull straightens it")

    def _follow(
        self, source: Iterator[CurvePoint], points: list[CurvePoint], doing: str, only_peak: bool = False
    ) -> CurvePoint:
        for point in source:
            points.append(replace(point, shape=None))
            grown = min((point.crack - self.model.specimen.crack) / self.growth, 1)
            self.run.progress(f"{doing}: crack {1e3 * point.crack:.0f} mm", 0.05 + 0.9 * grown)
            if only_peak and first_peak(points)[1]:
                break
        return point

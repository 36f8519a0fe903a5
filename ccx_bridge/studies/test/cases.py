"""A study's load cases: the rig of each, and the moments that it is to reach."""

from dataclasses import dataclass

import numpy as np

from ...errors import InputError, located
from ...files.schema import at
from ...hand_methods.equivalent_load import MomentSpectrum
from ...loads.nodal import GRAVITY
from ...rig.readings import Reading
from ...rig.saddle_plan import MomentCurve, SaddlePlan
from ...rig.statics import SPANWISE, Beam, Loading, RigPose, Saddle, across, bending_axis, saddle_travel
from ..study import Run
from .records import TARGET
from .settings import CaseEntry, MomentRow, SaddleEntry, Settings
from .sources import on_blade, rows_of
from .spectra import read_spectra

DOWN = {"pressure": 0.0, "leading edge": 90.0, "suction": 180.0, "trailing edge": 270.0}  # by the side that is up
REACH = 0.9  # of the outermost saddle's span: nearer to it, no sensible force meets a target


@dataclass(frozen=True)
class Case:
    """`target` is the whole curve, and `to_meet` the part that counts. With a `plan`, some forces are still open."""

    entry: CaseEntry
    number: int
    loading: Loading
    spectra: list[MomentSpectrum]
    target: MomentCurve | None = None
    to_meet: MomentCurve | None = None
    plan: SaddlePlan | None = None

    @property
    def name(self) -> str:
        return self.entry.label


def prepare_case(study: Settings, number: int, beam: Beam, tip: float, readings: list[Reading], run: Run) -> Case:
    entry, factor = study.cases[number], study.load_factor * study.cases[number].factor
    spectra = read_spectra(entry, tip, run, ["cases", number, "fatigue"])
    target = _target(entry, number, tip, readings, run)
    with at(run.path, "cases", number):
        if target and spectra:
            raise InputError("a case takes its target from the fatigue spectrum, or from target moments, but not both")
        if not entry.saddles and not spectra:
            raise InputError("the case has no 'saddles'")
    for index, saddle in enumerate(entry.saddles):
        with at(run.path, "cases", number, "saddles", index):
            on_blade("the saddle", saddle.span, tip)
            if saddle.force is None and not (target or spectra or saddle.axial or saddle.torque or saddle.mass):
                raise InputError("the saddle has no 'force', and the case no 'target' to find one from")
    loading = _loading(entry, factor, study.own_weight)
    if entry.fatigue and spectra:
        fatigue = entry.fatigue
        amplitudes = np.array([each.test_amplitude(fatigue.slope, fatigue.cycles, fatigue.R) for each in spectra])
        target = MomentCurve(np.array([each.span for each in spectra]), 2 * amplitudes / (1 - fatigue.R))
    target = target and MomentCurve(target.spans, factor * target.moments)
    with at(run.path, "cases", number):
        if target and entry.saddles:
            return _with_target(entry, number, loading, spectra, target, beam, run)
        if entry.saddles and not any(s.force or s.axial or s.torque for s in entry.saddles):
            raise InputError("the saddle loads are all zero")
    return Case(entry, number, loading, spectra, target)


def _loading(entry: CaseEntry, factor: float, weighs: bool) -> Loading:
    """A tilt raises the tip, which turns the hall's directions against the blade's."""
    from scipy.spatial.transform import Rotation

    down = across(DOWN[entry.up] if entry.up else entry.direction)
    hall = Rotation.from_rotvec(np.radians(entry.tilt) * bending_axis(down)).as_matrix()
    direction = hall @ across(entry.direction)

    def saddle(given: SaddleEntry) -> Saddle:
        cable = given.pulley
        pulley = tuple(cable.distance * direction + cable.along * hall @ SPANWISE) if cable else None
        loads = factor * (given.force or 0.0), factor * given.axial, factor * given.torque
        return Saddle(given.name or f"{given.span:.4g} m", given.span, *loads, given.offset, given.mass, pulley)

    return Loading(direction, tuple(map(saddle, entry.saddles)), GRAVITY * weighs * hall @ down, entry.label)


def _target(entry: CaseEntry, number: int, tip: float, readings: list[Reading], run: Run) -> MomentCurve | None:
    """Signs are dropped, as the case has its direction. Of two values at one span, the larger counts."""
    points = [
        (r.sensor.span, abs(r.value))
        for r in readings
        if (r.case, r.sensor.quantity, r.level) == (entry.label, TARGET, 1)
    ]
    for given in rows_of(entry.target, MomentRow, run, ["cases", number, "target"], moment=TARGET):
        with located(given.place):
            on_blade("the target moment", given.row.span, tip)
        points.append((given.row.span, abs(given.row.moment)))
    return MomentCurve(*np.array(list(dict(sorted(points)).items())).T) if points else None


def _with_target(
    entry: CaseEntry,
    number: int,
    loading: Loading,
    spectra: list[MomentSpectrum],
    target: MomentCurve,
    beam: Beam,
    run: Run,
) -> Case:
    spans = np.array([saddle.span for saddle in entry.saddles])
    outermost = max((saddle.span for saddle in entry.saddles if saddle.force != 0), default=0.0)
    first, last = entry.target_span or (0.0, REACH * outermost)
    to_meet = target.between(first, last, spans)
    if not len(to_meet.spans):
        raise InputError(
            f"there is no target moment between {first:g} m and {last:g} m, where the saddles can meet one"
        )
    if to_meet.spans[-1] >= outermost:
        raise InputError(f"'target_span' must end inboard of the outermost saddle with a force, at {outermost:g} m")
    if not entry.target_span and target.spans[-1] > last:
        run.notes.assume(f"A target counts up to {100 * REACH:g} % of the span of the outermost saddle with a force.")
    bounds = tuple(
        (0.0, given.max_force or np.inf) if given.force is None else (saddle.force, saddle.force)
        for given, saddle in zip(entry.saddles, loading.saddles, strict=True)
    )
    is_open = sum(saddle.force is None for saddle in entry.saddles)
    if is_open > len(to_meet.spans):
        run.notes.warn(f"{entry.label}: the target has too few points to fix every force, so the least are taken.")
    plan = SaddlePlan(beam, loading, to_meet, bounds, counts_weight=not entry.fatigue) if is_open else None
    return Case(entry, number, loading, spectra, target, to_meet, plan)


def refuse_overrun_pulleys(beam: Beam, pose: RigPose, loading: Loading) -> None:
    for saddle in loading.saddles:
        if saddle.pulley and (saddle.pulley - saddle_travel(beam, pose, saddle)) @ loading.direction <= 0:
            raise InputError(f"the saddle '{saddle.name}' travels beyond its pulley: raise the pulley's 'distance'")

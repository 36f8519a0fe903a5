"""The course of a test study."""

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from ...errors import located
from ...files.schema import at
from ...materials.defaults import with_fatigue_defaults
from ...mesh.blade_mesh import BladeMesh
from ...notes import Notes
from ...report.outcome import Outcome
from ...report.paraview import write_vtu
from ...rig import contradictions as doubts
from ...rig.bending import BendingModel
from ...rig.contradictions import Contradiction
from ...rig.readings import SMALL_SHARE, Reading
from ...rig.sensors import locate
from ...rig.statics import Beam, Loading, bending_moments
from ...solver.deck import Model
from ...solver.session import open_session
from ...strength.stresses import assessed_stress
from ...strength.utilisation import PlyUtilisation, under_one_load
from ..blade_study import study_blade
from ..checks import Check, part_checks
from ..folder import ResultsFolder
from ..meshing import Mesher, state_stress_length
from ..refinement import refined
from ..study import Run, state_defaults
from .cases import Case, prepare_case, refuse_overrun_pulleys
from .comparison import Compared, compare, warn_of_patterns
from .fatigue_run import Cycling, run_fatigue
from .fitting import fit_to, fit_zones, usable_readings, zone_plies
from .loaded import LoadedCase
from .prediction import Predictor, State, measured_modes
from .records import TARGET, read_records
from .results import RigFindings, outcome_of
from .settings import Settings
from .sources import on_blade


def analyse(study: Settings, run: Run, results: ResultsFolder) -> Outcome:
    readings = read_records(study, run)
    mesher = _mesher(study, run) if study.blade else None
    mesh = mesher.usual if mesher else None
    beam, cases = _rigged(study, mesh, readings, run if not mesher else replace(run, notes=Notes()))
    if mesher:
        mesh = _refined(study, mesher, readings)
        beam, cases = _rigged(study, mesh, readings, run)
    _state_method(study, readings, run.notes)
    if mesh:
        findings = _with_blade(study, mesh, cases, readings, run, results)
    else:
        findings = _statics_only(study, beam, cases, readings)
    folder = results.working if mesh else results.begin()
    warn_of_patterns(findings.compared, run.notes)
    for contradiction in findings.contradictions:
        run.notes.warn(f"{contradiction.case or 'The blade'}: {contradiction.text}")
    outcome = outcome_of(study, findings)
    if mesh and outcome.blade_map:
        write_vtu(folder / "results.vtu", mesh, outcome.blade_map.fields, outcome.blade_map.shapes)
    return outcome


def _rigged(study: Settings, mesh: BladeMesh | None, readings: list[Reading], run: Run) -> tuple[Beam, list[Case]]:
    tip = float(mesh.spans[-1]) if mesh else study.length or np.inf
    saddles = [saddle.span for case in study.cases for saddle in case.saddles]
    beam = Beam.of(mesh) if mesh else Beam.straight(np.unique([0, *saddles, study.length or max(saddles, default=1)]))
    _check_places(readings, mesh, tip, run)
    return beam, [prepare_case(study, number, beam, tip, readings, run) for number in range(len(study.cases))]


def _refined(study: Settings, mesher: Mesher, readings: list[Reading]) -> BladeMesh:
    """Unless the study fixes it, by the stresses that the saddles give the unbent blade."""
    quiet = replace(mesher.run, notes=Notes())

    def assess(mesh: BladeMesh, stack: ExitStack) -> tuple[None, list[Check]]:
        deck = Path(stack.enter_context(TemporaryDirectory(prefix="bladelife-")), "model.inp")
        model = BendingModel(mesh, stack.enter_context(open_session(Model.clamped(mesh), deck)), large=False)
        loadings = _final_loadings(model, _rigged(study, mesh, readings, quiet)[1])
        each = [under_one_load(mesh, assessed_stress(mesh, bent.stress)) for bent in model.bend([*loadings.values()])]
        return None, part_checks(PlyUtilisation(mesh, np.fmax.reduce([own.values for own in each])), "ultimate")

    if study.mesh.elements or not any(case.saddles for case in study.cases):
        mesher.state(mesh := mesher.usual)
    else:
        with ExitStack() as stack:
            mesh = refined(mesher, assess, stack).mesh
    state_stress_length(mesh, mesher.run.notes)
    return mesh


def _mesher(study: Settings, run: Run) -> Mesher:
    blade = study_blade(study, run)
    if any(case.saddles and case.fatigue and case.fatigue.progressive for case in study.cases):
        defaulted = {m.name: with_fatigue_defaults(m, run.notes) for m in blade.plain_materials}
        blade = replace(blade, materials=blade.materials | defaulted)
    zones = fit_zones(study.fit, float(blade.shape.span(1.0))) if study.fit else []
    spans = [saddle.span for case in study.cases for saddle in case.saddles] + [s for z in zones for s in z.span or ()]
    return Mesher(study, blade, run, blade.shape.position(spans).tolist())


def _check_places(readings: list[Reading], mesh: BladeMesh | None, tip: float, run: Run) -> None:
    for sensor, reading in {reading.sensor: reading for reading in readings[::-1]}.items():
        with located(reading.place):
            on_blade(f"the sensor '{sensor.name}'", sensor.span or 0, tip)
            if mesh and sensor.spot:
                locate(mesh, sensor.span or 0, sensor.spot)


def _statics_only(study: Settings, beam: Beam, cases: list[Case], readings: list[Reading]) -> RigFindings:
    rest = beam.at_rest
    loaded = [LoadedCase(case, beam, case.plan(rest) if case.plan else case.loading, rest, rest) for case in cases]
    loadings = {each.case.name: each.loading.weightless if study.tare else each.loading for each in loaded}

    def moment(reading: Reading) -> float:
        loading, sensor = loadings[str(reading.case)].at_level(reading.level), reading.sensor
        value = float(bending_moments(beam, rest, loading, np.array([sensor.span]), sensor.along(loading.direction))[0])
        return abs(value) if study.magnitudes else value

    predicted = {
        r: moment(r) if r.sensor.quantity == "moment" else np.nan for r in readings if r.sensor.quantity != TARGET
    }
    compared = compare(study, predicted, {}, {})
    return RigFindings(loaded, compared, _contradictions(study, loaded, readings, compared))


def _with_blade(
    study: Settings, mesh: BladeMesh, cases: list[Case], readings: list[Reading], run: Run, results: ResultsFolder
) -> RigFindings:
    sensed = [reading for reading in readings if reading.sensor.quantity != TARGET]
    zones = fit_zones(study.fit, float(mesh.spans[-1])) if study.fit else []
    plies = zone_plies(zones, mesh, run)
    if zones:
        usable_readings(sensed, len(zones), run)
    folder = results.begin()
    run.progress("Solving", 0.1)
    modes = measured_modes(mesh, sensed, folder / "modes.inp")
    with open_session(Model.clamped(mesh), folder / "model.inp") as session:
        model = BendingModel(mesh, session, study.large_deflection)
        predictor = Predictor(study, model, _final_loadings(model, cases), sensed, modes)
        state = predictor.solve()
        loaded = [_loaded(case, model.beam, state, run.path) for case in cases]
        predicted = {reading: predictor.predict(reading, state) for reading in sensed}
        corrections = predictor.root_corrections(sensed, state)
        compared = compare(study, predicted, corrections, {})
        findings = RigFindings(loaded, compared, _contradictions(study, loaded, readings, compared), predictor, state)
        if zones:
            doubted = {reading for each in findings.contradictions for reading in each.readings}
            sound = {row.reading: row.measured for row in compared if row.assessed and row.reading not in doubted}
            fitted = fit_to(sound, [zone.label for zone in zones], plies, predictor, state, run)
            refitted = {reading: predictor.predict(reading, fitted.state) for reading in sensed}
            findings = replace(findings, fitted=fitted, compared=compare(study, predicted, corrections, refitted))
        if blocks := _cyclings(cases, state):
            findings = replace(findings, fatigue=run_fatigue(study, mesh, session, blocks, run))
    return findings


def _final_loadings(model: BendingModel, cases: list[Case]) -> dict[str, Loading]:
    plans = {case.name: case.plan for case in cases if case.plan}
    planned = dict(zip(plans, model.bend(list(plans.values())), strict=True)) if plans else {}
    return {c.name: planned[c.name].loading if c.plan else c.loading for c in cases if c.loading.saddles}


def _loaded(case: Case, beam: Beam, state: State, path: Path) -> LoadedCase:
    if not case.loading.saddles:
        return LoadedCase(case, beam, case.loading.weightless, beam.at_rest, beam.at_rest)
    bent, fatigue = state.bent[case.name, 1.0], case.entry.fatigue
    with at(path, "cases", case.number):
        refuse_overrun_pulleys(beam, bent.pose, bent.loading)
    return LoadedCase(case, beam, bent.loading, bent.pose, state.bent[case.name, fatigue.R if fatigue else 0.0].pose)


def _cyclings(cases: list[Case], state: State) -> list[Cycling]:
    return [
        Cycling(case.name, state.bent[case.name, 1.0].forces, state.bent[case.name, fatigue.R].forces, fatigue.cycles)
        for case in cases
        if (fatigue := case.entry.fatigue) and fatigue.progressive and case.loading.saddles
    ]


def _contradictions(
    study: Settings, loaded: list[LoadedCase], readings: list[Reading], compared: list[Compared]
) -> list[Contradiction]:
    loadings, measured = {each.case.name: each.loading for each in loaded}, [r for r in readings if r.measured]
    found = [
        contradiction
        for each in loaded
        if each.case.to_meet and each.case.target and not each.case.plan and not each.case.spectra
        for contradiction in doubts.target_against_loads(
            each.case.name, each.beam, each.pose, each.loading, each.case.target
        )
    ]
    found += [*doubts.copied_records(measured, loadings), *doubts.repeated_readings(measured)]
    if study.tare:
        found += [*doubts.falling_with_load(measured), *doubts.out_of_order(measured, loadings)]
    return found + list(doubts.moments_against_loads({row.reading: row.predicted for row in compared if row.outside}))


def _state_method(study: Settings, readings: list[Reading], notes: Notes) -> None:
    loaded = [case for case in study.cases if case.saddles]
    if study.synthetic:
        notes.warn("The measurements are synthetic: they come from no real test.")
    if not study.blade:
        notes.assume("There is no blade, so only moments are predicted, on a straight beam with no weight of its own.")
        if any(case.fatigue and case.fatigue.progressive for case in loaded):
            notes.assume("Without a blade, fatigue cycles are not run: what they do to the plies is not assessed.")
    elif loaded:
        notes.assume(
            "Saddles bring in their loads without distorting the section, and add no stiffness. The blade is elastic. "
            "Buckling of panels and flattening of sections are not assessed."
        )
        notes.assume(
            "Deflections may be large. A force keeps its direction, or follows its cable if it has a pulley."
            if study.large_deflection
            else "Deflections are small: loads act on the unbent blade."
        )
        _state_rig(study, readings, notes)
    if any(reading.sensor.mode for reading in readings):
        notes.assume("Frequencies are those of the bare blade on a rigid root, without saddles and air.")
    if any(reading.measured for reading in readings):
        notes.assume(
            f"A reading below {100 * SMALL_SHARE:g} % of the largest of its kind in its case may miss by as much as "
            f"one of that size, and counts so in means and charts.{' Signs are ignored.' * study.magnitudes}"
        )
        state_defaults(study.tolerance, "tolerance", notes, {"default": ""})
        state_defaults(study.accuracy, "accuracy", notes, {"share": ""})


def _state_rig(study: Settings, readings: list[Reading], notes: Notes) -> None:
    loaded = [case for case in study.cases if case.saddles]
    if not study.own_weight:
        notes.assume("The weight of the blade and of its saddles is left out.")
    else:
        zero = "Sensors were zeroed under that weight." if study.tare else "Sensors read from the weightless blade."
        notes.assume(f"The blade carries its own weight and its saddles'. {zero}")
        if downwards := [case.label for case in loaded if not case.up]:
            notes.assume(f"No side is named as 'up' in {', '.join(downwards)}, so the saddles pull downwards.")
    turning = {r.case for r in readings if r.of_the_rig and r.measured}
    turning |= {case.label for case in loaded if case.root_rotation is not None or study.root_stiffness}
    if turning:
        notes.assume(
            f"The root's own motion is taken out of the measurements of {', '.join(sorted(map(str, turning)))}."
        )
    if rigid := [case.label for case in loaded if case.label not in turning]:
        notes.assume(f"The root is taken as rigid in {', '.join(rigid)}.")

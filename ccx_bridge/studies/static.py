"""A clamped blade under static loads: deflection, ply stresses, failure criteria, and progressive failure."""

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from ..arrays import Floats
from ..design.envelope import Resistance
from ..errors import SolverError
from ..fatigue.progressive_failure import ProgressiveFailure, follow_increments, load_to_failure
from ..fatigue.structure import Structure
from ..files.schema import Entry
from ..files.units import Number, PositiveNumber
from ..files.writing import write_text
from ..loads.nodal import LoadCase, resultant
from ..materials.audit import state_sudden_loss
from ..materials.card import Progression
from ..materials.laws import PLY_STRESSES, new_states
from ..materials.material import MODES
from ..mesh.blade_mesh import BladeMesh
from ..mesh.motion import section_motion
from ..notes import Notes
from ..report import outcome as show
from ..report.frd import convert_frd
from ..report.paraview import write_vtu
from ..solver.deck import Model, deck, linear_step, newton_step
from ..solver.job import run_deck, try_deck
from ..solver.results import increments
from ..solver.session import Session, Solution, open_session
from ..strength.failure_indices import Criterion, hashin_indices, other_indices
from ..strength.local_failures import local_indices
from ..strength.resultants import shell_resultants
from ..strength.stresses import assessed_stress, with_core_shear
from ..strength.utilisation import PARTS, under_one_load
from .applied_loads import Loads, load_case, load_stations, with_loads
from .blade_study import BladeStudy, study_blade
from .bond_lines import bond_line_check, with_bond_loads
from .checks import Check, with_checks, with_errors, with_raw_peaks
from .damage_views import (
    COLLAPSE_STIFFNESS,
    CollapseStiffness,
    failure_field,
    failure_place,
    state_collapse,
    stiffness_chart,
)
from .dossier import resultant_fields, resultant_table, with_dossier
from .folder import ResultsFolder
from .local_checks import state_local_checks, state_puck, ultimate_checks
from .mesh_views import material_table, model_summary, ply_columns, thickness_field, worst_by_row
from .meshing import Mesher, state_stress_length
from .partial_factors import NamedSet, on_loads, under_given_loads, with_factors
from .refinement import refined, with_refinement
from .remedy import with_remedy
from .study import Run
from .wording import readable

CRITERIA = {
    "hashin": "Hashin",
    "tsai_wu": "Tsai-Wu",
    "tsai_hill": "Tsai-Hill",
    "max_stress": "Maximum stress",
    "max_strain": "Maximum strain",
    "core_shear": "Core shear",
    "puck": "Puck",
}
LINEAR_DEFLECTION = 0.2  # of the length: there a linear cantilever deflects 4 % too much


class Progressive(Entry):
    up_to: PositiveNumber | None = None
    step: Annotated[Number, Field(ge=0.001, le=0.5)] = 0.02
    collapse_stiffness: CollapseStiffness = COLLAPSE_STIFFNESS


class Settings(BladeStudy):
    loads: Loads
    large_deflection: bool = False
    progressive: Annotated[
        Progressive | None, BeforeValidator(lambda v: {} if v is True else None if v is False else v)
    ] = None
    frd: bool = False
    criterion: Criterion = "hashin"
    partial_factors: NamedSet = None
    remedy: bool = True


def analyse(study: Settings, run: Run, results: ResultsFolder) -> show.Outcome:
    blade = study_blade(study, run)
    mesher = Mesher(study, blade, run, load_stations(study.loads, blade))
    _case(study, mesher.usual, run)
    folder = results.begin()
    run.notes.assume("Failure indices are the load over the load at failure. Interlaminar stresses are not assessed.")
    factors = under_given_loads(study.partial_factors, run.notes)

    def solved(mesh: BladeMesh, folder: Path, stack: ExitStack) -> tuple[tuple[Session, Solution], list[Check]]:
        session = stack.enter_context(open_session(Model.clamped(mesh), folder / "model.inp"))
        solution = session.solve(new_states(mesh.point_count), _case(study, mesh, run).nodal(mesh)[None])
        return (session, solution), checks_of(mesh, assessed_stress(mesh, solution.stress[:, :, 0]), solution)

    def checks_of(mesh: BladeMesh, stress: Floats, solution: Solution) -> list[Check]:
        return _checks(mesh, stress, solution, Resistance(study.criterion, factors))

    with ExitStack() as stack:
        last = refined(mesher, lambda mesh, own: solved(mesh, folder, own), stack)
        mesh, (session, solution) = last.mesh, last.found
        state_stress_length(mesh, run.notes)
        state_local_checks(mesh, run.notes)
        state_puck(mesh, run.notes)
        run.notes.assume(f"The checks of plies are by the criterion '{study.criterion}'.")
        model, case = Model.clamped(mesh), _case(study, mesh, run)
        elastic = deck(model, [newton_step(case, 4, large=True) if study.large_deflection else linear_step(case)])
        write_text(folder / "elastic.inp", elastic)
        moved, stress, root = solution.displacements[0], solution.stress[:, :, 0], -solution.reactions[0]
        if study.large_deflection:
            run.progress("Solving with large deflection", 0.2)
            moved, stress = _large_deflection(model, case, folder / "large.inp")
            root = resultant(mesh.nodes + moved, case.nodal(_moved(mesh, moved)))
            run.notes.assume("Forces keep their direction as the blade bends; pressure follows the surface.")
        else:
            run.notes.assume("Deflections are small: neither buckling nor centrifugal stiffening is included.")
        outcome = with_loads(_outcome(mesh, moved, stress, root), study.loads, mesh, study.load_factor)
        if mesh.bonds and solution.bonds is not None:
            outcome = with_bond_loads(outcome, mesh.bonds, solution.bonds[0])
            run.notes.assume("The bond lines' tractions are those of the linear solve of the new blade.")
        if study.progressive:
            result = _progressive(study, study.progressive, model, case, session, run, folder)
            outcome = _with_progressive_failure(outcome, mesh, result)
    checks = with_errors(checks_of(mesh, assessed_stress(mesh, stress), solution), last.checks)
    checks = with_raw_peaks(checks, checks_of(mesh, with_core_shear(mesh, stress), solution))
    outcome = with_refinement(with_checks(outcome, checks, "Under this load, the blade"), last.levels)
    if not study.large_deflection:
        _warn_of_large_deflection(outcome.summary, mesh.spans[-1], run.notes)
    resultants = {"": shell_resultants(mesh, stress)}
    outcome = replace(outcome, tables=outcome.tables | {"resultants": resultant_table(mesh, resultants)})
    outcome = with_factors(with_dossier(outcome, checks), factors, [*PARTS, "sandwich"], on_loads(study.load_factor))
    assert outcome.blade_map
    fields = [*outcome.blade_map.fields, *resultant_fields(resultants)]
    write_vtu(folder / "results.vtu", mesh, fields, {"displacement": moved})
    if study.remedy:
        outcome = with_remedy(outcome, mesher, last, case.nodal(mesh)[None], lambda *on: solved(*on)[1], folder)
    if study.frd:
        run.progress("Converting CalculiX's own results", 0.9)
        run_deck(folder / "elastic.inp", elastic)
        (folder / "elastic.results").unlink()
        convert_frd(folder / "elastic.frd")
    return outcome


def _case(study: Settings, mesh: BladeMesh, run: Run) -> LoadCase:
    return load_case(study.loads, mesh, run.notes, run.path, "loads").scaled(study.load_factor)


def _checks(mesh: BladeMesh, stress: Floats, solution: Solution, rule: Resistance) -> list[Check]:
    plies = under_one_load(mesh, stress, rule.criterion).scaled(rule.of_parts)
    checks = ultimate_checks(plies, [local_indices(mesh, stress, solution.displacements[0])], rule.factors)
    if mesh.bonds and solution.bonds is not None:
        checks.append(bond_line_check(mesh.bonds, solution.bonds[0], rule.factors["bond"].value))
    return checks


def _warn_of_large_deflection(summary: dict[str, Any], length: float, notes: Notes) -> None:
    rows = [{"load_factor": 1.0, "tip_deflection_m": summary["tip_deflection_m"]}, *summary.get("history", [])]
    standing = rows[:-1] if summary.get("collapse") else rows
    if beyond := [row["load_factor"] for row in standing if row["tip_deflection_m"] > LINEAR_DEFLECTION * length]:
        notes.warn(
            f"At load factor {min(beyond):.3g} the tip deflects more than {100 * LINEAR_DEFLECTION:g} % of the blade's "
            "length. That is too far for a linear solve, which also misses buckling: set large_deflection."
        )


def _moved(mesh: BladeMesh, displacements: Floats) -> BladeMesh:
    return replace(mesh, nodes=mesh.nodes + displacements)


def _large_deflection(model: Model, case: LoadCase, path: Path) -> tuple[Floats, Floats]:
    error = try_deck(path, deck(model, [newton_step(case, 4, large=True)], user=True))
    reached = list(increments(path, model.mesh))
    if error:
        share = f"{100 * reached[-1].time:.3g} %" if reached else "0 %"
        raise SolverError(f"no equilibrium was found beyond {share} of the load: a panel may be buckling. {error}")
    return reached[-1].displacements, reached[-1].stress


def _progressive(
    study: Settings, rule: Progressive, model: Model, case: LoadCase, session: Session, run: Run, folder: Path
) -> ProgressiveFailure:
    mesh = model.mesh
    assert isinstance(mesh, BladeMesh)
    structure = Structure(mesh, session, case.nodal(mesh)[None], rule.collapse_stiffness)
    state_sudden_loss(mesh.materials, run.notes)
    state_collapse(rule.collapse_stiffness, run.notes)
    first = 1 / max(float(np.nan_to_num(hashin_indices(mesh, structure.new.points.stress[:, :, 0])).max()), 1e-9)
    limit = rule.up_to or 100 * first
    result = load_to_failure(
        structure, limit, rule.step, lambda at: run.progress(f"Failing plies at load factor {at:.3g}", 0.5)
    )
    if not study.large_deflection:
        return result
    limit = rule.up_to or 1.3 * result.history[-1]["load_factor"]
    run.progress(f"Failing plies with large deflection, up to load factor {limit:.3g}", 0.6)
    run.notes.assume(
        "With large deflection, plies fail inside CalculiX, by their strains without averaging, which is on the safe "
        "side and depends on the mesh. One that fails in a load increment loses its stiffness in the next."
    )
    path, step = folder / "progressive.inp", newton_step(case.scaled(limit), round(1 / rule.step), large=True)
    error = try_deck(path, deck(model, [step], user=True, progression=Progression()))
    result = follow_increments(structure, increments(path, mesh), limit)
    if error and not result.history:
        raise error
    if error and not result.collapse:
        reached = result.history[-1]["load_factor"]
        run.notes.warn(
            f"No equilibrium was found beyond load factor {reached:.3g}, so the collapse load is not assessed. "
            "The blade may buckle or collapse there."
        )
    return result


def _outcome(mesh: BladeMesh, moved: Floats, raw: Floats, root: Floats) -> show.Outcome:
    stress = assessed_stress(mesh, raw)
    by_mode = hashin_indices(mesh, stress)
    indices = {"hashin": np.fmax.reduce(by_mode, axis=1), **other_indices(mesh, stress)}
    worst, motion = _worst_places(mesh, indices, by_mode), section_motion(mesh, moved)
    hashin, deflection = worst["hashin"], float(np.linalg.norm(motion[-1, :3]))
    first = 1 / hashin["index"] if hashin and hashin["index"] else None
    per_ply = {name: np.fmax.reduce(mesh.by_ply(values), axis=1) for name, values in indices.items()}
    assessed = {CRITERIA[name]: values for name, values in per_ply.items() if worst[name]}
    by_ply = mesh.by_ply(raw[:, :3])
    peaks = np.take_along_axis(by_ply, np.abs(by_ply).argmax(axis=1)[:, None], axis=1)[:, 0]
    fields = [
        show.Field("Hashin index", np.fmax.reduce(mesh.by_ply(by_mode), axis=1), readable(MODES), limit=1),
        *(
            show.Field(f"{name} index", values, limit=1)
            for name, values in assessed.items()
            if name != CRITERIA["hashin"]
        ),
        show.Field("Stress magnitude (MPa)", np.abs(peaks) / 1e6, PLY_STRESSES[:3], meaning="Raw peak stress (MPa)"),
        thickness_field(mesh),
    ]
    return show.Outcome(
        summary=model_summary(mesh)
        | {"tip_deflection_m": deflection, "tip_displacement_m": motion[-1, :3].tolist()}
        | {"tip_twist_deg": motion[-1, 3], "root_force_n": root[:3].tolist(), "root_moment_nm": root[3:].tolist()}
        | {"failure_indices": worst, "first_failure_load_factor": first},
        verdict=[*_failure_verdict(worst), f"The tip deflects {deflection:.4g} m and twists {motion[-1, 3]:.3g}°."],
        figures={
            "Tip deflection": f"{deflection:.4g} m",
            "Root bending moment": f"{show.rounded(np.hypot(*root[3:5]) / 1e3, 4)} kN·m",
            "Load factor at first failure": show.rounded(first) if first else "not assessed",
        },
        tables={
            "deflection": {"span_m": mesh.spans} | dict(zip(("x_m", "y_m", "z_m", "twist_deg"), motion.T, strict=True)),
            "criteria": show.as_columns([{"criterion": CRITERIA[name], **(row or {})} for name, row in worst.items()]),
            "plies": ply_columns(mesh)
            | {f"{name}_pa": peaks[:, k] for k, name in enumerate(PLY_STRESSES[:3])}
            | per_ply
            | {"raw_hashin": np.fmax.reduce(mesh.by_ply(hashin_indices(mesh, raw)), axis=(1, 2))},
            "materials": material_table(mesh),
        },
        shown={"criteria": "Worst places", "materials": "Materials"},
        charts=_charts(mesh, motion, assessed),
        blade_map=show.BladeMap(mesh, fields, {"Deflected": moved}),
    )


def _worst_places(mesh: BladeMesh, indices: dict[str, Floats], by_mode: Floats) -> dict[str, Any]:
    """By criterion; None where it is not assessed."""
    worst: dict[str, Any] = dict.fromkeys(indices)
    for name, values in indices.items():
        if not np.isnan(values).all():
            point = int(np.nanargmax(values))
            mode = {"mode": MODES[int(np.nanargmax(by_mode[point]))]} if name == "hashin" else {}
            worst[name] = {"index": float(values[point]), **mesh.point_place(point), **mode}
    return worst


def _failure_verdict(worst: dict[str, Any]) -> list[str]:
    """Hashin's criterion decides, but the reader hears of any other that is reached."""
    lines = ["Ply failure is not assessed, for want of strengths."]
    if hashin := worst["hashin"]:
        state = "Plies fail" if hashin["index"] > 1 else "No ply fails"
        lines = [f"{state}: the largest Hashin index is {hashin['index']:.3g}, {show.in_words(hashin)}."]
    reached = [name for name, place in worst.items() if place and place["index"] > 1]
    return lines + [
        f"{CRITERIA[name]} gives failure: its index is {worst[name]['index']:.3g} {show.in_words(worst[name])}."
        for name in reached
        if name == "core_shear" or "hashin" not in reached
    ]


def _charts(mesh: BladeMesh, motion: Floats, indices: dict[str, Floats]) -> list[show.Chart]:
    bending = {"flapwise": (mesh.spans, motion[:, 0]), "edgewise": (mesh.spans, motion[:, 1])}
    by_row = {name: worst_by_row(mesh, values) for name, values in indices.items()}
    charts = [show.Chart("Deflection", "Span (m)", "Deflection (m)", bending)]
    return charts + [show.Chart("Largest failure index", "Span (m)", "Index (1 at failure)", by_row, limit=1)] * bool(
        by_row
    )


def _with_progressive_failure(outcome: show.Outcome, mesh: BladeMesh, result: ProgressiveFailure) -> show.Outcome:
    assert outcome.blade_map
    history, last = show.as_columns(result.history), result.history[-1]["load_factor"]
    collapse = {"load_factor": last, "reason": result.collapse} if result.collapse else None
    ending = (
        f"collapses at load factor {last:.3g}: {result.collapse}" if collapse else f"holds up to load factor {last:.3g}"
    )
    start = (
        f" the first ply fails at load factor {result.failures.first_when:.3g}, and" if result.failures.first else ""
    )
    standing = len(result.history) - bool(collapse)  # a collapsed blade's deflection means nothing
    curve = [0, *history["tip_deflection_m"][:standing]], [0, *history["load_factor"][:standing]]
    fields = [failure_field(mesh, result.failures, "Load factor at failure"), *outcome.blade_map.fields]
    return replace(
        outcome,
        summary=outcome.summary
        | {"collapse_load_factor": collapse and last, "collapse": collapse, "history": result.history}
        | {"first_failure": failure_place(mesh, result.failures, "load_factor")},
        verdict=[*outcome.verdict, f"Under a rising load{start} the blade {ending}."],
        figures=outcome.figures | {"Load factor at collapse": f"{last:.3g}" if collapse else "not reached"},
        tables=outcome.tables | {"history": history},
        charts=[
            *outcome.charts,
            show.Chart(
                "Load against deflection", "Tip deflection (m)", "Load factor", {"": curve}, style="lines+markers"
            ),
            stiffness_chart(history, "load_factor", "Load factor"),
        ],
        blade_map=replace(outcome.blade_map, fields=fields),
    )

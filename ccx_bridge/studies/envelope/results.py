"""An envelope as figures, tables and charts."""

from typing import Any

import numpy as np

from ...arrays import Floats
from ...design.cases import CASES, Situations
from ...design.envelope import GoverningBuckle
from ...design.governing import CASE_TOLERANCE, CUTS, TOLERANCE
from ...mesh.motion import element_motion
from ...mesh.shell import POINTS_PER_PLY
from ...notes import Notes
from ...report import outcome as show
from ...strength.utilisation import STATIC_MODES
from ..buckling import LINEAR_BUCKLING, check_buckle, how
from ..dossier import resultant_table
from ..local_checks import state_puck
from ..mesh_views import material_table, model_summary, ply_columns, thickness_field, worst_by_row
from ..meshing import state_stress_length
from ..wording import in_a_row
from .basis import Basis
from .figures import Envelope, figures_of, largest

Row = dict[str, Any]
FLEXIBLE = 0.15  # tip deflection over length
SECTION_LOADS = ("fx_n", "fy_n", "fz_n", "mx_nm", "my_nm", "mz_nm")
CRITERIA = {
    "hashin": "Hashin",
    "puck": "Puck",
    "tsai_wu": "Tsai-Wu",
    "tsai_hill": "Tsai-Hill",
    "max_stress": "maximum stress",
    "max_strain": "maximum strain",
}


def _case_rows(basis: Basis, envelope: Envelope) -> list[Row]:
    """A case has a buckling factor only if its own worst instants were solved. Any other is not its lowest."""
    instants, statics, rows = envelope.demands.instants, envelope.statics, []
    buckles = envelope.every_buckle if basis.buckling == "every_case" else list(filter(None, [envelope.first_buckle]))
    for name in dict.fromkeys(instants.case.tolist()):
        own = instants.case == name
        edge, flap = np.abs(envelope.demands.forces[own, 0, 3:5]).max(axis=0).tolist()
        rows.append(
            {"case": name, "about": CASES[name].about, "load_factor": float(instants.factor[own][0])}
            | figures_of(statics, own[statics.solved], [buckle for buckle in buckles if own[buckle.instant]])
            | {"root_flap_nm": flap, "root_edge_nm": edge}
        )
    return rows


def _instant_rows(envelope: Envelope) -> list[Row]:
    statics = envelope.statics
    return [
        envelope.demands.instants.state(instant)
        | {"failure_index": largest(statics.index[k]), "tip_deflection_m": statics.tip[k]}
        | dict(zip(SECTION_LOADS, statics.root[k], strict=True))
        for k, instant in enumerate(statics.solved)
    ]


def _buckle_place(envelope: Envelope, buckle: GoverningBuckle) -> Row:
    element = int(element_motion(envelope.mesh, buckle.mode.shape).argmax())
    return envelope.demands.instants.state(buckle.instant) | envelope.mesh.place(element)


def _buckle_rows(envelope: Envelope) -> list[Row]:
    buckles = sorted(envelope.every_buckle, key=lambda buckle: buckle.mode.value)
    return [
        {"buckling_factor": buckle.mode.value, "kind": buckle.mode.kind} | _buckle_place(envelope, buckle)
        for buckle in buckles
    ]


def _governing(envelope: Envelope, criterion: str) -> dict[str, Row]:
    """For each check, the instant that governs it, and the place."""
    mesh, statics, state = envelope.mesh, envelope.statics, envelope.demands.instants.state
    found = {}
    if not np.isnan(statics.index).all():
        instant, ply = np.unravel_index(np.nanargmax(statics.index), statics.index.shape)
        found["strength"] = state(statics.solved[instant]) | mesh.point_place(int(ply) * POINTS_PER_PLY)
        mode = STATIC_MODES[np.nanargmax(statics.worst.values[ply])]
        if criterion in ("hashin", "puck") or mode == "core_shear":
            found["strength"]["mode"] = mode
    if buckle := envelope.first_buckle:
        found["buckling"] = _buckle_place(envelope, buckle)
    found["tip_deflection"] = state(statics.solved[statics.tip.argmax()])
    if not np.isnan(statics.tower).all():
        found["towards_tower"] = state(statics.solved[np.nanargmax(statics.tower)])
    return found


def _headline(usage: dict[str, float]) -> str:
    if not usage:
        return "Nothing can be checked: the blade has no strengths, and no limit is given."
    failed, passed = ([name for name, share in usage.items() if (share > 1) == fails] for fails in (True, False))
    parts = [f"{verb} in {in_a_row(names)}" for verb, names in (("fails", failed), ("passes", passed)) if names]
    skipped = [name for name in ("strength", "buckling") if name not in usage]
    skipped += ["deflection"] * usage.keys().isdisjoint({"tip deflection", "tower clearance"})
    return f"The blade {', and '.join(parts)}." + f" Not checked: {in_a_row(skipped)}." * bool(skipped)


def _under(place: Row) -> str:
    return f"under {place['case']} ({CASES[place['case']].about})"


def _verdict(basis: Basis, envelope: Envelope, governing: dict[str, Row], to_failure: list[Row]) -> list[str]:
    lines, (index, buckling, tip, tower) = [_headline(envelope.usage(basis.limits))], envelope.figures.values()
    if place := governing.get("strength"):
        lines.append(f"The largest failure index is {index:.3g}, {_under(place)}: {show.in_words(place)}.")
    if (place := governing.get("buckling")) and (first := envelope.first_buckle):
        lines.append(
            f"The lowest buckling factor is {buckling:.3g}{how(first.mode)}, {_under(place)}, {show.in_words(place)}."
        )
    allowed = f"{basis.limits.tip_deflection:.3g} m is allowed" if basis.limits.tip_deflection else "no limit is given"
    lines.append(f"The tip deflects by {tip:.3g} m, {_under(governing['tip_deflection'])}; {allowed}.")
    if clearance := basis.limits.tower_clearance:
        lines.append(f"It moves {tower:.3g} m towards the tower, which is {clearance:.3g} m away.")
    for row in (row for row in to_failure if row["first_failure_g"]):
        collapse = f"collapses at {row['collapse_g']:.3g} g" if row["collapse_g"] else "does not collapse"
        lines.append(
            f"Pulled towards its {row['towards']}, it first fails at {row['first_failure_g']:.3g} g and {collapse}."
        )
    return lines


def _state_method(basis: Basis, envelope: Envelope, is_rigid: bool, notes: Notes) -> None:
    notes.assume(
        f"Of {len(envelope.demands.instants):,} instants, the shell is solved for the {len(envelope.statics.solved)} "
        f"that come within {100 * TOLERANCE:g} % of the extreme section forces, and within {100 * CASE_TOLERANCE:g} % "
        "of each case's. Deflections are small, without centrifugal stiffening. Fatigue is not assessed."
    )
    notes.assume(
        f"A failure index is the load over that at first ply failure ({CRITERIA[basis.criterion]}, or core shear)."
    )
    running = envelope.demands.instants[envelope.statics.solved]
    bent = envelope.statics.tip / (running.factor * basis.safety.deflection * envelope.mesh.spans[-1])
    if is_rigid and (share := (bent * (running.speed > 0)).max()) > FLEXIBLE:
        notes.warn(
            f"Without partial factors the running blade bends by {100 * share:.0f} % of its length. A blade this "
            "flexible sheds load as it bends and twists, so the rigid rotor's loads and deflections are too high."
        )
    state_stress_length(envelope.mesh, notes)
    if basis.criterion == "puck":
        state_puck(envelope.mesh, notes)
    if not (buckle := envelope.first_buckle):
        notes.assume("Buckling is not assessed.")
        return
    notes.assume(
        f"{LINEAR_BUCKLING} It is solved for {len({buckle.instant for buckle in envelope.buckles})} instants, which "
        f"come within {100 * envelope.missed_by_buckling:.0f} % of the extreme bending moments in every direction."
        + " For each case's own factor, set 'buckling: every_case'."
        * (basis.buckling == "governing")
    )
    check_buckle(envelope.mesh, buckle.mode, notes)


def _load_table(envelope: Envelope) -> show.Table:
    """The design loads along the blade, over all instants."""
    forces, table = envelope.demands.forces, {"span_m": envelope.mesh.blade.shape.span(CUTS)}
    for k, name in enumerate(SECTION_LOADS):
        table |= {f"least_{name}": forces[..., k].min(axis=0), f"largest_{name}": forces[..., k].max(axis=0)}
    return table


def _charts(envelope: Envelope, loads: show.Table) -> list[show.Chart]:
    mesh, statics, cases = envelope.mesh, envelope.statics, envelope.demands.instants.case
    among = {name: cases[statics.solved] == name for name in dict.fromkeys(cases.tolist())}
    indices = {name: worst_by_row(mesh, np.fmax.reduce(statics.index[own])) for name, own in among.items()}
    sideways = np.linalg.norm(statics.motion[..., :2], axis=2)
    moments = {
        f"{end} {way}": (loads["span_m"], loads[f"{end}_{key}_nm"] / 1e3)
        for way, key in (("flapwise", "my"), ("edgewise", "mx"))
        for end in ("largest", "least")
    }
    deflections = {name: (mesh.spans, sideways[own].max(axis=0)) for name, own in among.items()}
    return [
        show.Chart("Largest failure index in each case", "Span (m)", "Failure index", indices, limit=1),
        show.Chart("Largest deflection in each case", "Span (m)", "Deflection (m)", deflections),
        show.Chart("Design bending moments", "Span (m)", "Moment (kN·m)", moments),
    ]


def _blade_map(envelope: Envelope) -> show.BladeMap:
    mesh = envelope.mesh
    fields, shapes = [show.Field("Failure index", np.fmax.reduce(envelope.statics.index), limit=1)], {}
    if buckle := envelope.first_buckle:
        name, sizes = f"First buckle: factor {buckle.mode.value:.3g}", element_motion(mesh, buckle.mode.shape)
        fields.append(show.Field(name, sizes / sizes.max(), per="element"))
        shapes[name] = 0.05 * float(mesh.blade.shape.chord.values.max()) * buckle.mode.shape
    return show.BladeMap(mesh, [*fields, thickness_field(mesh)], shapes)


def resultant_bounds(envelope: Envelope) -> dict[str, Floats]:
    return dict(zip(("least", "largest"), envelope.statics.resultants, strict=True))


def envelope_outcome(
    basis: Basis, envelope: Envelope, situations: Situations, to_failure: list[Row], notes: Notes
) -> show.Outcome:
    _state_method(basis, envelope, not situations.flexing, notes)
    mesh, statics = envelope.mesh, envelope.statics
    cases, governing, loads = _case_rows(basis, envelope), _governing(envelope, basis.criterion), _load_table(envelope)
    index, buckling, tip, _ = envelope.figures.values()
    conditions = situations.conditions
    wind = {"reference_m_s": conditions.reference_wind, "intensity": conditions.intensity}
    wind |= {"gust_50_years_m_s": conditions.gust_50_years, "gust_1_year_m_s": conditions.gust_1_year}
    extra = {"to_failure": to_failure} if to_failure else {}
    checks = [{"check": name.replace("_", " ")} | row for name, row in governing.items()]
    rows = {"cases": cases, "governing": checks, "instants": _instant_rows(envelope)}
    rows |= {"buckling": _buckle_rows(envelope), "to_failure": to_failure}
    return show.Outcome(
        summary=model_summary(mesh)
        | {"passes": envelope.passes(basis.limits), **envelope.figures}
        | {"governing": governing, "cases": cases, "wind": wind, **extra},
        verdict=_verdict(basis, envelope, governing, to_failure),
        figures={
            "Failure index (at most 1)": f"{index:.3g}" if index else "not assessed",
            "Buckling factor (at least 1)": f"{buckling:.3g}" if buckling else "not assessed",
            "Tip deflection": f"{tip:.3g} m",
            "Mass": f"{show.rounded(mesh.mass, 4)} kg",
        },
        tables={name: show.as_columns(own) for name, own in rows.items() if own}
        | {
            "design_loads": loads,
            "resultants": resultant_table(mesh, resultant_bounds(envelope)),
            "plies": ply_columns(mesh)
            | {"failure_index": np.fmax.reduce(statics.index)}
            | {"raw_failure_index": np.fmax.reduce(statics.raw.values, axis=1)},
            "materials": material_table(mesh),
        },
        shown={"cases": "Load cases", "governing": "What governs"}
        | dict.fromkeys(extra, "Weight raised to failure")
        | {"materials": "Materials"},
        charts=_charts(envelope, loads),
        blade_map=_blade_map(envelope),
    )

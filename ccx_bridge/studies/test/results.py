"""From what a test study found to its verdict, summary, tables, charts and map."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from ...materials.material import MODES
from ...report import outcome as show
from ...report.tables import MOST_ROWS
from ...rig.contradictions import Contradiction
from ...rig.sensors import MOTIONS, UNDER_LOAD
from ...strength.failure_indices import hashin_indices
from ...strength.stresses import assessed_stress
from ..mesh_views import material_table, model_summary, thickness_field
from ..wording import in_a_row, readable
from . import comparison
from .comparison import UNITS, Compared
from .fitting import Fitted
from .loaded import LoadedCase, case_sentences, is_pulled, moment_text
from .prediction import Predictor, State
from .settings import Settings


@dataclass(frozen=True)
class RigFindings:
    """Without a blade there is no `predictor` and no `state`."""

    loaded: list[LoadedCase]
    compared: list[Compared]
    contradictions: list[Contradiction]
    predictor: Predictor | None = None
    state: State | None = None
    fitted: Fitted | None = None
    fatigue: show.Outcome | None = None


def outcome_of(study: Settings, found: RigFindings) -> show.Outcome:
    cases = [each.summary() | _response(each, found) for each in found.loaded]
    assessed, fatigue = [row for row in found.compared if row.assessed], found.fatigue or show.Outcome({}, [])
    summary = model_summary(found.predictor.model.mesh) if found.predictor else {}
    summary |= {
        "synthetic": study.synthetic,
        "agrees": not any(row.outside for row in assessed) if assessed else None,
        "max_error": max((abs(row.miss) for row in assessed), default=None),
        "cases": cases,
        "readings": [row.summary() for row in found.compared],
        "contradictions": [{"kind": each.kind, "case": each.case, "text": each.text} for each in found.contradictions],
        "fit": found.fitted and _fit_summary(found.fitted),
        "fatigue_test": None,
    }
    doubted = in_a_row(list(dict.fromkeys(each.case or "the blade's data" for each in found.contradictions)))
    verdict = comparison.comparison_sentences(study, found.compared)
    verdict += [f"The records of {doubted} contradict themselves: see the warnings."] * bool(doubted)
    verdict += [*_fit_sentences(found), *fatigue.verdict, *(line for case in cases for line in case_sentences(case))]
    tables, shown = _tables(study, found, cases)
    return show.Outcome(
        summary | fatigue.summary,
        verdict or ["Nothing could be assessed: see the warnings."],
        _figures(found, cases) | fatigue.figures,
        tables | fatigue.tables,
        shown,
        [*comparison.error_chart(study, found.compared), *_case_charts(study, found), *fatigue.charts],
        _map(found),
    )


def _response(loaded: LoadedCase, found: RigFindings) -> dict[str, Any]:
    if not (found.predictor and found.state and loaded.loading.saddles):
        return {}
    mesh, name = found.predictor.model.mesh, loaded.case.name
    deflection, twist = (
        found.predictor.curve(q, mesh.spans[-1:], name, 1.0, found.state)[0] for q in ("deflection", "twist")
    )
    raw = found.state.bent[name, 1.0].stress
    indices, worst = hashin_indices(mesh, assessed_stress(mesh, raw)), None
    if not np.isnan(indices).all():
        point, mode = np.unravel_index(np.nanargmax(indices), indices.shape)
        worst = {"index": float(indices[point, mode]), **mesh.point_place(int(point)), "mode": MODES[mode]}
        worst["raw_index"] = float(np.nanmax(hashin_indices(mesh, raw)))
    return {"tip_deflection_m": float(deflection), "tip_twist_deg": float(twist), "failure_index": worst}


def _fit_summary(fitted: Fitted) -> dict[str, Any]:
    fit = fitted.fit
    return {"zones": fitted.rows(), "readings": fitted.used, "misfit_before": fit.misfit_before, "misfit": fit.misfit}


def _fit_sentences(found: RigFindings) -> list[str]:
    if not found.fitted:
        return []
    rows, assessed = found.fitted.rows(), [row for row in found.compared if row.assessed]
    known = [f"{row['factor']:.3f} ± {row['uncertainty']:.3f} in '{row['zone']}'" for row in rows if row["factor"]]
    within = sum(abs(row.miss_of(row.fitted)) <= row.allowed for row in assessed)
    lines = [f"Fitted stiffness factors: {', '.join(known)}. With them, {within} of {len(assessed)} readings agree."]
    unknown = [f"'{row['zone']}' cannot be identified: {row['not_identified']}." for row in rows if not row["factor"]]
    return lines * bool(known) + unknown


def _figures(found: RigFindings, cases: list[dict[str, Any]]) -> dict[str, str]:
    figures = {}
    if assessed := [row for row in found.compared if row.assessed]:
        figures["Within tolerance"] = f"{sum(not row.outside for row in assessed)} of {len(assessed)}"
        figures["Worst error"] = f"{100 * comparison.worst(assessed).miss:+.1f} %"
        figures["Contradictions"] = str(len(found.contradictions) or "none")
    return figures | {f"Root moment, {c['name']}": moment_text(c["root_moment_nm"]) for c in cases if is_pulled(c)}


def _table(rows: list[dict[str, Any]]) -> show.Table:
    """Without the columns that hold nothing."""
    return {
        name: cells
        for name, cells in show.as_columns(rows).items()
        if any(c == c and c not in (None, "") for c in cells)
    }


def _tables(
    study: Settings, found: RigFindings, cases: list[dict[str, Any]]
) -> tuple[dict[str, show.Table], dict[str, str]]:
    kind, compared = "Synthetic readings" if study.synthetic else "Readings", found.compared
    saddles = [
        {"case": case["name"], **row, "planned": "yes" * row["planned"], "travel_m": row["travel_m"] or None}
        for case in cases
        for row in case["saddles"]
    ]
    outside = sorted((row for row in compared if row.outside), key=lambda row: -abs(row.miss))
    sections: dict[str, tuple[str | None, list[dict[str, Any]]]] = {
        "errors": ("Errors by case and quantity", comparison.quantity_rows(study, compared)),
        "fit": ("Fitted stiffness factors", found.fitted.rows() if found.fitted else []),
        "saddles": ("Saddles", saddles),
        "equivalent_loads": (
            "Damage-equivalent test loads",
            [{"case": each.case.name, **row} for each in found.loaded for row in each.equivalent_rows()],
        ),
        "moments": (None, [row for each in found.loaded if each.loading.saddles for row in each.moment_rows()]),
        "readings": (kind if len(compared) <= MOST_ROWS else None, [row.shown() for row in compared]),
    }
    if len(compared) > MOST_ROWS:
        sections["outside"] = f"{kind} outside the tolerance, the worst first", [row.shown() for row in outside]
        for number, case in enumerate([None, *(case["name"] for case in cases)]):
            rows = [row.shown() for row in sorted(compared, key=lambda r: -r.reading.level) if row.reading.case == case]
            sections[f"readings_{number or 'blade'}"] = f"{kind} of {case or 'the blade'}", rows
    if study.synthetic:
        sections["readings"] = sections["readings"][0], [row | {"data": "synthetic"} for row in sections["readings"][1]]
    tables = {name: _table(rows) for name, (_, rows) in sections.items() if rows}
    shown = {name: heading for name, (heading, rows) in sections.items() if rows and heading}
    if found.predictor:
        tables["materials"], shown["materials"] = material_table(found.predictor.model.mesh), "Materials"
    return tables, shown


def _case_charts(study: Settings, found: RigFindings) -> Iterator[show.Chart]:
    """Each quantity of each case along the span, at the highest level at which it was read."""
    for loaded, name in product(found.loaded, UNDER_LOAD):
        rows = [r for r in found.compared if (r.reading.case, r.reading.sensor.quantity) == (loaded.case.name, name)]
        level = max((row.reading.level for row in rows), default=1.0)
        dots = _dots(study, [row for row in rows if row.reading.level == level])
        if series := dots | _curves(study, found, loaded, name, level, rows):
            _, unit, scale = UNITS[name]
            title = f"{loaded.case.name}: {name}" + f" at {100 * level:.4g} %" * (level != 1)
            scaled = {key: (x, scale * np.asarray(y)) for key, (x, y) in series.items()}
            yield show.Chart(title, "Span (m)", f"{name.capitalize()} ({unit})", scaled, dots=(*dots, "target"))


def _dots(study: Settings, rows: list[Compared]) -> dict[str, Any]:
    """Predictions are dots too, for sensors that the curves of the reference axis do not stand for."""
    sensors = [row.reading.sensor for row in rows]
    values = {"synthetic" if study.synthetic else "measured": [row.measured for row in rows]}
    if any(sensor.spot or sensor.direction is not None for sensor in sensors):
        values["predicted at sensors"] = [row.predicted for row in rows]
        values["fitted at sensors"] = [row.fitted for row in rows]
    return {name: ([sensor.span for sensor in sensors], y) for name, y in values.items() if not np.isnan(y).all()}


def _curves(
    study: Settings, found: RigFindings, loaded: LoadedCase, name: str, level: float, rows: list[Compared]
) -> dict[str, Any]:
    if name == "moment":
        is_bent = loaded.case.target or rows or loaded.loading.forces.any()
        return loaded.moment_series() if is_bent and level == 1 else {}
    is_wanted = name in MOTIONS and (rows or (name == "deflection" and loaded.loading.forces.any()))
    if not (found.predictor and found.state and is_wanted):
        return {}
    states = {"predicted": found.state} | ({"fitted": found.fitted.state} if found.fitted else {})
    spans = loaded.beam.spans
    curves = {key: found.predictor.curve(name, spans, loaded.case.name, level, state) for key, state in states.items()}
    return {key: (spans, np.abs(values) if study.magnitudes else values) for key, values in curves.items()}


def _map(found: RigFindings) -> show.BladeMap | None:
    if not (found.predictor and found.state):
        return None
    mesh = found.predictor.model.mesh
    full = {name: bent for (name, level), bent in found.state.bent.items() if level == 1}
    fields = list(found.fatigue.blade_map.fields) if found.fatigue and found.fatigue.blade_map else []
    if found.fitted:
        factors = np.array([row["factor"] or np.nan for row in found.fitted.rows()])
        per_ply = np.where(found.fitted.plies, factors[:, None], 1).prod(axis=0)
        fitted = np.where(found.fitted.plies.any(axis=0), 100 * (1 - per_ply), np.nan)
        fields.append(show.Field("Fitted stiffness loss (%)", fitted, blank="not fitted or not identified"))
    for name, bent in full.items():
        if mesh.point_strengths.any():
            indices = np.fmax.reduce(mesh.by_ply(hashin_indices(mesh, assessed_stress(mesh, bent.stress))), axis=1)
            fields.append(show.Field(f"Hashin index, {name}", indices, readable(MODES), limit=1))
        moved = 1e3 * np.linalg.norm(bent.displacements, axis=1)[mesh.elements].max(axis=1)
        fields.append(show.Field(f"Displacement, {name} (mm)", moved, per="element"))
    return show.BladeMap(mesh, [*fields, thickness_field(mesh)], {n: b.displacements for n, b in full.items()})

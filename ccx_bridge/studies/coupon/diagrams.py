"""The life model of one direction from all its S-N tests: its constants, its diagram, and how well it predicts."""

from dataclasses import asdict
from typing import Any

import numpy as np

from ...arrays import Floats
from ...coupons.life_curves import Diagram, RatioSeries
from ...errors import InputError
from ...materials.entry import MOST_CURVES, MOST_SCATTER
from ...materials.material import DIRECTIONS, MODES_OF_DIRECTION, STRENGTH_KEYS, LifeModel, SNCurve, SNCurves
from ...report.outcome import Chart, rounded
from ..findings import Finding, as_rows
from .draft import Draft, as_material

LIVES = {"10³": 1e3, "10⁴": 1e4, "10⁵": 1e5, "10⁶": 1e6, "10⁷": 1e7}
MODELS = {"curves": "the S-N curves", "goodman": "shifted Goodman", "harris": "Harris's model"}


def diagram_of(directions: tuple[str, ...], draft: Draft) -> Diagram | None:
    direction, strengths = DIRECTIONS.index(directions[0]), draft.ply().strengths
    tension, compression = (strengths[mode] for mode in MODES_OF_DIRECTION[direction])
    return Diagram(direction, tension, compression) if tension and compression else None


def life_model(series: list[RatioSeries], diagram: Diagram | None, draft: Draft, bound: bool = False) -> LifeModel:
    used = [s for s in series if not s.left_out]
    if not used:
        raise InputError("every stress ratio is left out")
    if draft.life_model == "curves":
        if len({s.ratio for s in used}) < len(used):
            raise InputError("two tests have the same direction and R: list their files in one test")
        if len(used) > MOST_CURVES:
            raise InputError(f"a card holds {MOST_CURVES} curves, not {len(used)}: use 'leave_out'")
        curves = {s.ratio: s.fit.bound if bound else s.fit.median for s in used if s.fit}
        return SNCurves(tuple(SNCurve(ratio, curve.strength, curve.slope) for ratio, curve in curves.items()))
    if not diagram:
        raise InputError(f"fitting {MODELS[draft.life_model]} needs the static strengths in tension and compression")
    mean, amplitude, life, run_out = map(
        np.concatenate, zip(*((*s.cycle, s.life, s.run_out) for s in used), strict=True)
    )
    if draft.life_model == "harris":
        return diagram.fit_harris(mean, amplitude, life, run_out, draft.wanted if bound else None)
    return diagram.fit_goodman(mean, amplitude, life, run_out)


def diagram_finding(directions: tuple[str, ...], series: list[RatioSeries], draft: Draft) -> Finding:
    name, diagram = f"Constant-life diagram, {' and '.join(directions)}", diagram_of(directions, draft)
    on_card = _on_card(directions, series, diagram, draft)
    if diagram and not draft.characteristic:
        model = life_model(series, diagram, draft)
        errors = np.concatenate([_errors(diagram, model, s) for s in series if not s.left_out])
        on_card["scatter"] = min(round(float(np.sqrt(np.mean(errors**2))), 3), MOST_SCATTER)
    for direction in directions:
        draft.material.fit("fatigue", direction, on_card)
    if not diagram:
        keys = dict.fromkeys(STRENGTH_KEYS[mode] for mode in MODES_OF_DIRECTION[DIRECTIONS.index(directions[0])])
        draft.notes.warn(f"{name}: not assessed, for want of the static strength {' or '.join(keys)}.")
        return Finding(name, "", {"direction": directions[0]})
    model = life_model(series, diagram, draft)
    rows, points, predictions = [], [], {}
    for s in (s for s in series if not s.run_out.all()):
        others = [other for other in series if other is not s]
        fitted, unseen = _errors(diagram, model, s), _unseen_errors(others, s, diagram, draft)
        rows.append(
            {"R": s.ratio, "in_the_fit": not s.left_out} | _statistics("", fitted) | _statistics("left_out_", unseen)
        )
        life = s.life[~s.run_out]
        points += as_rows(R=s.ratio, cycles=life, predicted=life * 10**fitted, predicted_left_out=life * 10**unseen)
        if np.isfinite(unseen).all():
            predictions[f"R = {s.ratio:g}"] = life, life * 10**unseen
    charts = [_diagram_chart(name, diagram, model, series)]
    verdict = f"{name}: with {MODELS[draft.life_model]}, lives typically miss by {_factors(rows, 'rms_error')}"
    if predictions:
        verdict += f"; where an R is predicted from the others alone, by {_factors(rows, 'left_out_rms_error')}"
        ends = [min(s.life.min() for s in series), max(s.life.max() for s in series)]
        title, shown = f"Each R predicted from the others, {directions[0]}", predictions | {"exact": (ends, ends)}
        labels = "Measured life (cycles)", "Predicted life (cycles)"
        charts.append(Chart(title, *labels, shown, log_x=True, log_y=True, dots=tuple(predictions)))
    return Finding(name, verdict + ".", {"direction": directions[0]}, rows, points, charts)


def _on_card(
    directions: tuple[str, ...], series: list[RatioSeries], diagram: Diagram | None, draft: Draft
) -> dict[str, Any]:
    if diagram and draft.characteristic:  # Goodman's and Harris's constants go with the strengths on the card
        strengths = as_material(draft.material.values(draft.bound)).strengths
        diagram = Diagram(diagram.direction, *(strengths[mode] for mode in MODES_OF_DIRECTION[diagram.direction]))
    return asdict(life_model(series, diagram, draft, draft.characteristic))


def _errors(diagram: Diagram, model: LifeModel, series: RatioSeries) -> Floats:
    """log10 of the predicted life over the measured one, for each failure."""
    return (diagram.log_lives(model, *series.cycle) - np.log10(series.life))[~series.run_out]


def _unseen_errors(others: list[RatioSeries], series: RatioSeries, diagram: Diagram, draft: Draft) -> Floats:
    try:
        return _errors(diagram, life_model(others, diagram, draft), series)
    except InputError:  # too little is left for a fit
        return np.full((~series.run_out).sum(), np.nan)


def _statistics(prefix: str, errors: Floats) -> dict[str, float]:
    return {
        f"{prefix}mean_error": round(float(errors.mean()), 6) + 0.0,
        f"{prefix}rms_error": float(np.sqrt(np.mean(errors**2))),
    }


def _factors(rows: list[dict[str, Any]], key: str) -> str:
    values = [10 ** min(row[key], 300) for row in rows if np.isfinite(row[key])]
    return "a factor of " + " to ".join(dict.fromkeys(rounded(value, 2) for value in (min(values), max(values))))


def _diagram_chart(name: str, diagram: Diagram, model: LifeModel, series: list[RatioSeries]) -> Chart:
    lines = {text: diagram.constant_life_line(model, life, [s.ratio for s in series]) for text, life in LIVES.items()}
    shown = {f"{text} cycles": (x / 1e6, y / 1e6) for text, (x, y) in lines.items()}
    shown["tests"] = tuple(np.concatenate(part) / 1e6 for part in zip(*(s.cycle for s in series), strict=True))
    return Chart(name, "Mean stress (MPa)", "Amplitude (MPa)", shown, dots=("tests",))

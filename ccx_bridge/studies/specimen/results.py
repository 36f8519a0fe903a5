"""A specimen's curves as a summary, tables and charts."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...arrays import Floats
from ...fracture import paris
from ...fracture.specimens import CurvePoint, first_peak
from ...fracture.vcct import RATES, growth_index, shear_mix
from ...mesh.specimen import SpecimenModel
from ...notes import Notes
from ...report import outcome as show
from .entries import Settings

FEWEST_IN_ZONE = 2
LARGE_STROKE = 0.4  # of the crack length, as in ASTM D5528
RELEASE = "Energy release rate (J/m²)"


@dataclass
class Curves:
    """`shape` is the displacements at the last static point, and `stopped` why the run ended early, if it did."""

    static: list[CurvePoint] = field(default_factory=list)
    fatigue: list[CurvePoint] = field(default_factory=list)
    shape: Floats | None = None
    stopped: str | None = None


def specimen_outcome(study: Settings, model: SpecimenModel, curves: Curves, notes: Notes) -> show.Outcome:
    peak, is_passed = first_peak(curves.static)
    outcome = _static(study, model, curves.static, peak)
    if not is_passed and not curves.stopped:
        notes.warn("The load was not yet falling when the run ended, so the peak load is the largest so far.")
    if study.type != "lap_joint" and peak.stroke > LARGE_STROKE * peak.crack:
        notes.warn("The displacement is large beside the crack length, so a real specimen would be stiffer.")
    if study.method == "vcct":
        outcome = _with_front(outcome, model, curves.static[0])
    else:
        outcome = _with_energies(outcome, model, curves.static, notes)
    if curves.shape is not None:
        outcome = replace(outcome, cuts=[_side_view(model, curves.shape)])
    if curves.fatigue:
        outcome = _with_fatigue(outcome, study, model, curves)
    return _incomplete(outcome, curves, is_passed) if curves.stopped else outcome


def _table(points: list[CurvePoint]) -> show.Table:
    columns = np.array([[p.load, p.stroke, p.crack, *p.rates] for p in points]).T
    names = ["load_n", "displacement_m", "crack_length_m", *(f"{name}_j_m2" for name in RATES)]
    return dict(zip(names, columns, strict=True))


def _rate_series(x: Any, rates: Any) -> dict[str, tuple[Any, Any]]:
    shown = {name: values for name, values in zip(RATES, rates.T, strict=True) if values.max() > 0.005 * rates.max()}
    return {
        name: (x, values) for name, values in (shown | {"G": rates.sum(axis=1)} if len(shown) > 1 else shown).items()
    }


def _static(study: Settings, model: SpecimenModel, points: list[CurvePoint], peak: CurvePoint) -> show.Outcome:
    table = _table([replace(points[0], load=0, stroke=0, rates=np.zeros(3)), *points])
    mix = float(shear_mix(peak.rates)) if model.specimen.crack else None
    strokes, cracks = 1e3 * table["displacement_m"], 1e3 * table["crack_length_m"]
    verdict = [f"The peak load is {show.rounded(peak.load, 4)} N, at a displacement of {1e3 * peak.stroke:.3g} mm."]
    if mix is not None:
        verdict[0] += f" There G is {peak.rates.sum():,.0f} J/m², and {100 * mix:.0f} % of it is shear."
    snapping = cracks[strokes < 0.97 * np.maximum.accumulate(strokes)]
    if len(snapping):
        verdict.append(
            f"The curve snaps back: even under displacement control, the crack would run to {snapping[-1]:.3g} mm."
        )
    rates = np.array([point.rates for point in points])
    return show.Outcome(
        summary={"type": study.type, "method": study.method, "complete": True, "elements": len(model.mesh.bricks)}
        | {"element_size_m": model.size, "peak_load_n": peak.load, "peak_displacement_m": peak.stroke}
        | {"stiffness_n_m": points[0].load / points[0].stroke, "mode_mix": mix, "snaps_back": bool(len(snapping))}
        | {"final_crack_length_m": points[-1].crack},
        verdict=verdict,
        figures={
            "Peak load": f"{show.rounded(peak.load, 4)} N",
            "Displacement at the peak": f"{1e3 * peak.stroke:.3g} mm",
            "Mode mix, (GII + GIII) / G": "no starter crack" if mix is None else f"{mix:.2f}",
        },
        tables={"curve": table, "specimen": _specimen_table(study, model)},
        shown={"specimen": "The specimen"},
        charts=[
            show.Chart("Load against displacement", "Displacement (mm)", "Load (N)", {"": (strokes, table["load_n"])}),
            show.Chart("Crack length", "Displacement (mm)", "Crack length (mm)", {"": (strokes, cracks)}),
            show.Chart("R-curve", "Crack growth (mm)", RELEASE, _rate_series(cracks[1:] - cracks[0], rates)),
        ],
    )


def _specimen_table(study: Settings, model: SpecimenModel) -> show.Table:
    interface = model.specimen.interface
    row: dict[str, Any] = {"type": study.type.replace("_", " "), "method": study.method}
    row |= {f"{key}_mm": 1e3 * size for key, size in study.geometry if size}
    row |= {"GIc_j_m2": interface.GIc, "GIIc_j_m2": interface.shear_toughness}
    if study.method == "cohesive":
        row |= dict(zip(("normal_strength_pa", "shear_strength_pa"), interface.strengths, strict=True))
    return show.as_columns([row])


def _side_view(model: SpecimenModel, shape: Floats) -> show.Cut:
    mesh, off_centre = model.mesh, np.abs(model.mesh.centres[:, 1] - 1e-9)
    middle = off_centre < off_centre.min() + 1e-10
    cells = 1e3 * (mesh.nodes + shape)[mesh.bricks[middle][:, [0, 1, 5, 4]]][..., [0, 2]]
    parts = [mesh.materials[number].name for number in mesh.material_of[middle]]
    title = "Stress along the specimen at the end of the static curve (MPa)"
    return show.Cut(title, "Along (mm)", "Height (mm)", cells, parts, mesh.stresses(shape)[middle, 0] / 1e6)


def _with_front(outcome: show.Outcome, model: SpecimenModel, first: CurvePoint) -> show.Outcome:
    """The front starts to move where its G is largest, before it moves as a whole."""
    assert first.front is not None
    across, rates = first.front[:, 0], first.front[:, 1:]
    indices = growth_index(model.specimen.interface, rates)
    onset, middle = indices.max() ** -0.5, np.interp(0, across, indices) ** -0.5
    table = {"across_m": across} | {f"{name}_j_m2": rates[:, k] for k, name in enumerate(RATES)} | {"index": indices}
    chart = show.Chart("Along the starter crack's front", "Across (mm)", RELEASE, _rate_series(1e3 * across, rates))
    return replace(
        outcome,
        summary=outcome.summary
        | {"onset_load_n": onset * first.load, "mid_width_load_n": middle * first.load}
        | {"mid_width_displacement_m": middle * first.stroke},
        verdict=[
            *outcome.verdict,
            f"The front first reaches Gc at {show.rounded(onset * first.load, 4)} N; "
            f"its middle at {show.rounded(middle * first.load, 4)} N.",
        ],
        tables=outcome.tables | {"front": table},
        charts=[*outcome.charts, replace(chart, style="lines+markers")],
    )


def process_zone_of(points: list[CurvePoint]) -> float:
    """Its median length while the crack runs."""
    running = [point.softening for point in points if point.crack > first_peak(points)[0].crack]
    return float(np.median(running or [points[-1].softening]))


def _with_energies(outcome: show.Outcome, model: SpecimenModel, points: list[CurvePoint], notes: Notes) -> show.Outcome:
    spent = np.diff([point.dissipated for point in points])
    forced = float(np.abs(spent[[point.forced for point in points[1:]]]).sum())
    total, zone = points[-1].dissipated, process_zone_of(points)
    if zone < FEWEST_IN_ZONE * model.size:
        notes.warn(
            f"The mesh is too coarse for the process zone, which spans {zone / model.size:.1f} elements of "
            f"{1e3 * model.size:.3g} mm. The peak load may be wrong: lower mesh.size to fit {FEWEST_IN_ZONE} in it."
        )
    share = forced / total if total > 0 else 0.0
    if share > 0.02:
        notes.warn(f"Forced steps took {100 * share:.1f} % of the dissipated energy, so the curve is rough there.")
    return replace(
        outcome,
        summary=outcome.summary
        | {"dissipated_energy_j": total, "stabilisation_energy_j": forced, "process_zone_m": zone},
        figures=outcome.figures
        | {"Process zone": f"{1e3 * zone:.2g} mm", "Energy in stabilisation": f"{100 * share:.2g} % of {total:.3g} J"},
    )


def _with_fatigue(outcome: show.Outcome, study: Settings, model: SpecimenModel, curves: Curves) -> show.Outcome:
    points, start = curves.fatigue, model.specimen.crack
    last, table = points[-1], {"cycles": np.array([p.cycles for p in points])} | _table(points)
    is_through = last.cycles < sum(block.cycles for block in study.fatigue) * (1 - 1e-9) and not curves.stopped
    grown = last.crack - start
    said = f"In {show.rounded(last.cycles, 4)} cycles the crack grows {1e3 * grown:.3g} mm"
    summary = {
        "cycles": last.cycles,
        "fatigue_growth_m": grown,
        "cycles_to_failure": last.cycles if is_through else None,
    }
    verdict = [said + (", which is as far as it is followed." if is_through else ".")]
    if study.method == "vcct":
        margin = _over_threshold(study, model, curves.static[0])
        summary["no_growth"] = margin and margin <= 1
        result = f"{'passes' if margin <= 1 else 'fails'}: G is {margin:.3g} times the threshold" if margin else None
        verdict.append(f"The no-growth check {result or 'is not assessed, for want of a threshold'}.")
    cycles, lengths = table["cycles"], table["crack_length_m"]
    charts = [show.Chart("Crack length under cycles", "Cycles", "Crack length (mm)", {"": (cycles, 1e3 * lengths)})]
    marks = np.unique(np.searchsorted(lengths, np.arange(start, last.crack, 2 * model.size)))
    marks = marks[np.append(np.diff(cycles[marks]) > 0, True)] if len(marks) else marks
    if len(marks) > 2:
        peaks = np.array([point.rates.sum() for point in points])[marks]
        rate = {"": ((peaks[1:] + peaks[:-1]) / 2, 1e3 * np.diff(lengths[marks]) / np.diff(cycles[marks]))}
        charts.append(
            show.Chart("Growth rate", "Peak G (J/m²)", "da/dN (mm per cycle)", rate, True, "markers", log_x=True)
        )
    return replace(
        outcome,
        summary=outcome.summary | summary,
        verdict=[*verdict, *outcome.verdict],
        figures={"Fatigue growth": f"{1e3 * grown:.3g} mm in {show.rounded(last.cycles, 4)} cycles"} | outcome.figures,
        tables=outcome.tables | {"fatigue": table},
        charts=[*charts, *outcome.charts],
    )


def _over_threshold(study: Settings, model: SpecimenModel, critical: CurvePoint) -> float | None:
    """The largest G of any block at the starter crack, over the threshold."""
    interface, blocks = model.specimen.interface, [block.build() for block in study.fatigue]
    shares = np.array([block.peak / (critical.load if block.is_load else critical.stroke) for block in blocks])
    worst = paris.equivalent_index(interface, shares**2, np.array([block.ratio for block in blocks])).max()
    return float(worst / threshold) if (threshold := paris.threshold_index(interface)) else None


def _incomplete(outcome: show.Outcome, curves: Curves, has_peak: bool) -> show.Outcome:
    """Keeps what had converged, and claims no peak that was not passed."""
    last = (curves.fatigue or curves.static)[-1]
    where = f"a crack of {1e3 * last.crack:.4g} mm, {show.rounded(last.load, 4)} N and {1e3 * last.stroke:.4g} mm"
    when = f" at {show.rounded(last.cycles, 4)} cycles" if curves.fatigue else ""
    said = f"INCOMPLETE: the run stopped after {where}{when}"
    unknown = {} if has_peak else dict.fromkeys(("peak_load_n", "peak_displacement_m", "mode_mix"))
    return replace(
        outcome,
        summary=outcome.summary | {"complete": False} | unknown,
        verdict=[f"{said}: {curves.stopped}.", *outcome.verdict * has_peak],
        figures=outcome.figures if has_peak else {},
        charts=[replace(chart, title=f"{chart.title} (incomplete)") for chart in outcome.charts],
    )

"""Showing the loads of a life: the root moments of each record, and how the rotor was run."""

from itertools import groupby
from typing import Any

import numpy as np

from ...arrays import Floats
from ...loads.cycles import Cycles
from ...loads.draws import Draw, sampling_error
from ...loads.nodal import resultant
from ...loads.rotor import RPM
from ...loads.unit_cases import SECONDS_PER_YEAR, Record, UnitCases, section_resultants
from ...mesh.blade_mesh import BladeMesh
from ...report.outcome import Chart, Outcome, Table, as_columns, rounded
from .loads import Service

EQUIVALENT_SLOPE = 10
MOMENTS = {"flap": 4, "edge": 3}
DRAWN = 2400  # instants


def load_outcome(service: Service) -> Outcome:
    """A row for each series or table. Equivalent ranges do the same damage at 1 Hz."""
    mesh, cases, records = service.mesh, service.cases, service.history.records
    at_root = resultant(mesh.nodes, cases.forces, mesh.blade.shape.axis_point(0.0))[:, list(MOMENTS.values())]
    usual = max(records, key=lambda record: record.repeats * (record.duration or 0))
    rows, charts, damage = [], [], np.zeros(len(MOMENTS))
    slow, by_wind = np.zeros(len(MOMENTS)), dict[float | None, list[tuple[Draw, Floats]]]()
    pairs = zip(records, (factors @ at_root for factors in cases.records()), strict=True)
    for _, group in groupby(pairs, key=lambda pair: id(pair[0]) if pair[0].duration else pair[0].name):
        own = list(group)
        yearly = np.sum([record.repeats * _damage(moments) for record, moments in own], axis=0)
        damage += yearly
        if (first := own[0][0]).draw:
            by_wind.setdefault(first.mean_wind, []).append((first.draw, yearly))
        if first.draw or service.study.recorded:
            rows.append(_row(first, np.max([np.abs(moments).max(axis=0) for _, moments in own], axis=0), yearly))
        else:
            slow += yearly
        if own[0][0] is usual and usual.duration:
            charts.append(_series_chart(usual, usual.duration, own[0][1]))
    if curve := service.simulation.curve:
        control = {"rotor speed (rpm)": curve.speed / RPM, "pitch (°)": np.degrees(curve.pitch)}
        charts.append(
            Chart("Operating curve", "Wind (m/s)", "", {name: (curve.wind, y) for name, y in control.items()})
        )
    errors = _sampling_errors(list(by_wind.values()))
    summary = {
        "loads": "recorded" if service.study.recorded else "aeroelastic" if service.simulation.aeroelastic else "rigid",
        "root_equivalent_range_nm": dict(zip(MOMENTS, _equivalent(damage, SECONDS_PER_YEAR).tolist(), strict=True)),
        "unit_load_cases": len(cases.forces),
        "sampling_error": errors,
        "slow_cycle_share": dict(zip(MOMENTS, (slow / damage).tolist(), strict=True)) if slow.any() else None,
    }
    shown = {"wind_bins": "Recorded files" if service.study.recorded else "Wind bins"}
    along = _along_span(mesh, cases)
    series = {f"{name}wise": (along["span_m"], along[f"{name}_del_nm"] / 1e3) for name in MOMENTS}
    title = f"Damage-equivalent loads, at 1 Hz and slope {EQUIVALENT_SLOPE}"
    charts.append(Chart(title, "Span (m)", "Range (kN·m)", series, style="lines+markers"))
    tables = {"wind_bins": as_columns(rows), "dels": along}
    return Outcome(summary, _said(errors), tables=tables, shown=shown | {"dels": title}, charts=charts)


def _along_span(mesh: BladeMesh, cases: UnitCases) -> Table:
    """At the stations nearest to each tenth of the span."""
    rows = np.unique(np.abs(mesh.spans[:-1, None] - mesh.spans[-1] * np.arange(10) / 10).argmin(axis=0))
    moments = section_resultants(mesh, cases.forces)[:, rows][..., list(MOMENTS.values())].reshape(
        len(cases.forces), -1
    )
    yearly = [
        repeats * _damage(factors @ moments) for repeats, factors in zip(cases.repeats, cases.records(), strict=True)
    ]
    ranges = _equivalent(np.sum(yearly, axis=0), SECONDS_PER_YEAR).reshape(len(rows), -1)
    return {"span_m": mesh.spans[rows]} | {f"{name}_del_nm": own for name, own in zip(MOMENTS, ranges.T, strict=True)}


def _sampling_errors(classes: list[list[tuple[Draw, Floats]]]) -> dict[str, float] | None:
    """Of the root's equivalent ranges. None without simulated wind, or with one record in a bin."""
    errors = {}
    for k, name in enumerate(MOMENTS):
        own = [[(draw, float(damage[k])) for draw, damage in draws] for draws in classes]
        if (error := sampling_error(own, is_rated=name == "flap")) is None:
            return None
        errors[name] = error
    return errors


def _said(errors: dict[str, float] | None) -> list[str]:
    if not errors:
        return []
    flap, edge = (rounded(100 * errors[name], 2) for name in MOMENTS)
    return [f"The wind's sampling leaves {flap} % in the root's flapwise DEL, and {edge} % in its edgewise one."]


def _damage(moments: Floats) -> Floats:
    return (
        np.array([Cycles.of(each).damage_equivalent_load(EQUIVALENT_SLOPE, 1) for each in moments.T])
        ** EQUIVALENT_SLOPE
    )


def _equivalent(damage: Floats, cycles: float) -> Floats:
    return (damage / (cycles or np.nan)) ** (1 / EQUIVALENT_SLOPE)


def _row(record: Record, largest: Floats, yearly: Any) -> dict[str, Any]:
    """What has no duration is spread over the year."""
    seconds = record.repeats * record.duration if record.duration else SECONDS_PER_YEAR
    row: dict[str, Any] = {"file": record.name} if record.name else {}
    row |= {"mean_wind_m/s": record.mean_wind, "hours_per_year": seconds / 3600 if record.duration else None}
    for name, peak, equivalent in zip(MOMENTS, largest, _equivalent(yearly, seconds), strict=True):
        row |= {f"largest_root_{name}_kNm": peak / 1e3, f"equivalent_{name}_range_kNm": equivalent / 1e3}
    return row


def _series_chart(record: Record, duration: float, moments: Floats) -> Chart:
    seconds = np.arange(len(moments))[:DRAWN] * duration / len(moments)
    series = {name: (seconds, values[:DRAWN] / 1e3) for name, values in zip(MOMENTS, moments.T, strict=True)}
    title = f"Root moments in {record.name}" if record.name else f"Root moments at {record.mean_wind:.3g} m/s"
    return Chart(title, "Time (s)", "kN·m", series)

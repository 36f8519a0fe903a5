"""The part of an outcome that one test or one method contributes, and the sum of such parts."""

import math
import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..report.outcome import BladeMap, Chart, Outcome, Table, as_columns

MOST_POINTS = 600


@dataclass(frozen=True)
class Finding:
    """`rows` are shown in the report and go into the summary; `points` are only written, as a table."""

    name: str
    verdict: str
    summary: dict[str, Any] = field(default_factory=dict)
    rows: list[dict[str, Any]] = field(default_factory=list)
    points: list[dict[str, Any]] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)


def combined(
    findings: list[Finding], summary: dict[str, Any], figures: dict[str, str], blade_map: BladeMap | None = None
) -> Outcome:
    tables, shown = {}, {}
    for number, finding in enumerate(findings, 1):
        file = f"{number}-" + re.sub(r"\W+", "-", finding.name.lower()).strip("-")[:60]
        if finding.rows:
            tables[file], shown[file] = _filled_columns(finding.rows), finding.name
        if finding.points:
            tables[f"{file}-points"] = as_columns(finding.points)
    verdict = [line for finding in findings for line in finding.verdict.splitlines()]
    charts = [chart for finding in findings for chart in finding.charts]
    return Outcome(for_json(summary), verdict, figures, tables, shown, charts, blade_map)


def _filled_columns(rows: list[dict[str, Any]]) -> Table:
    return {
        name: [("yes" if value else "no") if isinstance(value, bool) else value for value in values]
        for name, values in as_columns(for_json(rows)).items()
        if any(value is not None for value in values)
    }


def for_json(value: Any) -> Any:
    """With plain numbers, and None for those that are not finite."""
    if isinstance(value, dict):
        return {key: for_json(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return [for_json(part) for part in value]
    if isinstance(value, np.generic | np.ndarray):
        return for_json(value.tolist())
    return None if isinstance(value, float) and not math.isfinite(value) else value


def as_rows(**columns: Any) -> list[dict[str, Any]]:
    """Columns of one length, or single values that stand in every row."""
    arrays = np.broadcast_arrays(*map(np.asarray, columns.values()))
    return [dict(zip(columns, row, strict=True)) for row in zip(*(array.tolist() for array in arrays), strict=True)]


def thinned(x: Any, y: Any) -> tuple[Any, Any]:
    """A long record for a chart, with its peak."""
    rows = np.union1d(np.linspace(0, len(x) - 1, min(len(x), MOST_POINTS)).astype(int), [np.nanargmax(y)])
    return x[rows], y[rows]

"""The report: one HTML file that needs no network."""

import math
from pathlib import Path
from typing import Any

import numpy as np
from jinja2 import Environment, FileSystemLoader
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from .. import __version__
from ..notes import Notes
from .colours import scale_for
from .outcome import BladeMap, Chart, Cut, Field, Outcome
from .tables import printed

ASSETS = Path(__file__).with_name("assets")


def render(
    title: str,
    outcome: Outcome,
    notes: Notes,
    files: list[str],
    provenance: dict[str, Any] | None = None,
    blade_map: dict[str, Any] | None = None,
) -> str:
    """`provenance` has the run's `date` and its `inputs`. `blade_map` is the outcome's map_data, if that is at hand."""
    environment = Environment(loader=FileSystemLoader(ASSETS), autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters["printed"] = printed
    # The page has a box for each chart and cut, which names it by its place in these lists.
    charts = [*outcome.charts, *(chart for part in outcome.parts for chart in part.charts)]
    cuts = [*outcome.cuts, *(cut for part in outcome.parts for cut in part.cuts)]
    numbers = {id(drawn): number for own in (charts, cuts) for number, drawn in enumerate(own)}
    environment.filters["number"] = lambda drawn: numbers[id(drawn)]
    return environment.get_template("page.html").render(
        title=title,
        version=__version__,
        provenance=provenance or {},
        outcome=outcome,
        notes=notes,
        files=files,
        data={
            "charts": [_chart_data(chart) for chart in charts],
            "cuts": [_cut_data(cut) for cut in cuts],
            "map": blade_map or (outcome.blade_map and map_data(outcome.blade_map)),
        },
        plotly=Markup(get_plotlyjs()),
    )


def _chart_data(chart: Chart) -> dict[str, Any]:
    series = [
        [name, list(x) if chart.style == "bars" else _rounded(x, 7), _rounded(y, 7)]
        for name, (x, y) in chart.series.items()
    ]
    matrix = chart.matrix and vars(chart.matrix) | {
        key: _rounded(vars(chart.matrix)[key]) for key in ("x", "y", "counts")
    }
    return vars(chart) | {"series": series, "matrix": matrix}


def _rounded(values: Any, digits: int = 4) -> list[Any]:
    """A flat list for JSON, with None for what is not finite."""
    distinct, places = np.unique(np.asarray(values, float).ravel(), return_inverse=True)
    rounded = [float(f"{v:.{digits}g}") if math.isfinite(v) else None for v in distinct.tolist()]
    return list(np.array(rounded, object)[places])


def _cut_data(cut: Cut) -> dict[str, Any]:
    names = {name: index for index, name in enumerate(dict.fromkeys(cut.labels))}
    width, height = np.ptp(cut.cells, axis=(0, 1))
    return vars(cut) | {
        "cells": [_rounded(cell, 6) for cell in cut.cells],
        "lines": None if cut.lines is None else [_rounded(line, 6) for line in cut.lines],
        "values": None if cut.values is None else _rounded(cut.values),
        "scale": None if cut.values is None else vars(scale_for(cut.values, cut.limit)),
        "names": list(names),
        "labels": [names[label] for label in cut.labels],
        "wide": bool(width > 3 * height),
    }


def map_data(blade_map: BladeMap) -> dict[str, Any]:
    mesh = blade_map.mesh
    corners, quads = np.unique(mesh.elements[:, :4], return_inverse=True)
    labels = {label: index for index, label in enumerate(dict.fromkeys(ply.label for ply in mesh.plies))}
    zones = {zone: index for index, zone in enumerate(dict.fromkeys(mesh.zones))}
    return {
        "nodes": _rounded(mesh.nodes[corners], 6),
        "quads": quads.ravel().tolist(),
        "shapes": [[name, _rounded(shape[corners])] for name, shape in blade_map.shapes.items()],
        "spans": _rounded(mesh.spans, 6),
        "arcs": _rounded(mesh.arcs.mean(axis=0)),
        "leadingEdge": mesh.leading_edge,
        "webs": [web.name for web in mesh.blade.webs],
        "row": mesh.row.tolist(),
        "wall": mesh.wall.tolist(),
        "column": mesh.column.tolist(),
        "zones": list(zones),
        "zone": [zones[zone] for zone in mesh.zones],
        "plies": list(labels),
        "plyLabel": [labels[ply.label] for ply in mesh.plies],
        "plyElement": mesh.element_of_ply.tolist(),
        "plyThickness": _rounded([ply.thickness for ply in mesh.plies]),
        "plyKinds": list({ply.label: ply.material.kind for ply in mesh.plies}.values()),
        "fields": [_field_data(field) for field in blade_map.fields],
        "opensOn": blade_map.opens_on,
    }


def _field_data(field: Field) -> dict[str, Any]:
    scale = scale_for(field.values, field.limit, field.log, field.worst == "min")
    return vars(field) | {"values": _rounded(field.values), "scale": vars(scale)}

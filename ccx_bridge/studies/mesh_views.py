"""A study's mesh as its results show it: the model, its materials, and its plies row by row."""

from typing import Any

import numpy as np

from ..arrays import Floats, midpoints
from ..mesh.blade_mesh import BladeMesh
from ..report.outcome import Field as MapField
from ..report.outcome import Table, as_columns


def model_summary(mesh: BladeMesh) -> dict[str, Any]:
    return {"blade": mesh.blade.name, "elements": len(mesh.elements), "mass_kg": mesh.mass}


def thickness_field(mesh: BladeMesh) -> MapField:
    return MapField("Laminate thickness (mm)", np.array([1e3 * lam.thickness for lam in mesh.laminates]), per="element")


def material_table(mesh: BladeMesh) -> Table:
    scales = {"density": ("kg/m³", 1), **dict.fromkeys(("E1", "E2", "G12"), ("GPa", 1e9)), "nu12": ("", 1)}
    scales |= dict.fromkeys(("Xt", "Xc", "Yt", "Yc", "S"), ("MPa", 1e6))
    return as_columns(
        [
            {"material": m.name}
            | {
                f"{key}_{unit}".rstrip("_"): (getattr(m, key) or np.nan) / scale
                for key, (unit, scale) in scales.items()
            }
            | {"source": m.source}
            for m in mesh.materials
        ]
    )


def ply_columns(mesh: BladeMesh) -> Table:
    """The first columns of a table with a row for each ply of each element."""
    elements = mesh.element_of_ply
    return {
        "element": elements + 1,
        "span_m": midpoints(mesh.spans)[mesh.row[elements]],
        "side": [mesh.side(element) for element in elements],
        "ply": [ply.label for ply in mesh.plies],
        "thickness_m": [ply.thickness for ply in mesh.plies],
    }


def worst_by_row(mesh: BladeMesh, per_ply: Floats) -> tuple[Floats, Floats]:
    """The span of each row, and the largest value in it."""
    worst = np.full(len(mesh.spans) - 1, np.nan)
    np.fmax.at(worst, mesh.row[mesh.element_of_ply], per_ply)
    return midpoints(mesh.spans), worst

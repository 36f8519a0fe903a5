"""A windIO file's materials, which are alike in both versions."""

import math
from typing import Any

import numpy as np

from ...files.units import WEAKEST, bare_pascals
from ...materials.entry import MOST_CURVES
from ...materials.material import Material, SNCurve, SNCurves, kind_of
from ...notes import Notes
from .nodes import Node


def read_material(node: Node, notes: Notes) -> Material:
    def listed(key: str, index: int = 0) -> float | None:
        values = node[key].numbers() if key in node else ()
        return float(values[min(index, len(values) - 1)]) if len(values) else None

    def elastic(key: str, index: int = 0) -> float:
        return math.nan if (value := listed(key, index)) is None else value

    def strength(key: str, index: int = 0) -> float | None:
        value = listed(key, index)
        if value and abs(value) < WEAKEST:  # the file may be somebody else's, so it is not refused for this
            said = f"{name}: the file's {key} of {value:g} Pa is impossible, and is left out."
            notes.warn(f"{said}{bare_pascals(abs(value))} A study can set it.")
            return None
        return value and abs(value)

    name, density = node["name"].text(), elastic("rho")
    isotropic = not node.number("orth") if "orth" in node else listed("E") == listed("E", 1)
    return Material(
        name,
        kind_of(name, density, isotropic),
        isotropic,
        density=density,
        E1=elastic("E"),
        E2=elastic("E", 1),
        E3=elastic("E", 2),
        G12=elastic("G"),
        G13=elastic("G", 1),
        G23=elastic("G", 2),
        nu12=elastic("nu"),
        Xt=strength("Xt"),
        Xc=strength("Xc"),
        Yt=strength("Xt", 1),
        Yc=strength("Xc", 1),
        S=strength("S"),
        thickness=listed("ply_t") or None,
        **_fatigue(node, notes),
        GIc=max(listed("GIc") or 0, 0) or None,
        GIIc=max(listed("GIIc") or 0, 0) or None,
        source="the windIO file",
    )


def _fatigue(node: Node, notes: Notes) -> dict[str, Any]:
    """windIO's curves S = A N^(-1/m) hold along the fibres. Their mean slope names no law.

    The schema's defaults are m = 1 and A = 0, which say nothing, and R = -1.
    """
    slopes, strengths, ratios, knees = (node[key].numbers() if key in node else np.empty(0) for key in "mARN")
    if not len(slopes) or slopes.min() <= 1:
        return {}
    name, general = node["name"].text(), float(slopes.mean())
    count = max(len(slopes), len(strengths))
    ratios = ratios if len(ratios) or count > 1 else np.array([-1.0])
    slopes = np.resize(slopes, count) if len(slopes) == 1 else slopes
    is_whole = len(slopes) == len(strengths) == len(set(ratios) - {1}) == len(ratios) <= MOST_CURVES and len(knees) < 2
    if is_whole and strengths.min() >= WEAKEST:
        notes.assume(f"{name}: the S of its S-N curves is taken as the larger peak of a cycle, along the fibres.")
        curves = tuple(SNCurve(*map(float, row)) for row in zip(ratios, strengths, slopes, strict=True))
        return {"life": (SNCurves(curves), None, None), "slope": general}
    if strengths.any() or count > 1:
        notes.warn(
            f"{name}: its A, m and R are not one S-N curve in Pa for each ratio. Only the mean slope, "
            f"{general:.3g}, is used."
        )
    return {"slope": general}

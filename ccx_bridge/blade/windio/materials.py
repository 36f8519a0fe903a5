"""A windIO file's materials, which are alike in both versions."""

import math

import numpy as np

from ...files.units import WEAKEST, bare_pascals
from ...materials.material import Goodman, Kind, Material, SNCurve, SNCurves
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
    kind: Kind = "core" if density < 500 else "ply" if not isotropic else "resin"
    if kind == "resin":
        kind = "adhesive" if "adhes" in name.lower() else "coating" if "coat" in name.lower() else kind
    return Material(
        name,
        kind,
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
        life=_life(node),
        source="the windIO file",
    )


def _life(node: Node) -> tuple[Goodman | SNCurves | None, ...]:
    """windIO's curves S = A N^(-1/m) hold along the fibres; the other directions take their mean slope."""
    slopes, strengths, ratios = (node[key].numbers() if key in node else np.empty(0) for key in "mAR")
    if not len(slopes) or slopes.min() < 1:
        return (None, None, None)
    general = Goodman(float(slopes.mean()))
    if len(slopes) == len(strengths) == len(set(ratios) - {1}) <= 10 and len(slopes) > 1 and strengths.min() > 0:
        curves = tuple(SNCurve(*map(float, row)) for row in zip(ratios, strengths, slopes, strict=True))
        return (SNCurves(curves), general, general)
    return (general, general, general)

"""A blade as NuMAD holds it: stations with delineation points, and a laminate between each two points of each bay."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator

from ...arrays import Floats
from ...errors import InputError
from ...files.units import WEAKEST
from ...materials.material import kind_of
from ...notes import Notes
from ..airfoil_files import read_airfoil

HIGHEST_POWER = 12


@dataclass(frozen=True)
class BayPly:
    """`thickness` is in metres at a bay's inboard and outboard end, and `angle` in degrees about the inward normal."""

    material: str
    thickness: tuple[float, float]
    angle: float = 0.0


@dataclass(frozen=True)
class Stack:
    """From the outside in."""

    name: str
    plies: tuple[BayPly, ...]


@dataclass(frozen=True)
class DelineationPoint:
    """`chord` runs from -1 at the trailing edge, over the pressure side, to 1. At a `double` or an `hourglass`, a
    strip ends; at a `flare` or an `hourglass`, one starts, which is of `stack`."""

    chord: float
    kind: str = "single"
    stack: Stack | None = None


@dataclass(frozen=True)
class Station:
    """`stacks` lie between its points, up to the next station. Without `outline`, its neighbours' are blended."""

    span: float
    chord: float
    twist: float
    pitch_axis: float
    airfoil: str
    outline: Floats | None
    is_flat: bool
    points: list[DelineationPoint]
    stacks: list[Stack]


@dataclass(frozen=True)
class WebBay:
    """`station` counts from 0. Each foot is the number of its point there, and at the next station."""

    station: int
    suction: tuple[int, int]
    pressure: tuple[int, int]
    stack: Stack


@dataclass(frozen=True)
class NumadBlade:
    """`materials` holds entries of our blade file. `sweep` and `precurve`, towards the trailing edge and downwind,
    are given at the stations."""

    name: str
    stations: list[Station]
    webs: list[WebBay]
    materials: dict[str, dict[str, Any]] = field(default_factory=dict)
    sweep: Floats | float = 0.0
    precurve: Floats | float = 0.0
    is_clockwise: bool = True


def material_entry(name: str, isotropic: bool, given: dict[str, Any], source: str, notes: Notes) -> dict[str, Any]:
    """`given` has an orthotropic material's keys, and None where a value is missing. NuMAD's files hold 1 for a
    strength that is not known."""
    entry = {key: value for key, value in given.items() if value is not None}
    for key in entry.keys() & {"Xt", "Xc", "Yt", "Yc", "S"}:
        entry[key] = abs(entry[key])
        if entry[key] < WEAKEST or entry[key] == 1e6:
            notes.assume(f"{name}: a strength of 1 is NuMAD's mark for one that is not known.")
            del entry[key]
    if isotropic:
        kept = {"density": "density", "E1": "E", "nu12": "nu", "Xt": "Xt", "Xc": "Xc", "S": "S"}
        entry = {kept[key]: value for key, value in entry.items() if key in kept}
    source = "; ".join(filter(None, ["the NuMAD file", source]))
    return {"kind": kind_of(name, entry.get("density", np.inf), isotropic), **entry, "source": source}


def offsets_at(spans: Floats, table: Floats, kind: str) -> Floats:
    """NuMAD's sweep or precurve, from rows of span, offset and slope, of which the last two may be NaN."""
    places, values = table[np.isfinite(table[:, :2]).all(axis=1), :2].T
    sloped = table[np.isfinite(table[:, ::2]).all(axis=1)]
    if kind == "disabled" or not (values.any() or sloped[:, 2].any()):
        return np.zeros(len(spans))
    if (np.diff(places) <= 0).any() or not len(places):
        raise InputError("the spans of its table must rise")
    if kind == "poly":  # the lowest that has every given offset and slope
        if (count := len(places) + len(sloped)) > HIGHEST_POWER:
            raise InputError(f"a polynomial through {count} values is not taken: choose 'spline'")
        powers, size = np.arange(count), np.abs(table[:, 0]).max() or 1
        rows = np.vstack([(places[:, None] / size) ** powers, powers * (sloped[:, :1] / size) ** (powers - 1).clip(0)])
        return (spans[:, None] / size) ** powers @ np.linalg.lstsq(rows, [*values, *size * sloped[:, 2]])[0]
    if kind == "linear" or len(places) < 2:
        return np.interp(spans, places, values)
    if kind not in ("spline", "pchip"):
        raise InputError(f"its type must be poly, spline, pchip, linear or disabled, not '{kind:.20}'")
    slopes = dict(sloped[:, ::2].tolist())
    ends = [(1, slopes[end]) if end in slopes else "not-a-knot" for end in places[[0, -1]].tolist()]
    curve = CubicSpline(places, values, bc_type=ends) if kind == "spline" else PchipInterpolator(places, values)
    return np.asarray(curve(spans))


def outline_of(name: str, project: Path) -> Floats:
    """From the folder `airfoils` beside the project."""
    try:
        return read_airfoil(project.with_name("airfoils") / f"{Path(name).name}.txt").points
    except InputError as error:
        raise InputError(f"NuMAD keeps its airfoils in a folder beside the blade: {error}") from None

"""Masses without stiffness: from their entries to the blade's model, and how much of them a stretch of span holds."""

from pathlib import Path

import numpy as np

from ..arrays import Floats, midpoints
from ..errors import InputError, choices
from ..files.schema import at
from .curve import Curve
from .definition import AddedMass, Blade, Web
from .entries import MassEntry, SpanwiseValue
from .placing import along_span, chord_extents, scale_over
from .shape import Shape

POINT = 0.005  # share of the blade's length over which a point mass lies
NARROWEST = 0.002  # share of the girth over which a line lies


def added_masses(entries: list[MassEntry], shape: Shape, webs: list[Web], path: Path | None) -> list[AddedMass]:
    found = []
    for index, entry in enumerate(entries):
        with at(path, "masses", index):
            if entry.web is not None and entry.web not in (names := [web.name for web in webs]):
                raise InputError(f"the web '{entry.web}' is not defined. {choices(entry.web, names)}")
            name = entry.name or f"mass {index + 1}"
            found.append(
                AddedMass(name, _amount(entry, shape), _extents(entry, shape), entry.web, bool(entry.per_area))
            )
    return found


def point_mass(name: str, position: float, mass: float, shape: Shape) -> AddedMass:
    """Round the section."""
    return AddedMass(name, _spread(mass, Curve.line(1.0, over=_band(position)), shape))


def _band(position: float) -> tuple[float, float]:
    first = min(max(position - POINT / 2, 0.0), 1 - POINT)
    return first, first + POINT


def _spread(mass: float, scale: Curve, shape: Shape) -> Curve:
    """The mass per span that goes with `scale`, and adds up to `mass`."""
    if not (whole := np.trapezoid(scale.values, shape.span(scale.grid))):
        raise InputError("'scale' is zero all along")
    return Curve(scale.grid, scale.values * mass / whole)


def _amount(entry: MassEntry, shape: Shape) -> Curve:
    tip = float(shape.span(1.0))
    first, last = entry.span or (0.0, tip)
    if not 0 <= first <= last <= tip * (1 + 1e-6):
        raise InputError(f"its span, from {first:g} m to {last:g} m, must rise and lie on the blade, 0 to {tip:g} m")
    start, end = shape.position(np.array([first, last])).tolist()
    if isinstance(entry.scale, SpanwiseValue) or end - start >= POINT or not entry.mass:
        scale = scale_over(entry.scale, (start, end), shape)
    else:
        scale = Curve.line(1.0, over=_band((start + end) / 2))
    if entry.mass:
        return _spread(entry.mass, scale, shape)
    return Curve(scale.grid, scale.values * (entry.per_length or entry.per_area or 0))


def _extents(entry: MassEntry, shape: Shape) -> tuple[tuple[Curve, Curve], ...]:
    if not (entry.arc or entry.web):
        if entry.chord[0] > entry.chord[1]:
            raise InputError("'chord' must rise, from the leading edge (0) towards the trailing edge (1)")
        return tuple(chord_extents(entry.chord, entry.side, shape))
    if entry.model_fields_set & {"side", "chord"}:
        raise InputError("'side' and 'chord' go with neither 'arc' nor 'web'")
    start, end = entry.arc or (0.0, 1.0)
    return ((along_span(start, shape), along_span(end, shape)),)


def between(blade: Blade, mass: AddedMass, first: float, last: float) -> tuple[float, list[tuple[float, float]]]:
    """The kilograms between two positions, and the first arc and the width of each stretch that they lie on."""
    grid = np.unique(np.append(mass.amount.grid, [first, last]).clip(*mass.amount.grid[[0, -1]]).clip(first, last))
    if len(grid) < 2:
        return 0.0, []
    middle, stretches = float(grid[[0, -1]].mean()), []
    for start, end in ((float(start(middle)), float(end(middle))) for start, end in mass.extents):
        width = min(max(end - start + (start > 0.55 and end < 0.45), 0.0), 1.0)  # it may wrap, as a layer does
        stretches.append((start - max(NARROWEST - width, 0) / 2, max(width, NARROWEST)))
    amount = float(mass.amount(midpoints(grid)) @ np.diff(blade.shape.span(grid)))
    if mass.per_area:
        amount *= sum(width for _, width in stretches) * _girth(blade, mass, middle)
    return amount, stretches


def _girth(blade: Blade, mass: AddedMass, position: float) -> float:
    section = blade.shape.section(position)
    if not (web := next((web for web in blade.webs if web.name == mass.web), None)):
        return section.perimeter
    feet: Floats = section.at(np.array([web.suction(position), web.pressure(position)]))
    return float(np.linalg.norm(feet[1] - feet[0]))

"""Where a blade file's entries lie: from spans and shares of the chord to positions and arcs."""

from functools import lru_cache

import numpy as np

from ..errors import InputError
from .curve import Curve
from .entries import SpanwiseValue
from .shape import Shape

_section = lru_cache(maxsize=256)(Shape.section)  # every zone's edges are found in the same sections


def along_span(given: float | SpanwiseValue, shape: Shape) -> Curve:
    if not isinstance(given, SpanwiseValue):
        return Curve.line(given)
    if given.span[-1] > (tip := float(shape.span(1.0))) * (1 + 1e-9):
        raise InputError(f"a table runs to {given.span[-1]:g} m, beyond the tip at {tip:g} m")
    return Curve(np.minimum(np.array(given.span) / tip, 1), np.array(given.values))


def scale_over(scale: tuple[float, float] | SpanwiseValue, over: tuple[float, float], shape: Shape) -> Curve:
    if not isinstance(scale, SpanwiseValue):
        return Curve.line(scale[0], scale[1], over)
    table = along_span(scale, shape)
    grid = np.unique(table.grid.clip(*over))
    if table.values.min() < 0 or len(grid) < 2:
        raise InputError("the table in 'scale' must lie in the zone's span and have no negative value")
    return Curve(grid, table(grid))


def chord_extents(chord: tuple[float, float], side: str, shape: Shape) -> list[tuple[Curve, Curve]]:
    """The first and the last arc of each stretch between two shares of the chord."""
    front, back = (Curve.line(share) for share in chord)
    suction = arcs_at(shape, back, suction=True), arcs_at(shape, front, suction=True)
    pressure = arcs_at(shape, front, suction=False), arcs_at(shape, back, suction=False)
    if side == "both":
        return [(suction[0], pressure[1])] if chord[0] == 0 else [suction, pressure]
    return [suction if side == "suction" else pressure]


def arcs_at(shape: Shape, share_of_chord: Curve, suction: bool) -> Curve:
    grid = np.union1d(np.linspace(0, 1, 41), [*shape.chord.grid, *share_of_chord.grid])
    grid = grid[np.diff(grid, prepend=-1) > 1e-9]
    arcs = [_section(shape, float(at)).arc_at(share_of_chord(at), suction) for at in grid]
    return Curve(grid, np.array(arcs), shape.smooth)

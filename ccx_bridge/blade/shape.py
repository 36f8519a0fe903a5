"""The outer surface of a blade: the mould line.

The axes are windIO's: z along the span, x towards the suction side, y towards the trailing edge. A `position` runs
from 0 at the root to 1 at the tip. An `arc` runs round a section from 0 at the middle of the trailing edge, over the
suction side and the leading edge, to 1.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Floats, interpolate_points, path_length, unit
from .airfoil import Airfoil
from .blending import blended, fair_slopes, straight_slopes
from .curve import Curve
from .polar import Polar

SIDE_POINTS = 160
SAME_THICKNESS = 2e-3  # of the chord: between such airfoils, position decides the blend


@dataclass(frozen=True, eq=False)
class AirfoilStation:
    position: float
    name: str
    airfoil: Airfoil
    polar: Polar


@dataclass(frozen=True, eq=False)
class Section:
    """A cut across the reference axis. `outline` is closed, in metres, in the plane spanned by axes[0] and axes[1].

    `chordwise` and `off_chord` are its points in the airfoil's own coordinates.
    """

    origin: Floats
    axes: Floats
    chord: float
    outline: Floats
    chordwise: Floats
    nose: int
    corner_points: tuple[int, ...]
    off_chord: Floats

    @cached_property
    def perimeter(self) -> float:
        return float(path_length(self.outline)[-1])

    @cached_property
    def arcs(self) -> Floats:
        return path_length(self.outline) / self.perimeter

    @property
    def leading_edge(self) -> float:
        return float(self.arcs[self.nose])

    @property
    def chord_start(self) -> float:
        """The arc at which the chord line meets the nose. On a cambered airfoil, that is not its foremost point."""
        y = self.off_chord
        crossings = np.flatnonzero((y[:-1] > 0) & (y[1:] <= 0) & (self.chordwise[1:] < 0.05))
        if not len(crossings):
            return self.leading_edge
        pair = slice(crossings[0], crossings[0] + 2)
        return float(np.interp(0, -y[pair], self.arcs[pair]))

    def at(self, arcs: Floats) -> Floats:
        return interpolate_points(arcs, self.arcs, self.outline)

    def in_space(self, points: Floats) -> Floats:
        return self.origin + points @ self.axes[:2]

    def arc_at(self, share_of_chord: float, suction: bool) -> float:
        """The arc where a side reaches a share of the chord, from the leading edge (0) to the trailing one (1)."""
        if share_of_chord <= 0 or share_of_chord >= 1:
            return self.leading_edge if share_of_chord <= 0 else float(not suction)
        side = slice(self.nose, 0, -1) if suction else slice(self.nose, -1)
        return float(np.interp(share_of_chord, np.maximum.accumulate(self.chordwise[side]), self.arcs[side]))


def axes_along(tangent: Floats) -> Floats:
    """Rows x, y, z, turned the shortest way so that z follows a unit vector."""
    x, y = np.eye(3)[:2] - np.outer(tangent[:2], tangent + np.array([0, 0, 1])) / (1 + tangent[2])
    return np.array([x, y, tangent])


@dataclass(frozen=True, eq=False)
class Shape:
    """`nose_offset` is the distance along the chord from the leading edge to the reference axis, and `camber_offset`
    the chord line's distance from that axis towards the suction side. Twist is in degrees, positive nose to the wind.
    """

    axis: tuple[Curve, Curve, Curve]
    chord: Curve
    twist: Curve
    nose_offset: Curve
    camber_offset: Curve
    stations: tuple[AirfoilStation, ...]
    relative_thickness: Curve | None = None

    @property
    def smooth(self) -> bool:
        """Whether the surface is fair, and not made of straight lines."""
        return self.chord.smooth

    def axis_point(self, position: Any) -> Floats:
        coordinates = [curve(position) for curve in self.axis]
        return np.array(coordinates) if isinstance(position, float) else np.stack(coordinates, axis=-1)

    def span(self, position: Any) -> Any:
        """The distance from the root along z."""
        return self.axis[2](position) - self.axis[2](0.0)

    def position(self, span: Any) -> Any:
        grid = np.union1d(np.linspace(0, 1, 1001), self.axis[2].grid)
        return np.interp(span, self.span(grid), grid)

    @cached_property
    def length(self) -> float:
        """Along the reference axis."""
        return float(path_length(self.axis_point(np.linspace(0, 1, 401)))[-1])

    def axes_at(self, position: float) -> Floats:
        """A section's axes, with z along the reference axis."""
        return axes_along(unit(self.axis_point(min(position + 0.01, 1.0)) - self.axis_point(max(position - 0.01, 0.0))))

    def blend(self, position: float) -> tuple[int, float]:
        """The airfoil station before `position`, and the weight of the next. Relative thickness decides where given."""
        places = np.array([station.position for station in self.stations])
        index = int(np.clip(np.searchsorted(places, position, "right") - 1, 0, len(places) - 2))
        weight = float(np.clip((position - places[index]) / max(places[index + 1] - places[index], 1e-12), 0, 1))
        if self.relative_thickness is None:
            return index, weight
        wanted, have = self.relative_thickness(position), self._thicknesses
        for pair in sorted(range(len(places) - 1), key=lambda other: abs(other - index)):
            step = have[pair + 1] - have[pair]
            if abs(step) < SAME_THICKNESS and pair == index and abs(wanted - have[pair]) < SAME_THICKNESS:
                break
            if abs(step) >= SAME_THICKNESS and 0 <= (wanted - have[pair]) / step <= 1:
                return pair, float((wanted - have[pair]) / step)
        return index, weight

    def section(self, position: float) -> Section:
        points = blended(self._outlines, self._slopes, *self.blend(position))
        chord, twist = float(self.chord(position)), np.radians(self.twist(position))
        placed = chord * points + [-self.nose_offset(position), self.camber_offset(position)]
        outline = placed @ np.array([[np.sin(twist), np.cos(twist)], [np.cos(twist), -np.sin(twist)]])
        nose = len(self._shares)
        corners = tuple(
            nose + sign * int(np.searchsorted(self._shares, share - 1e-12))
            for sign, cornered in zip((-1, 1), self._corner_shares, strict=True)
            for share in cornered
        )
        origin, axes = self.axis_point(position), self.axes_at(position)
        return Section(origin, axes, chord, outline, points[:, 0], nose, corners, points[:, 1])

    @cached_property
    def _thicknesses(self) -> list[float]:
        return [station.airfoil.thickness for station in self.stations]

    @cached_property
    def _corner_shares(self) -> list[Floats]:
        return [np.unique(np.concatenate([s.airfoil.corners[side] for s in self.stations]).round(9)) for side in (0, 1)]

    @cached_property
    def _shares(self) -> Floats:
        """Where every airfoil is sampled on both sides, so that blending is point by point and keeps corners."""
        even = (1 - np.cos(np.linspace(0, np.pi, SIDE_POINTS))) / 4 + np.linspace(0, 0.5, SIDE_POINTS)
        return np.union1d(even.round(9), np.concatenate(self._corner_shares))

    @cached_property
    def _outlines(self) -> Floats:
        outlines = []
        for station in self.stations:
            suction, pressure = (station.airfoil.side_at(side, self._shares) for side in (0, 1))
            tail = (suction[-1:] + pressure[-1:]) / 2
            outlines.append(np.concatenate([tail, suction[::-1], pressure[1:], tail]))
        return np.array(outlines)

    @cached_property
    def _slopes(self) -> Floats:
        if not self.smooth:
            return straight_slopes(self._outlines)
        if self.relative_thickness is None:
            steps, least = np.diff([station.position for station in self.stations]), 1e-9
        else:
            steps, least = np.diff(self._thicknesses), SAME_THICKNESS
        return fair_slopes(self._outlines, np.where(np.abs(steps) < least, 0, steps))

"""From closed section curves to a table of stations."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Floats, interpolate_points, path_length, unit
from ..blade.airfoil import turning_angles
from ..errors import InputError
from ..notes import Notes

CORNER = np.radians(18)
ROUND = 0.93  # a section thicker than this, without corners, shows no chord line
SIDE_POINTS = 60


@dataclass(frozen=True)
class _Cut:
    """`ring` is clockwise in x and y. `tail` holds the corners of the trailing edge, or its one point."""

    span: float
    ring: Floats
    tail: tuple[int, int] | None

    def chord_line(self, otherwise: Floats) -> tuple[tuple[int, int], int]:
        tail = self.tail or (int(np.argmax(self.ring @ otherwise)),) * 2
        return tail, int(np.linalg.norm(self.ring - self.ring[list(tail)].mean(axis=0), axis=1).argmax())

    def direction(self) -> Floats:
        tail, nose = self.chord_line(np.zeros(2))
        return unit(self.ring[list(tail)].mean(axis=0) - self.ring[nose])


def stations_from(loops: list[list[list[float]]], notes: Notes) -> dict[str, Any]:
    """`stations` and `airfoils` of a blade file. Each loop is dense, in metres, and lies across z."""
    points = sorted((np.array(loop, float) for loop in loops), key=lambda loop: loop[:, 2].mean())
    spans = np.array([loop[:, 2].mean() for loop in points])
    if len(points) < 2 or (np.diff(spans) < 1e-6 * np.ptp(spans)).any() or not np.ptp(spans):
        raise InputError("a blade needs two sections or more, each at its own place along the span")
    cuts = [_cut(span - spans[0], loop[:, :2]) for span, loop in zip(spans, points, strict=True)]
    if shaped := [cut for cut in cuts if cut.tail]:
        x, y = shaped[-1].direction()
        if quarters := round(np.arctan2(x, y) / (np.pi / 2)):
            notes.assume(
                f"The sections are turned by {90 * quarters}° about the span, so that the trailing edge is at +y."
            )
            c, s = np.cos(quarters * np.pi / 2), np.sin(quarters * np.pi / 2)
            cuts = [_Cut(cut.span, cut.ring @ np.array([[c, s], [-s, c]]), cut.tail) for cut in cuts]
            shaped = [cut for cut in cuts if cut.tail]
    root = (cuts[0].ring.min(axis=0) + cuts[0].ring.max(axis=0)) / 2
    stations, airfoils = [], {}
    for number, cut in enumerate(cuts, 1):
        nearest = min(shaped, key=lambda other: abs(other.span - cut.span), default=None)
        station, outline = _station(cut, nearest.direction() if nearest else np.array([0.0, 1.0]), root)
        stations.append(station | {"airfoil": f"section {number}"})
        airfoils[f"section {number}"] = {"shape": outline.round(6).tolist()}
    if np.mean([np.array(entry["shape"])[:, 1].mean() for entry in airfoils.values()]) < -0.005:
        notes.warn("The sections are cambered towards -x, but the suction side is at +x: the shape may be mirrored.")
    return {"stations": stations, "airfoils": airfoils}


def _cut(span: float, points: Floats) -> _Cut:
    size = np.ptp(points, axis=0).max()
    ring = points[np.linalg.norm(points - np.roll(points, -1, axis=0), axis=1) > 1e-6 * size]
    if len(ring) < 8:
        raise InputError(f"the section at {span:.4g} m has too few points")
    turns = turning_angles(ring)
    if turns.sum() > 0:
        ring, turns = ring[::-1], turns[::-1]
    distances = np.linalg.norm(ring[:, None] - ring, axis=2)
    ends = np.array(np.unravel_index(distances.argmax(), distances.shape))
    along = (ring - ring[ends[0]]) @ unit(ring[ends[1]] - ring[ends[0]]) / distances.max()
    corners = np.flatnonzero(np.abs(turns) > CORNER)
    if len(corners) > 2:  # a box, or a kinked nose: the two corners farthest towards +y make the tail
        corners = corners[np.argsort(ring[corners, 1])[-2:]]
    if len(corners):
        first, last = corners[0], corners[-1]
        straight_onwards = path_length(ring[first : last + 1])[-1] < 1.05 * distances[first, last] + 1e-12
        return _Cut(span, ring, (int(last), int(first)) if straight_onwards else (int(first), int(last)))
    if np.ptp(ring @ (unit(ring[ends[1]] - ring[ends[0]])[::-1] * [1, -1])) > ROUND * distances.max():
        return _Cut(span, ring, None)
    sharper = int(ends[int((along > 0.9).sum() and _width(ring, along > 0.9) < _width(ring, along < 0.1))])
    return _Cut(span, ring, (sharper, sharper))


def _width(ring: Floats, chosen: Any) -> float:
    return float(np.linalg.norm(np.ptp(ring[chosen], axis=0)))


def _station(cut: _Cut, usual_direction: Floats, root: Floats) -> tuple[dict[str, float], Floats]:
    """The reference axis goes through the point of each chord line that is nearest to the root's centre."""
    (first, last), nose = cut.chord_line(usual_direction)
    path = np.roll(cut.ring, -first, axis=0)
    path = np.vstack([path, path[:1]])[: (last - first - 1) % len(path) + 2]
    lengths, tail = path_length(path), (path[0] + path[-1]) / 2
    near = (nose - first) % len(cut.ring) + np.arange(-2, 3)
    bend, slope, _ = np.polyfit(lengths[near] - lengths[near[2]], np.linalg.norm(path[near] - tail, axis=1), 2)
    at_nose = float(np.clip(lengths[near[2]] - slope / min(2 * bend, -1e-12), lengths[near[1]], lengths[near[3]]))
    shares = (1 - np.cos(np.linspace(0, np.pi, SIDE_POINTS))) / 2
    outline = interpolate_points(
        np.concatenate([at_nose * shares, at_nose + (lengths[-1] - at_nose) * shares[1:]]), lengths, path
    )
    front = outline[SIDE_POINTS - 1]
    chord, (x, y) = float(np.linalg.norm(tail - front)), unit(tail - front)
    share = float(np.clip((root - front) @ [x, y] / chord, 0, 1))
    offset = front + share * chord * np.array([x, y]) - root
    station = {"span": cut.span, "chord": chord, "twist": np.degrees(np.arctan2(x, y)), "pitch_axis": share}
    station |= {"prebend": -offset[0], "sweep": offset[1]}
    return {key: round(float(value), 5) for key, value in station.items()}, (outline - front) @ np.array(
        [[x, y], [y, -x]]
    ) / chord

"""Where a windIO file puts its layers and webs round the section.

A part is a layer or a web of version 1, or an anchor of version 2. It may store its arcs, tie an edge to another
part, or give the dimensions that arcs follow from: a width with one edge, a midpoint or a plane. Stored arcs are used
while they agree with the dimensions.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...arrays import Floats
from ...errors import choices
from ...notes import Notes
from ..curve import Curve
from ..shape import Section, Shape
from .curves import read_angles, read_curve
from .nodes import Node

START, END, MIDDLE = "start_nd_arc", "end_nd_arc", "midpoint_nd_arc"
AGREEMENT = 0.02  # share of the perimeter by which stored arcs may miss the dimensions, over half of the span
REACH = 0.75  # a plane is held within this share of the way from the axis to either edge, as WISDEM holds a web
LONGEST_CHAIN = 60
Edges = tuple[Curve, Curve]


@dataclass
class Placer:
    """`parts` are those that can be named. `kind` is what the file calls them."""

    shape: Shape
    parts: list[Node]
    kind: str
    notes: Notes
    _placed: dict[tuple[str | int, ...], Edges] = field(default_factory=dict)
    _following: list[tuple[str | int, ...]] = field(default_factory=list)

    def layer(self, part: Node) -> Edges:
        if part.keys not in self._placed:
            self._placed[part.keys] = _wrapped(*self._edges(part))
        return self._placed[part.keys]

    def web(self, part: Node) -> Edges:
        """Its feet on the suction side and on the pressure side."""
        start, end = self._edge(part, START), self._edge(part, END)
        suction, pressure = (self._crossing(part, side) for side in ("suction", "pressure"))
        feet = self._chosen(part, _both(start, end), _both(suction, pressure))
        if feet is None:
            raise part.error(f"the web '{part['name'].text()}' has no place: give it both arcs, or an offset")
        return feet

    def _edges(self, part: Node) -> Edges:
        if (side := part.find("plane_intersection", "side")) and side.text() == "both":
            return self.web(part)
        start, end = self._edge(part, START), self._edge(part, END)
        if "width" not in part:
            if not start and not end and (MIDDLE in part or self._offset(part)):
                raise part.error("the key 'width' is missing")
            return start or Curve.line(0.0), end or Curve.line(1.0)
        stored, derived = _wrapped(start, end) if start and end else None, self._by_width(part, start, end)
        if stored and "plane_intersection" in part and (stored[1].values.min() - stored[0].values.max()) == 1:
            stored = None  # what windIO's converter fills in
        if not (edges := self._chosen(part, stored, derived)):
            raise part.error(f"'{part['name'].text()}' has a width, but nothing to lay it from: give it both arcs")
        return edges

    def _by_width(self, part: Node, start: Curve | None, end: Curve | None) -> Edges | None:
        side = part.find("side") or part.find("plane_intersection", "side")
        if start and end:  # the edge that is tied holds, and the other follows from the width
            start, end = start if _is_tied(part[START]) else None, end if _is_tied(part[END]) else None
        if start and end:
            return None
        anchor, share = (start, 0.0) if start else (end, 1.0)
        if anchor is None and (side or self._offset(part)):
            if not side or side.text().lower() not in ("suction", "pressure"):
                raise (side or part).error("'side' must be suction or pressure")
            anchor, share = self._crossing(part, side.text().lower()), 0.5
        if anchor is None and (anchor := self._edge(part, MIDDLE)):
            anchor, share = Curve(anchor.grid, np.unwrap(anchor.values, period=1)), 0.5
        if anchor is None:
            return None
        width = read_curve(part["width"])
        grid = np.unique(np.concatenate([self._grid, width.grid, anchor.grid]).round(7))
        widths = width(grid) / np.interp(grid, self._grid, [section.perimeter for section in self._sections])
        if np.median(widths) > 1.5:
            raise part["width"].error(f"{width.values.max():g} m is far more than goes round the blade. Is it in mm?")
        if set(anchor.values) in ({0}, {1}):  # a width is measured from the corners of a blunt trailing edge
            widths += (1 + (share == 0.5)) * np.interp(grid, self._grid, [s.arcs[1] for s in self._sections])
        first = anchor(grid) - share * widths.clip(0, 1)
        first += np.median(first) < -1e-9
        last = first + widths.clip(0, 1)
        wraps = np.median(last) > 1 + 1e-9 and first.min() > 0.55 and last.max() < 1.45
        return Curve(grid, first), Curve(grid, last - wraps)

    def _chosen(self, part: Node, stored: Edges | None, derived: Edges | None) -> Edges | None:
        if not stored or not derived:
            return stored or derived
        dimension = part.find("width") or self._offset(part) or part
        at = np.linspace(0, 1, 41) * np.ptp(grid := read_curve(dimension).grid) + grid[0]
        apart = np.array([ours(at) - theirs(at) for ours, theirs in zip(derived, stored, strict=True)])
        covers_all = np.median(stored[1](at) - stored[0](at)) > 0.999 > np.median(derived[1](at) - derived[0](at))
        if np.median(np.abs(apart - apart.round()).max(axis=0)) < AGREEMENT and not covers_all:
            return stored
        self.notes.warn(f"The stored arcs of '{part['name'].text()}' contradict its width or offset, and are ignored.")
        return derived

    def edge_of(self, part: Node, key: str, namesakes_before: int = 0) -> Curve:
        """The edge of a layer or web of version 2. The second of two layers of one name takes the second anchor."""
        if "anchor" not in part[key]:
            return read_curve(part[key])
        name, handle = part[key]["anchor"]["name"], part[key]["anchor"]["handle"].text()
        target = self._named(name, namesakes_before if name.text() == part["name"].text() else 0)
        if handle not in target and "width" not in target and "plane_intersection" not in target:
            raise name.error(f"the anchor '{name.text()}' has no {handle}")
        return self._followed(name, target, handle)

    def _edge(self, part: Node, key: str) -> Curve | None:
        if part.find(key, "anchor"):
            return self.edge_of(part, key)
        if not (name := part.find(key, "fixed")):
            return read_curve(part[key]) if part.find(key, "values") else None
        if name.text().upper() == "TE":
            return Curve.line(float(key != START))
        if name.text().upper() == "LE":
            return Curve(self._grid, np.array([section.leading_edge for section in self._sections]))
        return self._followed(name, self._named(name), END if key == START else START)

    def _followed(self, name: Node, target: Node, key: str) -> Curve:
        """An edge of the part that `name` refers to. If that part waits for this one, its stored arc is taken."""
        if name.keys in self._following or len(self._following) > LONGEST_CHAIN:
            if target.find(key, "values"):
                return read_curve(target[key])
            raise name.error(f"these {self.kind}s refer to each other in a circle")
        self._following.append(name.keys)
        edge = self.layer(target)[key == END] if key in (START, END) else self.edge_of(target, key)
        self._following.pop()
        return edge

    def _named(self, name: Node, skipped: int = 0) -> Node:
        found = [part for part in self.parts if part["name"].text() == name.text()]
        if not found:
            hint = choices(name.text(), [part["name"].text() for part in self.parts])
            if name.text() == "not_defined":
                hint = "windIO's converter has lost this edge: give BladeLife the file of version 1 instead."
            raise name.error(f"the {self.kind} '{name.text()}' is not defined. {hint}")
        return found[min(skipped, len(found) - 1)]

    def _offset(self, part: Node) -> Node | None:
        """Of version 2's planes, only the one that follows a straight axis, unturned, is worked out."""
        if plane := part.find("plane_intersection"):
            along = plane.find("plane_type1") or plane.find("plane_type2")
            follows = along and along.find("anchor_curve") and along["anchor_curve"].text() == "reference_axis"
            is_plain = along and follows and not along.number("rotation") and not np.ptp(self.shape.axis[1].values)
            return plane.find("offset") if is_plain else None
        return part.find("offset_y_pa") or part.find("offset_x_pa")

    def _crossing(self, part: Node, side: str) -> Curve | None:
        """Where a side meets the plane that stands `offset` from the axis, along the chord turned by `rotation`.
        A rotation that is fixed to the twist undoes it, so that the plane stays flat along the blade."""
        if not (given := self._offset(part)):
            return None
        offset = read_curve(given)
        offsets, turn = offset(self._grid), np.zeros(len(self._grid))
        if part.find("rotation", "values") and not part.find("rotation", "fixed"):
            turn = read_angles(part["rotation"], True, self.notes)(self._grid) + self.shape.twist(self._grid)
        directions = np.stack([np.sin(np.radians(turn)), np.cos(np.radians(turn))], axis=1)
        along = [section.outline @ direction for section, direction in zip(self._sections, directions, strict=True)]
        low, high = np.array([(each.min(), each.max()) for each in along]).T
        if np.mean((offsets < low) | (offsets > high)) > 0.75:
            raise given.error(f"'{part['name'].text()}' lies outside the section. Is the offset in metres?")
        axis = np.clip(0, low + 0.1 * (high - low), high - 0.1 * (high - low))
        held = offsets.clip(axis + REACH * (low - axis), axis + REACH * (high - axis))
        if START not in part and np.isin(self._grid[held != offsets], self._grid.clip(*offset.grid[[0, -1]])).any():
            self.notes.assume(f"Where the chord is too short for its offset, '{part['name'].text()}' is moved inwards.")
        arcs = [_arc_at(*each, side) for each in zip(self._sections, along, held, strict=True)]
        return Curve(self._grid, np.array(arcs))

    @cached_property
    def _grid(self) -> Floats:
        return np.unique(np.concatenate([np.linspace(0, 1, 51), self.shape.chord.grid]).round(7))

    @cached_property
    def _sections(self) -> list[Section]:
        return [self.shape.section(position) for position in self._grid]


def _both(first: Curve | None, second: Curve | None) -> Edges | None:
    return (first, second) if first and second else None


def _is_tied(edge: Node) -> bool:
    return "fixed" in edge or "anchor" in edge


def _arc_at(section: Section, along: Floats, offset: float, side: str) -> float:
    front = int(along.argmin())
    back = slice(front, None, -1 if side == "suction" else 1)
    return float(np.interp(offset, np.maximum.accumulate(along[back]), section.arcs[back]))


def _wrapped(start: Curve, end: Curve) -> Edges:
    """A layer that wraps at one station is written as wrapping at all, or an edge would sweep round between them."""
    if not ((start.values > 0.55) & (end(start.grid) < 0.45)).any():
        return start, end
    return (
        Curve(start.grid, start.values + ((start.values < 0.45) & (end(start.grid) < 0.45))),
        Curve(end.grid, end.values - ((end.values > 0.55) & (start(end.grid) > 0.55))),
    )
